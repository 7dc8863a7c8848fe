/* The eight links of an odd packet, without the third rows of those in space. For links in SU(3)
 * these are quicker to rebuild than to fetch from memory. The links in time stay whole, since they
 * carry the boundary's signs and zeros. */
#ifndef KERNELS_VECTOR_SHORT_LINKS_H
#define KERNELS_VECTOR_SHORT_LINKS_H

#include "kernels/vector/spin.h"

enum { TIME_LINKS = 2, SPACE_LINKS = 6 };

typedef struct {
    vreal space[SPACE_LINKS][2][3];
    vlink time[TIME_LINKS];
} short_links;

typedef struct {
    vreal space[SPACE_LINKS][3];
} third_rows;

INLINE struct rows rows_along(const short_links *links, const third_rows *thirds, const int d)
{
    if (d < TIME_LINKS)
        return rows_of(&links->time[d]);
    const int k = d - TIME_LINKS;
    return (struct rows){{links->space[k][0], links->space[k][1], thirds->space[k]}};
}

/* In SU(3) the third row is (a x b)*, and a stored link is -1/2 times such a matrix. */
INLINE void rebuild_third_rows(const short_links *links, third_rows *thirds)
{
    const vreal conjugating = sigma3(splat(-2));
    FOR_EACH (k, SPACE_LINKS) {
        const vreal *b = links->space[k][1];
        vcomplex a[3];
        FOR_EACH (j, 3)
            a[j] = for_both_spins(&links->space[k][0][j]);
        FOR_EACH (i, 3) {
            const int j = (i + 1) % 3, l = (i + 2) % 3;
            const vreal by_real = a[j].re * b[l] - a[l].re * b[j];
            const vreal by_imaginary = sigma1(a[j].im * b[l] - a[l].im * b[j]);
            thirds->space[k][i] = conjugating * by_real + 2 * by_imaginary;
        }
    }
}

#endif
