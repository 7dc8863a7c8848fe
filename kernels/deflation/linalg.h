/* Linear algebra on sets of coarse fields, stored one after the other. */
#ifndef KERNELS_DEFLATION_LINALG_H
#define KERNELS_DEFLATION_LINALG_H

#include "kernels/deflation/pairs.h"

/* In a set with 2 `halves`, each field stands for its two chiral halves, and has two coefficients
 * wherever an ordinary field has one. */
struct coarse_fields {
    const struct geometry *geometry;
    int64_t length; /* of each, in vectors; may be 0 */
    int halves;
    vreal *storage;
};

/* Given the other members. False if memory runs out on this rank. Release with free(storage). */
bool coarse_fields_allocate(struct coarse_fields *v, int count);

/* An odd distance keeps equal indices out of the same cache sets. */
static inline vreal *coarse_field(const struct coarse_fields *v, int k)
{
    return v->storage + k * (v->length | 1);
}

/* a[l] = this rank's share of (v_l, w), for l < count. */
void coarse_overlaps(const struct coarse_fields *v, int count, const vreal *w, double complex *a);

static inline void coarse_sum(const struct coarse_fields *v, double complex *a, int count)
{
    geometry_sum(v->geometry, (double *)a, 2 * count);
}

/* out = factor w + the sum of a[l] v_l over l < count. `w` may be `out`. */
void coarse_combine(const struct coarse_fields *v, int count, const double complex *a,
                    double factor, const vreal *w, vreal *out);

/* Gram-Schmidt on the first `count`, at most MAX_VECTORS. One that adds nothing to those before it
 * becomes 0. Collective. */
void coarse_orthonormalise(const struct coarse_fields *v, int count);

#endif
