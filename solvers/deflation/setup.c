/* Finding the subspace by inverse iteration on random fields: first with Msap for the inverse, and
 * then with the deflated preconditioner that the fields found so far define. */
#include "kernels/deflation/basis.h"
#include "kernels/deflation/galerkin.h"
#include "kernels/vector/denormals.h"
#include "solvers/deflation/parts.h"

#include <stdlib.h>

/* The set-up has its own cycles, so that the subspace does not depend on the ncy of the solver.
 * Small lattices would do with fewer smoothings; on large ones they save half of the coarse
 * iterations. */
enum { SMOOTHINGS = 5, SMOOTHING_CYCLES = 2, ITERATION_CYCLES = 2 };
static const double setup_coarse_tol = 0.1;

struct setup {
    struct deflation *d;
    const struct fields32 *fields; /* the approximate low modes */
    packet *eta, *d_psi;
    struct coarse_fields restricted; /* the same on the coarse lattice, orthonormal */
    struct galerkin *galerkin;
    vreal *room;
};

static void smooth_noise(const struct setup *s, int k)
{
    packet *const turns[2] = {fields32_at(s->fields, k), s->eta};
    basis_noise(&s->d->subspace, k, turns[SMOOTHINGS % 2]);
    for (int left = SMOOTHINGS; left > 0; left--)
        sap_apply(s->d->sap, turns[left % 2], turns[(left - 1) % 2], s->d_psi);
}

static void adopt_fields(const struct setup *s)
{
    struct deflation *d = s->d;
    basis_from_fields(&d->subspace, s->fields, s->room);
    galerkin_project(s->galerkin, &d->coarse);
    for (int k = 0; k < d->parameters.vectors; k++)
        subspace_restrict(&d->subspace, fields32_at(s->fields, k), coarse_field(&s->restricted, k));
    coarse_orthonormalise(&s->restricted, d->parameters.vectors);
    modes_take(&d->modes, &s->restricted);
    modes_prepare(&d->modes, &d->coarse, &d->gmres.work);
}

/* The fields lie in the subspace, so they can be kept from all turning into the lowest mode on the
 * coarse lattice, where that costs little. */
static void iterate(const struct setup *s, int k)
{
    struct deflation *d = s->d;
    const vreal *source = coarse_field(&s->restricted, k);
    packet *psi = fields32_at(s->fields, k);
    gmres_solve(&d->gmres, source, setup_coarse_tol, d->x);
    subspace_prolong(&d->subspace, source, s->eta);
    subspace_prolong(&d->subspace, d->x, psi);
    sap_improve(d->sap, s->eta, psi, s->d_psi);
}

static void find_subspace(const struct setup *s)
{
    const struct subspace_parameters *p = &s->d->parameters;
    const float_mode mode = flush_denormals();
    const int ncy = sap_set_cycles(s->d->sap, SMOOTHING_CYCLES);
    for (int k = 0; k < p->vectors; k++)
        smooth_noise(s, k);
    adopt_fields(s);

    sap_set_cycles(s->d->sap, ITERATION_CYCLES);
    for (int i = 0; i < p->setup_iterations; i++) {
        for (int k = 0; k < p->vectors; k++)
            iterate(s, k);
        adopt_fields(s);
    }
    sap_set_cycles(s->d->sap, ncy);
    float_mode_set(mode);
}

bool deflation_set_up(struct deflation *d, const struct background *b, const struct fields32 *room,
                      struct failure *why)
{
    const int vectors = d->parameters.vectors;
    struct setup s = {
        .d = d,
        .fields = room,
        .eta = fields32_at(room, vectors),
        .d_psi = fields32_at(room, vectors + 1),
        .restricted = {b->geometry, d->aggregates.count * d->subspace.size, .halves = 1},
        .room = field_allocate(basis_room(&d->subspace), sizeof(vreal)),
    };
    const bool allocated = s.room && coarse_fields_allocate(&s.restricted, vectors);
    if (ranks_allocated(b->geometry->comm, allocated, "finding the deflation subspace", why))
        s.galerkin = galerkin_create(b, &d->subspace, d->kappa, why);
    const bool ok = s.galerkin != NULL;
    if (ok)
        find_subspace(&s);
    galerkin_destroy(s.galerkin);
    free(s.restricted.storage);
    free(s.room);
    return ok;
}
