/* The small dense matrices of the coarse operator. Their order is a multiple of 8.
 *
 * A full matrix is stored column by column in 32 bit. A compact one keeps the upper 16 bits of each
 * number. It is stored in square tiles of PAIRS rows, one column of tiles after the other, and a
 * word holds the entries of two adjacent columns. Both M x and M^+ x then read it front to back. */
#ifndef KERNELS_DEFLATION_MATRIX_H
#define KERNELS_DEFLATION_MATRIX_H

#include "kernels/deflation/pairs.h"
#include "kernels/vector/prefetch.h"

typedef struct {
    vword columns[PAIRS / 2];
} tile;

/* `size` is always the number of vectors in a column: the order is PAIRS size. */
void matrix_compact(int size, const vreal *full, tile *compact);

/* In place. A pivot that vanishes is replaced, so the result is finite for a singular matrix. */
void matrix_invert(int size, vreal *full);

/* The second column's entries have the first one's for their lower bits, and are rounded so. */
INLINE vreal tile_column(const tile *t, const int j)
{
    return (vreal)(j % 2 ? t->columns[j / 2] : t->columns[j / 2] << 16);
}

/* Memory to prefetch, which advances by `step` bytes, at most a tile, with each tile that is used. */
struct stream {
    const char *next;
    int step;
};

INLINE void stream_on(struct stream *ahead)
{
    prefetch(ahead->next, sizeof(tile));
    ahead->next += ahead->step;
}

/* M x = by_re + i by_im: adds M Re x and M Im x to sums[size][2]. */
INLINE void matrix_add_product(int size, const tile *m, const vreal *x, vreal (*restrict sums)[2],
                               struct stream *ahead)
{
    for (int column = 0; column < size; column++) {
        vreal factor[LANES];
        FOR_EACH (l, LANES)
            factor[l] = splat(((const real *)&x[column])[l]);
        for (int row = 0; row < size; row++, m++) {
            stream_on(ahead);
            vreal by_re = sums[row][0], by_im = sums[row][1];
            FOR_EACH (j, PAIRS) {
                by_re += tile_column(m, j) * factor[2 * j];
                by_im += tile_column(m, j) * factor[2 * j + 1];
            }
            sums[row][0] = by_re;
            sums[row][1] = by_im;
        }
    }
}

/* One vector of M^+ x, from that column of tiles, with x[row] = {x, -i x}. */
INLINE vreal matrix_adjoint_product(int size, const tile *m, const vreal (*x)[2],
                                    struct stream *ahead)
{
    vreal sums[LANES];
    FOR_EACH (l, LANES)
        sums[l] = (vreal){0};
    for (int row = 0; row < size; row++, m++) {
        stream_on(ahead);
        FOR_EACH (j, PAIRS) {
            sums[2 * j] += tile_column(m, j) * x[row][0];
            sums[2 * j + 1] += tile_column(m, j) * x[row][1];
        }
    }
    return sum_each(sums);
}

#endif
