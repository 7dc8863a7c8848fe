/* The matrices of A = P^+ D P, from the subspace and the gauge field. */
#ifndef KERNELS_DEFLATION_GALERKIN_H
#define KERNELS_DEFLATION_GALERKIN_H

#include "kernels/deflation/coarse.h"

/* D on the aggregates, and the workspace. Only the set-up needs it. */
struct galerkin;

/* Collective. NULL on failure. */
struct galerkin *galerkin_create(const struct background *b, const struct subspace *s, double kappa,
                                 struct failure *why);
void galerkin_destroy(struct galerkin *k);

/* Collective. Fills in the operator for the subspace as it now is, ready for use at that kappa. */
void galerkin_project(const struct galerkin *k, struct coarse *c);

#endif
