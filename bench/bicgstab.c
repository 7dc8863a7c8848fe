/* schwarzbench-bicgstab: the solver that the paper compares SAP+GCR with. */
#include "bench/benchmark/benchmark.h"
#include "bench/benchmark/solve.h"

int main(int argc, char **argv)
{
    const struct benchmark bicgstab = {
        KERNEL_BICGSTAB, "schwarzbench-bicgstab",
        "Time the solution of D psi = eta by even-odd BiCGstab in 64 bit, and check the\n"
        "residue with the reference operator. Runs alone or under mpirun.",
        solve_run, "iterate in 32 bit, with reliable updates in 64 (kernel bicgstab-mixed)"};
    return benchmark_main(&bicgstab, argc, argv);
}
