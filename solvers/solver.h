/* The solvers of D psi = eta behind one interface, on plain fields. solver_create,
 * solver_load and solver_run are collective. */
#ifndef SOLVERS_SOLVER_H
#define SOLVERS_SOLVER_H

#include "common/kernel.h"
#include "kernels/plain.h"
#include "kernels/sap_parameters.h"
#include "solvers/deflation.h"
#include "solvers/iteration.h"

struct solver_parameters {
    enum kernel kernel; /* a solver; it ignores the parameters that it does not take */
    struct sap_parameters sap;
    int nkv; /* 1 to MAX_NKV */
    struct subspace_parameters subspace;
};

struct solver;

/* Copies the links and allocates all workspace. NULL on failure. */
struct solver *solver_create(const struct background *b, const struct solver_parameters *p,
                             struct failure *why);
void solver_destroy(struct solver *solver);

/* The deflated solver needs this once before its first solve, with the largest kappa that is to
 * come. Collective. */
bool solver_deflate(struct solver *solver, const struct background *b, double kappa,
                    struct failure *why);

/* NULL for a solver without deflation. */
struct deflation_account *solver_account(const struct solver *solver);

/* A solve has three steps, so that the middle one can be timed alone, and repeated: it always
 * starts from psi = 0. */
bool solver_load(struct solver *solver, double kappa, const spinor *eta, struct failure *why);
struct outcome solver_run(struct solver *solver, const struct stopping *stop);
void solver_store(const struct solver *solver, spinor *psi);

#endif
