/* schwarzbench-gcr: the Schwarz-preconditioned GCR solver of section 3. */
#include "bench/benchmark/benchmark.h"
#include "bench/benchmark/solve.h"

int main(int argc, char **argv)
{
    const struct benchmark gcr = {
        KERNEL_GCR, "schwarzbench-gcr",
        "Time the solution of D psi = eta by GCR with the Schwarz preconditioner, and\n"
        "check the residue with the reference operator. Runs alone or under mpirun.",
        solve_run};
    return benchmark_main(&gcr, argc, argv);
}
