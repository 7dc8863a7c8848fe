/* BiCGstab on the even-odd preconditioned system, eqs. (4.1)-(4.3), in 64 bit: section 5.2.
 *
 * Workspace: four fields on the even sites. After a breakdown, and where the recursion's residue
 * has drifted from the true one, it restarts from the true residue. It gives up at max_iterations,
 * at a NaN, or when rounding keeps the true residue from falling. */
#ifndef SOLVERS_BICGSTAB_H
#define SOLVERS_BICGSTAB_H

#include "kernels/linalg/equation.h"
#include "solvers/iteration.h"

struct bicgstab;

/* The equation must outlive the solver. NULL if memory runs out on this rank. */
struct bicgstab *bicgstab_create(const struct equation *e);
void bicgstab_destroy(struct bicgstab *solver);

/* Collective. */
struct outcome bicgstab_solve(struct bicgstab *solver, const struct stopping *stop);

#endif
