/* Linear algebra on sets of coarse fields, stored one after the other. */
#ifndef KERNELS_DEFLATION_LINALG_H
#define KERNELS_DEFLATION_LINALG_H

#include "kernels/deflation/pairs.h"

struct coarse_fields {
    const struct geometry *geometry;
    int64_t length; /* of each, in vectors; may be 0 */
    vreal *storage;
};

/* False if memory runs out on this rank. Release with free(set->storage). */
bool coarse_fields_allocate(struct coarse_fields *set, const struct geometry *g, int64_t length,
                            int count);

/* An odd distance keeps equal indices out of the same cache sets. */
static inline vreal *coarse_field(const struct coarse_fields *set, int k)
{
    return set->storage + k * (set->length | 1);
}

/* a[l] = this rank's share of (v_l, w), for the `count` fields from `first` on. */
void coarse_overlaps(const struct coarse_fields *v, int first, int count, const vreal *w,
                     double complex *a);

/* w = factor w + the sum of a[l] v_l over the same fields, of which w is none. A factor 0 clears
 * even a w that is not finite. */
void coarse_combine(const struct coarse_fields *v, int first, int count, const double complex *a,
                    double factor, vreal *w);

static inline void coarse_sum(const struct coarse_fields *v, double complex *a, int count)
{
    geometry_sum(v->geometry, (double *)a, 2 * count);
}

#endif
