/* The site-diagonal part of D: the constant 4 + m0 = 1 / (2 kappa), and the O(a) term if there is
 * one. The tuned kernels know it only through this file. */
#ifndef KERNELS_VECTOR_DIAGONAL_H
#define KERNELS_VECTOR_DIAGONAL_H

#include "kernels/vector/arithmetic.h"
#include "kernels/vector/clover.h"

/* On one box. The arrays are NULL at csw 0, and otherwise take the place of the two numbers. */
struct diagonal {
    real value, minus_inverse;
    const vclover *blocks;         /* [even, then odd packet]: D_ee and D_oo */
    const vclover *minus_inverses; /* [odd packet] */
};

/* On several, whose fields hold box after box. */
struct diagonals {
    struct background background;
    int64_t boxes, packets; /* of each parity in a box */
    const int64_t *sites;   /* [boxes][2 parities][packets][SITES]: plain indices, borrowed */
    double kappa;
    vclover *storage; /* [boxes][3][packets], or NULL */
};

/* False if memory runs out on this rank. Release with free(d->storage). */
bool PRECISE(diagonals, _build)(struct diagonals *d, const struct background *b, int64_t boxes,
                                int64_t packets, const int64_t *sites);

/* Collective. Fails if D_oo is singular, or so nearly that 32 bit cannot hold its inverse. */
bool PRECISE(diagonals, _set_kappa)(struct diagonals *d, double kappa, struct failure *why);

/* `clover` must say whether there is storage. As a constant it rids a kernel of the other case. */
INLINE struct diagonal diagonal_of_box(const struct diagonals *d, int64_t box, const bool clover)
{
    if (!clover)
        return (struct diagonal){(real)(1 / (2 * d->kappa)), (real)(-2 * d->kappa)};
    const vclover *const first = d->storage + 3 * box * d->packets;
    return (struct diagonal){.blocks = first + d->packets, .minus_inverses = first};
}

/* D_ee x or D_oo x, on packet i of the box. */
INLINE packet diagonal_times(struct diagonal d, int64_t i, packet x)
{
    return d.blocks ? vclover_times(&d.blocks[i], x) : packet_scale(splat(d.value), x);
}

/* -(D_oo)^-1 x, on odd packet i. */
INLINE packet diagonal_minus_solve(struct diagonal d, int64_t i, packet x)
{
    return d.blocks ? vclover_times(&d.minus_inverses[i], x)
                    : packet_scale(splat(d.minus_inverse), x);
}

/* What either costs per site. */
static inline int64_t diagonal_flops(const struct diagonals *d)
{
    return d->storage ? FLOPS_CLOVER : FLOPS_SCALE;
}

static inline int64_t diagonal_bytes(const struct diagonals *d)
{
    return d->storage ? CLOVER_BYTES : 0;
}

#endif
