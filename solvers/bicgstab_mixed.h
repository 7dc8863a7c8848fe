/* Even-odd BiCGstab that iterates in 32 bit, with reliable updates: now and then the solution so
 * far is added to the 64-bit one, and the recursion goes on from the true residue without losing
 * its direction. Section 5.2 argues against single precision; this solver puts that to the test. It
 * gives up as solvers/bicgstab.h does. */
#ifndef SOLVERS_BICGSTAB_MIXED_H
#define SOLVERS_BICGSTAB_MIXED_H

#include "kernels/linalg/equation.h"
#include "solvers/iteration.h"

struct mixed;

/* The equation has its operator, and must outlive the solver. NULL on failure. All but
 * mixed_destroy are collective. */
struct mixed *mixed_create(const struct background *b, const struct equation *e,
                           struct failure *why);
void mixed_destroy(struct mixed *m);
bool mixed_set_kappa(struct mixed *m, double kappa, struct failure *why);
struct outcome mixed_solve(struct mixed *m, const struct stopping *stop);

#endif
