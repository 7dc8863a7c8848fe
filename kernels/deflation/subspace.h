/* The deflation subspace: on each aggregate, the two chiral halves of a few fine fields, made
 * orthonormal. P has these for its columns; it prolongs a coarse field, and P^+ restricts a fine
 * one.
 *
 * A coarse field holds `size` vectors for each aggregate, as in pairs.h. Component 2 k + h belongs
 * to half h of field k, and the fields are padded with zeros to a multiple of GROUP.
 *
 * The projections stream the whole basis through the core, so it is kept in 8 bits a number, with a
 * scale for each column. That adds 1% of noise to columns which miss the low modes by far more. The
 * coarse operator is built from the rounded basis. */
#ifndef KERNELS_DEFLATION_SUBSPACE_H
#define KERNELS_DEFLATION_SUBSPACE_H

#include "kernels/deflation/aggregates.h"
#include "kernels/deflation/pairs.h"
#include "kernels/linalg/single.h"

enum { GROUP = 4 };

/* One colour of a half packet, for a group of fields: a byte of each word for each field. */
typedef struct {
    vword re, im;
} quartet;

/* The lower bytes of a word stay as the fraction of the wanted one, which was rounded with them. */
INLINE vcomplex quartet_member(const quartet *q, const int k)
{
    const int shift = 8 * (GROUP - 1 - k);
    return (vcomplex){__builtin_convertvector((vmask)(q->re << shift), vreal),
                      __builtin_convertvector((vmask)(q->im << shift), vreal)};
}

struct subspace {
    const struct aggregates *aggregates;
    int vectors, groups;
    int size;
    quartet *basis; /* [aggregate][group][half][packet][colour] */
    vreal *scale;   /* a coarse field, with each column's scale in both of its lanes */
    packet *room;   /* for one aggregate */
};

/* False if memory runs out on this rank. Release it in either case. */
bool subspace_build(struct subspace *s, const struct aggregates *all, int vectors);
void subspace_release(struct subspace *s);

static inline quartet *subspace_quartets(const struct subspace *s, int64_t a, int group, int half)
{
    return s->basis + ((a * s->groups + group) * 2 + half) * s->aggregates->packets * 3;
}

/* coarse = P^+ fine, and fine = P coarse. */
void subspace_restrict(const struct subspace *s, const packet *fine, vreal *coarse);
void subspace_prolong(const struct subspace *s, const vreal *coarse, packet *fine);

/* Packet i of the columns 2 k and 2 k + 1 on aggregate a, as its upper and lower half. */
INLINE packet subspace_packet(const struct subspace *s, int64_t a, int k, int64_t i)
{
    const real *scale = (const real *)(s->scale + a * s->size) + (ptrdiff_t)4 * k;
    packet p;
    FOR_COMPONENTS (h, c) {
        const vcomplex z =
            quartet_member(subspace_quartets(s, a, k / GROUP, h) + 3 * i + c, k % GROUP);
        p.half[h].c[c] = (vcomplex){scale[2 * h] * z.re, scale[2 * h] * z.im};
    }
    return p;
}

#endif
