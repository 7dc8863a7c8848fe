/* The highest rates of arithmetic and of memory traffic that a set of ranks reaches together. */
#ifndef BENCH_PROBE_ROOFS_H
#define BENCH_PROBE_ROOFS_H

#include "bench/timing/timing.h"

/* Working sets double from the smallest. */
enum { SMALLEST_WORKING_SET = 8192, MAX_WORKING_SETS = 32 };

/* Sums over the ranks, from the best sample: Gflop/s and GB/s. */
struct roofs {
    double peak32, peak64;
    double read, triad;
    int working_sets;
    double read_by_size[MAX_WORKING_SETS];
    bool valid; /* every loop gave its known result */
};

/* `bytes` of memory per rank, a whole number of MiB. Collective. */
bool roofs_measure(MPI_Comm comm, int64_t bytes, struct sampling sampling, struct roofs *roofs,
                   struct failure *why);

#endif
