/* schwarzbench-dhat: the even-odd preconditioned Dirac operator, eq. (4.2). */
#include "bench/benchmark/benchmark.h"
#include "bench/benchmark/result.h"
#include "kernels/dirac.h"
#include "kernels/reference/reference.h"

#include <stdlib.h>

/* The operator with its input and output. One precision is in use, and the other all NULL. */
struct dhat {
    struct dirac64 *d64;
    struct packet64 *in64, *out64;
    struct dirac32 *d32;
    struct packet32 *in32, *out32;
    double setup_seconds;
};

static bool create(struct dhat *d, const struct problem *p, struct failure *why)
{
    const double start = MPI_Wtime();
    if (p->settings->precision == 64) {
        d->d64 = dirac64_create(&p->background, why);
        if (!d->d64)
            return false;
        d->in64 = dirac64_new_field(d->d64);
        d->out64 = dirac64_new_field(d->d64);
    } else {
        d->d32 = dirac32_create(&p->background, why);
        if (!d->d32)
            return false;
        d->in32 = dirac32_new_field(d->d32);
        d->out32 = dirac32_new_field(d->d32);
    }
    MPI_Comm comm = p->background.geometry->comm;
    d->setup_seconds = timing_slowest_since(comm, start);
    return ranks_allocated(comm, (d->in64 && d->out64) || (d->in32 && d->out32), "spinors", why);
}

static void destroy(const struct dhat *d)
{
    free(d->in64);
    free(d->out64);
    free(d->in32);
    free(d->out32);
    if (d->d64)
        dirac64_destroy(d->d64);
    if (d->d32)
        dirac32_destroy(d->d32);
}

static void apply(void *context)
{
    const struct dhat *const d = context;
    if (d->d64)
        dirac64_dhat(d->d64, d->in64, d->out64);
    else
        dirac32_dhat(d->d32, d->in32, d->out32);
}

/* Leaves Dhat eta in p->psi. */
static bool time_dhat(const struct problem *p, struct dhat *d, struct result *r,
                      struct failure *why)
{
    if (!(d->d64 ? dirac64_set_kappa(d->d64, r->kappa, why)
                 : dirac32_set_kappa(d->d32, r->kappa, why)))
        return false;
    if (d->d64)
        dirac64_import(d->d64, p->eta, d->in64);
    else
        dirac32_import(d->d32, p->eta, d->in32);
    r->timing = problem_time(p, apply, d);
    if (d->d64)
        dirac64_export(d->d64, d->out64, p->psi);
    else
        dirac32_export(d->d32, d->out32, p->psi);
    return true;
}

static bool check(const struct problem *p, struct result *r, struct failure *why)
{
    const struct geometry *const g = p->background.geometry;
    spinor *const expected = plain_new_spinors(g, why);
    const bool ok = expected && reference_dhat(&p->background, r->kappa, p->eta, expected, why);
    if (ok)
        result_judge(r, plain_distance(g, p->psi, expected) / plain_norm(g, expected),
                     p->settings->precision == 64 ? 1e-12 : 1e-5);
    free(expected);
    return ok;
}

static bool run(struct problem *p, struct failure *why)
{
    result_print_heading(p);
    struct dhat d = {0};
    bool ok = create(&d, p, why);
    for (int i = 0; ok && i < p->settings->kappas.count; i++) {
        struct result r = {p->settings->kappas.values[i], .setup_seconds = d.setup_seconds};
        ok = time_dhat(p, &d, &r, why) && check(p, &r, why) && result_publish(p, &r, why);
    }
    destroy(&d);
    return ok;
}

int main(int argc, char **argv)
{
    const struct benchmark dhat = {
        KERNEL_DHAT, "schwarzbench-dhat",
        "Time the even-odd preconditioned Wilson-Dirac operator Dhat, and check its result\n"
        "against the reference. Runs alone or under mpirun.",
        run};
    return benchmark_main(&dhat, argc, argv);
}
