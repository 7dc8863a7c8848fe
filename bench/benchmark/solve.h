/* The benchmark of any solver. */
#ifndef BENCH_BENCHMARK_SOLVE_H
#define BENCH_BENCHMARK_SOLVE_H

#include "bench/benchmark/problem.h"

/* Times and checks a solve at each kappa. With --pion the timed solve is the first of twelve. */
bool solve_run(struct problem *p, struct failure *why);

#endif
