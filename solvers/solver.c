/* Puts the solvers together from their parts. */
#include "solvers/solver.h"

#include "common/footprint.h"
#include "kernels/sap.h"
#include "solvers/bicgstab.h"
#include "solvers/bicgstab_mixed.h"
#include "solvers/gcr.h"

#include <stdlib.h>

/* Near a zero mode the coarse solve overshoots, and plain GCR can stall on that. */
static const double least_gain = 0.5;

struct solver {
    struct equation equation;
    struct bicgstab64 *bicgstab; /* either this, or the next, or the rest */
    struct mixed *mixed;
    struct gcr *gcr;
    struct sap *sap;
    int64_t *map;              /* from the equation's fields to those of the blocks */
    struct fields32 workspace; /* of GCR, and before that of the subspace's set-up */
    struct subspace_parameters subspace;
    struct deflation *deflation; /* or NULL */
};

static double start(void *context)
{
    const struct solver *solver = context;
    return equation_start(&solver->equation);
}

static void residue(void *context, double factor, struct packet32 *rho)
{
    const struct solver *solver = context;
    equation_export_residue(&solver->equation, solver->map, BOTH_HALVES, factor, rho);
}

static double correct(void *context, double factor, const struct packet32 *delta)
{
    const struct solver *solver = context;
    equation_correct(&solver->equation, solver->map, BOTH_HALVES, factor, delta);
    return equation_residue(&solver->equation);
}

static void precondition(void *context, const struct packet32 *rho, struct packet32 *xi,
                         struct packet32 *chi)
{
    const struct solver *solver = context;
    if (solver->deflation)
        deflation_apply(solver->deflation, rho, xi, chi);
    else
        sap_apply(solver->sap, rho, xi, chi);
}

static bool allocate_workspace(struct solver *solver, const struct geometry *g,
                               const struct solver_parameters *p)
{
    struct equation *e = &solver->equation;
    e->eta = dirac64_new_field(e->d);
    e->psi = dirac64_new_field(e->d);
    e->rho = dirac64_new_field(e->d);
    if (!e->eta || !e->psi || !e->rho)
        return false;
    if (solver->mixed)
        return true;
    if (!solver->sap) {
        solver->bicgstab = bicgstab64_create(e->d, e->psi, e->rho);
        return solver->bicgstab != NULL;
    }
    solver->map = equation_map(e, sap_sites(solver->sap));
    solver->subspace = p->subspace;
    const int fields = workspace_fields(p->kernel, p->nkv, p->subspace.vectors);
    if (fields32_allocate(&solver->workspace, g, sap_packets(solver->sap), fields))
        solver->gcr = gcr_create(&solver->workspace, p->nkv);
    return solver->map && solver->gcr;
}

static bool assemble(struct solver *solver, const struct background *b,
                     const struct solver_parameters *p, struct failure *why)
{
    solver->equation.d = dirac64_create(b, why);
    if (!solver->equation.d)
        return false;
    if (p->kernel == KERNEL_BICGSTAB_MIXED) {
        solver->mixed = mixed_create(b, &solver->equation, why);
        if (!solver->mixed)
            return false;
    }
    if (kernel_has_blocks(p->kernel)) {
        solver->sap = sap_create(b, &p->sap, why);
        if (!solver->sap)
            return false;
    }
    return ranks_allocated(b->geometry->comm, allocate_workspace(solver, b->geometry, p),
                           "the solver's workspace", why);
}

struct solver *solver_create(const struct background *b, const struct solver_parameters *p,
                             struct failure *why)
{
    struct solver *solver = calloc(1, sizeof *solver);
    if (ranks_allocated(b->geometry->comm, solver != NULL, "the solver", why) && solver &&
        assemble(solver, b, p, why))
        return solver;
    solver_destroy(solver);
    return NULL;
}

void solver_destroy(struct solver *solver)
{
    if (!solver)
        return;
    bicgstab64_destroy(solver->bicgstab);
    mixed_destroy(solver->mixed);
    gcr_destroy(solver->gcr);
    free(solver->workspace.storage);
    deflation_destroy(solver->deflation);
    sap_destroy(solver->sap);
    free(solver->map);
    free(solver->equation.eta);
    free(solver->equation.psi);
    free(solver->equation.rho);
    dirac64_destroy(solver->equation.d);
    free(solver);
}

bool solver_deflate(struct solver *solver, const struct background *b, double kappa,
                    struct failure *why)
{
    if (sap_set_kappa(solver->sap, kappa, why))
        solver->deflation =
            deflation_create(b, solver->sap, kappa, &solver->subspace, &solver->workspace, why);
    return solver->deflation != NULL;
}

struct deflation_account *solver_account(const struct solver *solver)
{
    return solver->deflation ? deflation_account(solver->deflation) : NULL;
}

bool solver_load(struct solver *solver, double kappa, const spinor *eta, struct failure *why)
{
    dirac64_import(solver->equation.d, eta, solver->equation.eta);
    if (solver->deflation)
        deflation_set_kappa(solver->deflation, kappa);
    return dirac64_set_kappa(solver->equation.d, kappa, why) &&
           (!solver->sap || sap_set_kappa(solver->sap, kappa, why)) &&
           (!solver->mixed || mixed_set_kappa(solver->mixed, kappa, why));
}

struct outcome solver_run(struct solver *solver, const struct stopping *stop)
{
    if (solver->bicgstab)
        return bicgstab_solve(solver->bicgstab, &solver->equation, stop);
    if (solver->mixed)
        return mixed_solve(solver->mixed, stop);
    return gcr_solve(
        solver->gcr, &(struct gcr_operator){solver, start, residue, correct},
        &(struct gcr_preconditioner){solver, precondition, solver->deflation ? least_gain : 0},
        stop);
}

void solver_store(const struct solver *solver, spinor *psi)
{
    dirac64_export(solver->equation.d, solver->equation.psi, psi);
}
