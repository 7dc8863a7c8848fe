/* The gauge field and the source that a benchmark works on. */
#ifndef BENCH_BENCHMARK_PROBLEM_H
#define BENCH_BENCHMARK_PROBLEM_H

#include "bench/benchmark/settings.h"
#include "bench/program/session.h"
#include "bench/simulation/model.h"
#include "bench/timing/timing.h"
#include "bench/workload/fields.h"
#include "kernels/sap_parameters.h"

struct problem {
    struct session *session;
    const struct settings *settings;
    struct background background;
    struct sap_parameters sap;
    struct subspace_parameters subspace;
    struct fields fields;
    double clover_seconds; /* the part of every kernel's set-up that has built the O(a) term */
    spinor *eta;           /* the source */
    spinor *psi;           /* room for the result */
    struct counters *counters;
    struct model *model; /* of a simulated rank */

    int measurements, failures; /* so far */
    struct failure first_failure;
};

/* Sets the problem up, calls `run` and releases it. Fails also if a result was invalid. */
bool problem_run(struct session *session, const struct settings *settings,
                 bool (*run)(struct problem *problem, struct failure *why), struct failure *why);

/* Times run(context) on all ranks as the settings say, with the meter and the counters. */
struct timing problem_time(const struct problem *p, void (*run)(void *context), void *context);

#endif
