#include "bench/benchmark/phases.h"

#include "bench/program/record.h"
#include "common/schema.h"

#include <math.h>

static const struct {
    const char *label, *seconds, *comm_share;
} names[PHASES] = {
    [PHASE_SMOOTHER] = {"smoother", "smoother_seconds", "smoother_comm_share"},
    [PHASE_PROJECTION] = {"projections", "projection_seconds", "projection_comm_share"},
    [PHASE_COARSE] = {"coarse solve", "coarse_seconds", "coarse_comm_share"},
};

void phases_begin(struct phases *phases, struct deflation_account *account)
{
    *account = (struct deflation_account){0};
    phases->runs = 0;
    phases->run_seconds = 0;
}

static double over_ranks(MPI_Comm comm, double value)
{
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, comm);
    return value;
}

void phases_end(struct phases *phases, const struct deflation_account *account, MPI_Comm comm,
                double seconds)
{
    const double total = over_ranks(comm, phases->run_seconds);
    for (int k = 0; k < PHASES; k++) {
        const double spent = over_ranks(comm, account->seconds[k]);
        const double waiting = over_ranks(comm, account->waiting[k]);
        phases->seconds[k] = spent > 0 ? seconds * spent / total : 0;
        phases->comm_share[k] = spent > 0 ? fmax(waiting, 0) / spent : 0;
    }
    phases->coarse_iterations = account->coarse_iterations / phases->runs;
}

void phases_record(const struct phases *phases, const struct subspace_parameters *p, json_t *record)
{
    record_set_integer(record, "coarse_iterations", phases->coarse_iterations);
    for (int k = 0; k < PHASES; k++) {
        record_set_real(record, names[k].seconds, phases->seconds[k]);
        record_set_real(record, names[k].comm_share, phases->comm_share[k]);
    }
    record_set_real(record, "subspace_seconds", phases->subspace_seconds);
    record_set_real(record, "subspace_kappa", phases->subspace_kappa);
    record_set_real(record, "mass_seconds", phases->mass_seconds);
    record_set_integer(record, "vectors", p->vectors);
    json_object_set_new(record, "aggregate", schema_shape_to_json(p->aggregate));
    record_set_integer(record, "setup_iterations", p->setup_iterations);
    record_set_real(record, "coarse_tol", p->coarse_tol);
}

void phases_print(const struct phases *phases, const struct session *session)
{
    for (int k = 0; k < PHASES; k++)
        session_print(session, "%16s %10.4g %33.1f%%\n", names[k].label, phases->seconds[k],
                      100 * phases->comm_share[k]);
    session_print(
        session,
        "    %lld coarse iterations; apart from the solve: subspace %.4g s, this mass %.4g s\n",
        (long long)phases->coarse_iterations, phases->subspace_seconds, phases->mass_seconds);
}
