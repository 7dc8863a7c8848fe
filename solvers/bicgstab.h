/* BiCGstab on the even-odd preconditioned system, eqs. (4.1)-(4.3), in 64 bit: section 5.2.
 *
 * After a breakdown, and where the recursion's residue has drifted from the true one, it restarts
 * from the true residue. It gives up at max_iterations, when it diverges, or when rounding keeps
 * the true residue from falling. */
#ifndef SOLVERS_BICGSTAB_H
#define SOLVERS_BICGSTAB_H

#include "kernels/linalg/equation.h"
#include "solvers/bicgstab_recursion.h"
#include "solvers/iteration.h"

/* The recursion must have been made on the equation's d, psi and rho. Collective. */
struct outcome bicgstab_solve(struct bicgstab64 *recursion, const struct equation *e,
                              const struct stopping *stop);

#endif
