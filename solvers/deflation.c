#include "solvers/deflation.h"

#include "solvers/deflation/parts.h"

#include <stdlib.h>

static bool allocate(struct deflation *d, const struct geometry *g)
{
    if (!aggregates_build(&d->aggregates, g, d->parameters.aggregate, d->sap) ||
        !subspace_build(&d->subspace, &d->aggregates, d->parameters.vectors))
        return false;
    d->b = field_allocate(d->aggregates.count * d->subspace.size, sizeof(vreal));
    d->x = field_allocate(d->aggregates.count * d->subspace.size, sizeof(vreal));
    return d->b && d->x && coarse_build(&d->coarse, &d->subspace) &&
           modes_build(&d->modes, &d->coarse) && gmres_build(&d->gmres, &d->coarse, &d->modes);
}

struct deflation *deflation_create(const struct background *b, struct sap *sap, double kappa,
                                   const struct subspace_parameters *p, const struct fields32 *room,
                                   struct failure *why)
{
    const struct geometry *g = b->geometry;
    struct deflation *d = calloc(1, sizeof *d);
    if (d) {
        d->parameters = *p;
        d->sap = sap;
        d->kappa = kappa;
    }
    if (ranks_allocated(g->comm, d && allocate(d, g), "the deflation subspace", why) && d &&
        coarse_connect(&d->coarse, why) && deflation_set_up(d, b, room, why))
        return d;
    deflation_destroy(d);
    return NULL;
}

void deflation_destroy(struct deflation *d)
{
    if (!d)
        return;
    gmres_release(&d->gmres);
    modes_release(&d->modes);
    coarse_release(&d->coarse);
    subspace_release(&d->subspace);
    aggregates_release(&d->aggregates);
    free(d->b);
    free(d->x);
    free(d);
}

void deflation_set_kappa(struct deflation *d, double kappa)
{
    if (kappa == d->kappa)
        return;
    d->kappa = kappa;
    coarse_set_kappa(&d->coarse, kappa);
    modes_prepare(&d->modes, &d->coarse, &d->gmres.work);
}

struct reading {
    double seconds, waiting;
};

static struct reading read_clock(const struct deflation *d)
{
    const struct meter *meter = d->aggregates.geometry->meter;
    return (struct reading){MPI_Wtime(), meter->halo_seconds + meter->sum_seconds};
}

/* Books the time since the last reading. */
static void charge(struct deflation *d, enum phase phase, struct reading *last)
{
    const struct reading now = read_clock(d);
    d->account.seconds[phase] += now.seconds - last->seconds;
    d->account.waiting[phase] += now.waiting - last->waiting;
    *last = now;
}

void deflation_apply(struct deflation *d, const packet *rho, packet *xi, packet *chi)
{
    struct reading clock = read_clock(d);
    subspace_restrict(&d->subspace, rho, d->b);
    charge(d, PHASE_PROJECTION, &clock);

    d->account.coarse_iterations += gmres_solve(&d->gmres, d->b, d->parameters.coarse_tol, d->x);
    charge(d, PHASE_COARSE, &clock);

    subspace_prolong(&d->subspace, d->x, xi);
    charge(d, PHASE_PROJECTION, &clock);

    sap_improve(d->sap, rho, xi, chi);
    charge(d, PHASE_SMOOTHER, &clock);
}

struct deflation_account *deflation_account(struct deflation *d)
{
    return &d->account;
}
