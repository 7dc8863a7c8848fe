/* The command line that the benchmarks share. */
#ifndef BENCH_BENCHMARK_BENCHMARK_H
#define BENCH_BENCHMARK_BENCHMARK_H

#include "bench/benchmark/problem.h"

struct benchmark {
    enum kernel kernel;
    const char *name, *summary; /* for --help */

    /* Measures at each kappa and hands the results to result_publish. A failed check is no reason
     * to stop: it sets the exit status later. Collective. */
    bool (*run)(struct problem *problem, struct failure *why);

    const char *variant_help; /* of the flag that selects its second kernel (common/kernel.h) */
};

/* The whole of a benchmark's main. */
int benchmark_main(const struct benchmark *benchmark, int argc, char *const *argv);

#endif
