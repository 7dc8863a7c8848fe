/* schwarzbench-msap: the Schwarz preconditioner of sections 2.3 and 4. */
#include "bench/benchmark/benchmark.h"
#include "bench/benchmark/result.h"
#include "kernels/reference/reference.h"
#include "kernels/sap.h"

#include <math.h>
#include <stdlib.h>

/* Rounding in 32 bit, compounded over the cycles. */
static const double tolerance = 1e-4;

struct msap {
    struct sap *sap;
    struct packet32 *eta, *psi, *d_psi;
};

static void apply(void *context)
{
    const struct msap *const m = context;
    sap_apply(m->sap, m->eta, m->psi, m->d_psi);
}

/* Both outputs are checked: psi against the reference's Msap eta, and d_psi against its D psi. */
static bool check(const struct problem *p, const struct sap_parameters *sap, const struct msap *m,
                  struct result *r, struct failure *why)
{
    const struct background *const b = &p->background;
    const struct geometry *const g = b->geometry;
    spinor *const expected = plain_new_spinors(g, why);
    bool ok = expected && reference_msap(b, r->kappa, sap, p->eta, expected, why);
    if (ok) {
        sap_export(m->sap, m->psi, p->psi);
        const double of_psi = plain_distance(g, p->psi, expected) / plain_norm(g, expected);
        ok = reference_dirac(b, r->kappa, p->psi, expected, why);
        sap_export(m->sap, m->d_psi, p->psi);
        const double of_d_psi = plain_distance(g, p->psi, expected) / plain_norm(g, expected);
        result_judge(r, isnan(of_psi) || of_psi > of_d_psi ? of_psi : of_d_psi, tolerance);
    }
    free(expected);
    return ok;
}

/* The reference would take most of a forecast's time, and a folded run needs only the clock. */
static bool check_one_cycle(const struct problem *p, struct msap *m, struct result *r,
                            struct failure *why)
{
    struct sap_parameters shorter = p->sap;
    shorter.ncy = p->model->checked_cycles = 1;
    sap_set_cycles(m->sap, shorter.ncy);
    apply(m);
    sap_set_cycles(m->sap, p->sap.ncy);
    return check(p, &shorter, m, r, why);
}

static bool run(struct problem *p, struct failure *why)
{
    result_print_heading(p);
    const double start = MPI_Wtime();
    struct msap m = {.sap = sap_create(&p->background, &p->sap, why)};
    if (!m.sap)
        return false;
    m.eta = sap_new_field(m.sap);
    m.psi = sap_new_field(m.sap);
    m.d_psi = sap_new_field(m.sap);
    MPI_Comm comm = p->background.geometry->comm;
    const double setup_seconds = timing_slowest_since(comm, start);

    bool ok = ranks_allocated(comm, m.eta && m.psi && m.d_psi, "spinors", why);
    for (int i = 0; ok && i < p->settings->kappas.count; i++) {
        struct result r = {p->settings->kappas.values[i], .setup_seconds = setup_seconds};
        ok = sap_set_kappa(m.sap, r.kappa, why);
        if (!ok)
            break;
        sap_import(m.sap, p->eta, m.eta);
        r.timing = problem_time(p, apply, &m);
        ok = p->model->fold.is_partial ? check_one_cycle(p, &m, &r, why)
                                       : check(p, &p->sap, &m, &r, why);
        ok = ok && result_publish(p, &r, why);
    }
    free(m.eta);
    free(m.psi);
    free(m.d_psi);
    sap_destroy(m.sap);
    return ok;
}

int main(int argc, char **argv)
{
    const struct benchmark msap = {
        KERNEL_MSAP, "schwarzbench-msap",
        "Time the Schwarz preconditioner Msap in 32 bit, and check its result against\n"
        "the reference. Runs alone or under mpirun.",
        run};
    return benchmark_main(&msap, argc, argv);
}
