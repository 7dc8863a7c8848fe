/* The coarse operator A = P^+ D P, Luescher's little Dirac operator, in its even-odd form
 *
 *     Ahat = 1 - A_eo (A_oo)^-1 A_oe (A_ee)^-1.
 *
 * P commutes with gamma_5, so A_eo = gamma_5 (A_oe)^+ gamma_5. As on the fine lattice, each link is
 * stored once, with its odd end, which gathers through it and at once scatters back. */
#ifndef KERNELS_DEFLATION_COARSE_H
#define KERNELS_DEFLATION_COARSE_H

#include "kernels/deflation/matrix.h"
#include "kernels/deflation/subspace.h"
#include "kernels/vector/halo.h"

/* An odd aggregate's neighbour: an even one of this rank, or one in the halos' packages. */
struct coarse_hop {
    int64_t to; /* its number, or its place in the package */
    bool elsewhere;
};

struct coarse_star {
    int64_t aggregate;
    struct coarse_hop hops[DIRECTIONS];
};

struct coarse {
    const struct aggregates *aggregates;
    int size, vectors;                 /* as in struct subspace */
    int directions[DIRECTIONS], links; /* those in which aggregates hop, and how many they are */

    /* In the order of the sweep. Those of [surface_begin, surface_end) have a hop elsewhere. */
    struct coarse_star *stars;
    int64_t odd, surface_begin, surface_end;
    int64_t *face[DIRECTIONS], face_count[DIRECTIONS]; /* even ones with a neighbour elsewhere */
    struct halo to_odd, to_even; /* they take turns, or else a global sum lies between */

    vreal *diagonal;    /* [aggregate]: full matrices */
    double kappa;       /* of these */
    tile *even_inverse; /* [even aggregate] */
    tile *odd_matrices; /* [star]: its links, then (A_oo)^-1 */
    vreal *full;        /* room for a full matrix */
};

/* The first is false if memory runs out on this rank. The second, once all ranks have passed, is
 * collective. Release the operator in any case. */
bool coarse_build(struct coarse *c, const struct subspace *s);
bool coarse_connect(struct coarse *c, struct failure *why);
void coarse_release(struct coarse *c);

static inline tile *coarse_matrix(const struct coarse *c, int64_t star, int link)
{
    return c->odd_matrices + (star * (c->links + 1) + link) * c->size * c->size;
}

/* The mass only shifts the diagonal, which is inverted anew. */
void coarse_set_kappa(struct coarse *c, double kappa);

/* The three steps of solving A x = b, all collective. The fields b and x cover all aggregates; the
 * others cover the even ones. If Ahat z = source, then x is the solution. Ahat overwrites `room`.
 */
void coarse_source(struct coarse *c, const vreal *b, vreal *source);
void coarse_ahat(struct coarse *c, const vreal *z, vreal *out, vreal *room);
void coarse_solution(struct coarse *c, const vreal *b, const vreal *z, vreal *x);

/* out = (1 - Ahat)^+ z, but for the rounding of the inverses. Collective. */
void coarse_hops_adjoint(struct coarse *c, const vreal *z, vreal *out, vreal *room);

#endif
