/* The coarse operator has low modes of its own, and the fields that span the subspace are close to
 * them. So they deflate it in turn. With their chiral halves
 * on the even aggregates for the columns of W, and E = W^+ Ahat W, the coarse solver works on Ahat
 * Q:
 *
 *     Q v = v + W E^-1 L^+ v,    L = (1 - Ahat)^+ W.
 *
 * Then W^+ Ahat Q = W^+, so the low eigenvalues have moved to 1. Q is only a preconditioner, and
 * the solver gets L^+ v out of the global sum that it needs anyway. */
#ifndef SOLVERS_DEFLATION_MODES_H
#define SOLVERS_DEFLATION_MODES_H

#include "kernels/deflation/coarse.h"
#include "kernels/deflation/linalg.h"

struct modes {
    int count; /* of columns: twice the fields */
    struct coarse_fields w, l;
    vreal *inverse; /* E^-1, a full matrix of the coarse operator's size */
};

/* False if memory runs out on this rank. Release them in either case. */
bool modes_build(struct modes *m, const struct coarse *c);
void modes_release(struct modes *m);

/* Takes W from the even parts of some coarse fields. Collective. */
void modes_take(struct modes *m, const struct coarse_fields *fields);

/* Finds L and E for the operator as it now is. `room` is two even fields. Collective. */
void modes_prepare(struct modes *m, struct coarse *c, const struct coarse_fields *room);

/* out = Q v, given overlaps[count] = L^+ v. */
void modes_apply(const struct modes *m, const vreal *v, const double complex *overlaps, vreal *out);

#endif
