/* One measurement of a benchmark, as a record and as a line of the table for people. */
#ifndef BENCH_BENCHMARK_RESULT_H
#define BENCH_BENCHMARK_RESULT_H

#include "bench/benchmark/phases.h"
#include "bench/benchmark/problem.h"
#include "solvers/iteration.h"

enum { POINT_SOURCES = 12 };

struct result {
    double kappa;
    struct timing timing;
    double setup_seconds;
    double error; /* the deviation from the reference, or the residue by the reference operator */
    bool valid;
    struct failure failure; /* why not */

    /* Solvers only. */
    struct outcome outcome;
    const double *history; /* NULL, or [outcome.iterations] */
    const double *pion;    /* NULL, or [time extent] */
    int pion_iterations[POINT_SOURCES];
    const struct phases *phases; /* NULL without deflation */
};

/* Sets `error` and `valid` for a kernel whose output may deviate by less than `tolerance`. */
void result_judge(struct result *r, double deviation, double tolerance);

void result_print_heading(const struct problem *p);

/* Prints the result and notes in the problem whether it was valid. Collective. */
bool result_publish(struct problem *p, const struct result *r, struct failure *why);

#endif
