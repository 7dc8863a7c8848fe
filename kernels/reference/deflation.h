/* The plain twins of restriction, prolongation and the coarse operator A = P^+ D P.
 *
 * A plain coarse field is x[aggregate][2 vectors]: the aggregates of the local lattice in the order
 * of shape_index, and on each the upper and the lower half of every vector. */
#ifndef KERNELS_REFERENCE_DEFLATION_H
#define KERNELS_REFERENCE_DEFLATION_H

#include "kernels/plain.h"

struct reference_subspace {
    const struct background *background;
    shape aggregate;
    int vectors;
    const spinor *basis; /* [vectors][volume] */
};

/* The numbers in a coarse field. */
int64_t reference_coarse_length(const struct reference_subspace *s);

/* x = P^+ psi, and psi = P x. */
void reference_restrict(const struct reference_subspace *s, const spinor *psi, double complex *x);
void reference_prolong(const struct reference_subspace *s, const double complex *x, spinor *psi);

/* out = A in. Collective. */
bool reference_coarse(const struct reference_subspace *s, double kappa, const double complex *in,
                      double complex *out, struct failure *why);

/* out = (1 - A_eo (A_oo)^-1 A_oe (A_ee)^-1) in on the even aggregates, and 0 on the odd ones, where
 * `in` is ignored. Collective. */
bool reference_coarse_ahat(const struct reference_subspace *s, double kappa,
                           const double complex *in, double complex *out, struct failure *why);

#endif
