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

/* Keeps the compiler from loading each word again for each of its three uses. */
INLINE tile tile_load(const tile *from)
{
    tile t = *from;
#if VECTOR_BYTES >= 32 && defined(__x86_64__)
    FOR_EACH (j, PAIRS / 2)
        __asm__("" : "+v"(t.columns[j]));
#endif
    return t;
}

/* The second column's entries have the first one's for their lower bits, and are rounded so. */
INLINE vreal tile_column(const tile *t, const int j)
{
    return (vreal)(j % 2 ? t->columns[j / 2] : t->columns[j / 2] << 16);
}

/* Memory to prefetch: so many bytes, a constant, with each tile that is used. */
struct stream {
    const char *next;
    int bytes;
};

INLINE void stream_on(struct stream *ahead)
{
    FOR_EACH (line, (ahead->bytes + CACHE_LINE - 1) / CACHE_LINE)
        __builtin_prefetch(ahead->next + (ptrdiff_t)line * CACHE_LINE, 0, 2);
    ahead->next += ahead->bytes;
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
            const tile t = tile_load(m);
            stream_on(ahead);
            FOR_EACH (part, 2) { /* in two short chains, for the latency of an addition */
                vreal even = sums[row][part], odd = tile_column(&t, 1) * factor[2 + part];
                FOR_EACH (j, PAIRS / 2) {
                    even += tile_column(&t, 2 * j) * factor[4 * j + part];
                    if (j > 0)
                        odd += tile_column(&t, 2 * j + 1) * factor[4 * j + 2 + part];
                }
                sums[row][part] = even + odd;
            }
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
        const tile t = tile_load(m);
        stream_on(ahead);
        FOR_EACH (j, PAIRS) {
            sums[2 * j] += tile_column(&t, j) * x[row][0];
            sums[2 * j + 1] += tile_column(&t, j) * x[row][1];
        }
    }
    return sum_each(sums);
}

#endif
