/* The paper's two solvers of D psi = eta behind one interface, on plain fields. solver_create and
 * solver_run are collective. */
#ifndef SOLVERS_SOLVER_H
#define SOLVERS_SOLVER_H

#include "kernels/plain.h"
#include "kernels/sap_parameters.h"
#include "solvers/iteration.h"

enum method { METHOD_SAP_GCR, METHOD_BICGSTAB };

struct solver_parameters {
    enum method method;
    bool overlap;              /* of communication with computation */
    struct sap_parameters sap; /* SAP+GCR only */
    int nkv;                   /* SAP+GCR only: 1 to MAX_NKV */
};

struct solver;

/* Copies the links and allocates all workspace. NULL on failure. */
struct solver *solver_create(const struct background *b, const struct solver_parameters *p,
                             struct failure *why);
void solver_destroy(struct solver *solver);

/* A solve has three steps, so that the middle one can be timed alone, and repeated: it always
 * starts from psi = 0. */
void solver_load(struct solver *solver, double kappa, const spinor *eta);
struct outcome solver_run(struct solver *solver, const struct stopping *stop);
void solver_store(const struct solver *solver, spinor *psi);

#endif
