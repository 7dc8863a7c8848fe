/* From fine fields to the basis of the subspace. */
#ifndef KERNELS_DEFLATION_BASIS_H
#define KERNELS_DEFLATION_BASIS_H

#include "kernels/deflation/subspace.h"

/* Field number k of a sequence of random fields, whose real numbers are +-1. They depend on the
 * global site alone. */
void basis_noise(const struct subspace *s, int k, packet *fine);

/* Makes the subspace that of the first s->vectors fields. Where one adds nothing to the earlier
 * ones on an aggregate, or is not finite, noise takes its place. `room` holds basis_room vectors.
 */
void basis_from_fields(struct subspace *s, const struct fields32 *fields, vreal *room);
int64_t basis_room(const struct subspace *s);

#endif
