/* schwarzbench-dfl: SAP+GCR with a deflation subspace, the answer to section 6's open problem. */
#include "bench/benchmark/benchmark.h"
#include "bench/benchmark/solve.h"

int main(int argc, char **argv)
{
    const struct benchmark dfl = {
        KERNEL_DFL, "schwarzbench-dfl",
        "Time the solution of D psi = eta by deflated SAP+GCR, and check the residue with\n"
        "the reference operator. One subspace, built at the largest kappa and timed apart,\n"
        "serves all masses and sources. Runs alone or under mpirun.",
        solve_run};
    return benchmark_main(&dfl, argc, argv);
}
