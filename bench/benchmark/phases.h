/* Where the deflated solver's time goes: its set-up, and the three phases of its preconditioner. */
#ifndef BENCH_BENCHMARK_PHASES_H
#define BENCH_BENCHMARK_PHASES_H

#include "bench/program/session.h"
#include "solvers/deflation.h"

#include <jansson.h>

struct phases {
    double subspace_kappa, subspace_seconds;
    double mass_seconds; /* to make the solver ready for this kappa */

    int runs;           /* the solves since phases_begin, which the caller counts */
    double run_seconds; /* and this rank's time in them */

    /* Of one solve, from phases_end. */
    double seconds[PHASES], comm_share[PHASES];
    int64_t coarse_iterations;
};

void phases_begin(struct phases *phases, struct deflation_account *account);

/* Divides the `seconds` of a solve as the time of all ranks and runs was divided. Collective. */
void phases_end(struct phases *phases, const struct deflation_account *account, MPI_Comm comm,
                double seconds);

void phases_record(const struct phases *phases, const struct subspace_parameters *p,
                   json_t *record);
void phases_print(const struct phases *phases, const struct session *session);

#endif
