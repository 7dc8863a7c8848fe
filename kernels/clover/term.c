/* With E_k = F_0,k and B_k = F_i,j for cyclic i, j, k, the two blocks of the O(a) term are
 *
 *     -(csw/2)  sum over k of  i sigma_k (B_k -+ E_k)
 *
 * in the representation of kernels/vector/spin.h. */
#include "kernels/clover.h"

#include "kernels/clover/hermitian.h"
#include "kernels/memory.h"
#include "kernels/reference/algebra.h"

#include <stdlib.h>
#include <string.h>

/* The links of the local lattice and of one more layer all round it, edges included. */
struct padded {
    shape extent;
    int64_t stride[DIMENSIONS];
    su3 (*u)[DIMENSIONS];
};

static int64_t padded_index(const struct padded *p, shape local, int64_t site)
{
    shape x = shape_site(local, site);
    for (int mu = 0; mu < DIMENSIONS; mu++)
        x.n[mu]++;
    return shape_index(p->extent, x);
}

/* A layer travels with the padding that it has got so far, and so the edges arrive in two steps. */
static void pad_along(const struct padded *p, const struct geometry *g, int mu)
{
    const int64_t stride = p->stride[mu], edge = g->local.n[mu];
    MPI_Datatype site, layer;
    MPI_Type_contiguous((int)sizeof *p->u, MPI_BYTE, &site);
    MPI_Type_vector((int)(shape_volume(p->extent) / stride / (edge + 2)), (int)stride,
                    (int)(stride * (edge + 2)), site, &layer);
    MPI_Type_commit(&layer);
    const int ahead = g->neighbour[mu][FORWARD], behind = g->neighbour[mu][BACKWARD];
    MPI_Sendrecv(p->u + edge * stride, 1, layer, ahead, 0, p->u, 1, layer, behind, 0, g->comm,
                 MPI_STATUS_IGNORE);
    MPI_Sendrecv(p->u + stride, 1, layer, behind, 0, p->u + (edge + 1) * stride, 1, layer, ahead, 0,
                 g->comm, MPI_STATUS_IGNORE);
    MPI_Type_free(&layer);
    MPI_Type_free(&site);
}

/* F_mu,nu at x. Each leaf takes the same four steps, and starts with another of them. */
static su3 field_strength(const struct padded *p, int64_t x, int mu, int nu)
{
    su3 f = {0};
    for (int leaf = 0; leaf < 4; leaf++) {
        su3 loop;
        for (int step = leaf; step < leaf + 4; step++) {
            const int axis = step % 2 == 0 ? mu : nu;
            const bool forward = step % 4 < 2;
            const su3 link =
                forward ? p->u[x][axis] : su3_adjoint(&p->u[x - p->stride[axis]][axis]);
            x += forward ? p->stride[axis] : -p->stride[axis];
            loop = step == leaf ? link : su3_product(&loop, &link);
        }
        for (int a = 0; a < 3; a++)
            for (int b = 0; b < 3; b++)
                f.c[a][b] += (loop.c[a][b] - conj(loop.c[b][a])) / 8;
    }
    return f;
}

static clover_site term_at(const struct padded *p, int64_t x, double csw)
{
    su3 electric[3], magnetic[3];
    for (int k = 0; k < 3; k++) {
        electric[k] = field_strength(p, x, 0, 1 + k);
        magnetic[k] = field_strength(p, x, 1 + (k + 1) % 3, 1 + (k + 2) % 3);
    }

    clover_site term;
    for (int h = 0; h < 2; h++)
        for (int a = 0; a < 3; a++)
            for (int b = 0; b < 3; b++) {
                double complex v[3]; /* the factors of sigma_k */
                for (int k = 0; k < 3; k++)
                    v[k] = -csw / 2 * I * (magnetic[k].c[a][b] + (2 * h - 1) * electric[k].c[a][b]);
                hermitian_set(&term.half[h], a, b, v[2]);
                hermitian_set(&term.half[h], a, 3 + b, v[0] - I * v[1]);
                hermitian_set(&term.half[h], 3 + a, 3 + b, -v[2]);
            }
    return term;
}

clover_site *clover_create(const struct geometry *g, const su3 *u, double csw, struct failure *why)
{
    struct padded p;
    int64_t volume = 1;
    for (int mu = DIMENSIONS - 1; mu >= 0; mu--) {
        p.extent.n[mu] = g->local.n[mu] + 2;
        p.stride[mu] = volume;
        volume *= p.extent.n[mu];
    }
    p.u = field_allocate(volume, sizeof *p.u);
    clover_site *term = p.u ? field_allocate(g->volume, sizeof *term) : NULL;

    if (ranks_allocated(g->comm, term != NULL, "the O(a) term", why) && term) {
        for (int64_t x = 0; x < g->volume; x++)
            memcpy(p.u[padded_index(&p, g->local, x)], &u[DIMENSIONS * x], sizeof *p.u);
        for (int mu = 0; mu < DIMENSIONS; mu++)
            pad_along(&p, g, mu);
        for (int64_t x = 0; x < g->volume; x++)
            term[x] = term_at(&p, padded_index(&p, g->local, x), csw);
    } else {
        free(term);
        term = NULL;
    }
    free(p.u);
    return term;
}
