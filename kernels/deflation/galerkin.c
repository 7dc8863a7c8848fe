/* Each matrix is a table of scalar products, between the columns of P and their images.
 *
 * Within an aggregate the images are D_aggregate times a column. A hop across a face has the form
 * (1 + s gamma_mu) W, so the link between two aggregates is the scalar product of the half spinors
 * that each would send to the other, with W applied at the odd site, up to a sign gamma_5. */
#include "kernels/deflation/galerkin.h"

#include "kernels/vector/diagonal.h"
#include "kernels/vector/hopping.h"
#include "kernels/vector/links.h"

#include <limits.h>
#include <stdlib.h>

struct galerkin {
    const struct subspace *subspace;
    vlink (*links)[DIRECTIONS]; /* [aggregate][odd packet] */
    struct diagonals diagonals;

    int order;        /* of the matrices */
    vreal *rows;      /* [order][the longer of half an aggregate and a face] */
    vreal *images;    /* [2 order] of the same */
    packet *in, *out; /* on one aggregate */
    vreal *theirs;    /* [order][face] */
    vreal *package;   /* [even aggregate on a face of the local lattice][order][face] */
};

/* Arrays of real numbers, `length` vectors long and `stride` apart. */
struct table {
    const vreal *first;
    int64_t length, stride;
    int count;
};

/* With right[2 j] = w_j and right[2 j + 1] = -i w_j, the products of these real arrays are the
 * parts of (v_i, w_j). Sets entry (step i, j) of a matrix to them, for i up to the next multiple of
 * 4 at most. */
static void scalar_products(struct table left, struct table right, int order, int step,
                            real *matrix)
{
    enum { ROWS = LANES / 4 };
    for (int j = 0; j < right.count / 2; j += 2)
        for (int i = 0; i < left.count; i += ROWS) {
            const vreal *v = left.first + i * left.stride, *w = right.first + 2L * j * right.stride;
            vreal sums[LANES];
            FOR_EACH (l, LANES)
                sums[l] = (vreal){0};
            for (int64_t x = 0; x < left.length; x++)
                FOR_EACH (l, LANES)
                    sums[l] += v[l / 4 * left.stride + x] * w[l % 4 * right.stride + x];
            const vreal products = sum_each(sums);
            FOR_EACH (l, LANES)
                matrix[2 * ((j + l / 2 % 2) * order + step * (i + l / 4)) + l % 2] = products[l];
        }
}

INLINE weyl weyl_times_minus_i(weyl h)
{
    FOR_EACH (c, 3)
        h.c[c] = (vcomplex){h.c[c].im, -h.c[c].re};
    return h;
}

INLINE packet chiral_half(packet p, const int h)
{
    p.half[!h] = (weyl){0};
    return p;
}

/* ---- Within an aggregate ---- */

/* out = D in, without the hops that leave aggregate a. */
static void apply_inside(const struct galerkin *k, int64_t a, const packet *in, packet *out)
{
    const struct box *box = &k->subspace->aggregates->box;
    const int64_t n = box->packets;
    const struct diagonal diagonal =
        diagonal_of_box(&k->diagonals, a, k->diagonals.storage != NULL);
    for (int64_t i = 0; i < 2 * n; i++)
        out[i] = diagonal_times(diagonal, i, in[i]);
    for (int64_t i = 0; i < n; i++) {
        const struct star star = {box->hops[i], k->links[a * n + i]};
        out[n + i] = packet_add(out[n + i], +1, gather(star, INSIDE, in, NULL, NOTHING_AHEAD));
        scatter(star, INSIDE, in[n + i], out, NULL, NOTHING_AHEAD);
    }
}

/* Completes a matrix from its 2 x 2 blocks on and above the diagonal: gamma_5 A is Hermitian. */
static void mirror(int order, float complex *matrix)
{
    for (int j = 0; j < order; j++)
        for (int i = j / 2 * 2 + 2; i < order; i++)
            matrix[j * order + i] = ((i + j) % 2 ? -1.0F : 1.0F) * conjf(matrix[i * order + j]);
}

/* Two columns at a time, so that their images stay in cache. */
static void project_diagonal(const struct galerkin *k, int64_t a, vreal *matrix)
{
    const struct subspace *s = k->subspace;
    const int64_t packets = s->aggregates->packets, length = 6 * packets, stride = length + 1;
    const int fields = k->order / 2;
    for (int f = 0; f < fields; f++)
        for (int64_t i = 0; i < packets; i++) {
            const packet p = subspace_packet(s, a, f, i);
            FOR_EACH (h, 2)
                ((weyl *)(k->rows + (2 * f + h) * stride))[i] = p.half[h];
        }

    for (int f = 0; f < fields; f++) {
        for (int h = 0; h < 2; h++) {
            for (int64_t i = 0; i < packets; i++) {
                k->in[i].half[h] = ((const weyl *)(k->rows + (2 * f + h) * stride))[i];
                k->in[i].half[!h] = (weyl){0};
            }
            apply_inside(k, a, k->in, k->out);
            for (int64_t i = 0; i < packets; i++)
                FOR_EACH (half, 2) {
                    vreal *image = k->images + (4 * half + 2 * h) * stride;
                    ((weyl *)image)[i] = k->out[i].half[half];
                    ((weyl *)(image + stride))[i] = weyl_times_minus_i(k->out[i].half[half]);
                }
        }
        for (int64_t half = 0; half < 2; half++)
            scalar_products((struct table){k->rows + half * stride, length, 2 * stride, f + 1},
                            (struct table){k->images + 4 * half * stride, length, stride, 4},
                            k->order, 2, (real *)(matrix + 2L * f * s->size) + 2 * half);
    }
    mirror(k->order, (float complex *)matrix);
}

/* ---- Between aggregates ---- */

static int64_t face_length(const struct galerkin *k, int d)
{
    return 2 * k->subspace->aggregates->box.faces[d].vectors;
}

/* What each column of aggregate a sends in direction d, as in a mailbox of Msap: half spinors from
 * its odd sites and from its even ones. Those of an odd aggregate have the opposite order, and the
 * sign gamma_5, so that they line up with what it receives. */
INLINE void face_columns_along(const struct galerkin *k, int64_t a, const int d, vreal *columns)
{
    const struct subspace *s = k->subspace;
    const struct box *box = &s->aggregates->box;
    const struct face behind = box->faces[d ^ 1];
    const int64_t n = box->packets, length = face_length(k, d);
    const bool odd = a >= s->aggregates->even;
    const int mu = d / 2, sign = -gather_sign(d);

    for (int f = 0; f < k->order / 2; f++) {
        vreal *from_odd = columns + 2L * f * length + (odd ? length / 2 : 0);
        vreal *from_even = columns + 2L * f * length + (odd ? 0 : length / 2);
        const vreal gamma5 = splat(odd ? -1 : 1);
        for (int64_t i = 0; i < n; i++) {
            if (!box->hops[i][d].outside)
                continue;
            const packet p = subspace_packet(s, a, f, n + i);
            FOR_EACH (h, 2) {
                const packet half = chiral_half(h ? packet_scale(gamma5, p) : p, h);
                face_store(from_odd + h * length, &box->hops[i][d],
                           multiply(&k->links[a * n + i][d], true, project(mu, sign, &half)));
            }
        }
        for (const struct hop *hop = behind.hops; hop < behind.hops + behind.count; hop++) {
            const packet p = subspace_packet(s, a, f, hop->to);
            FOR_EACH (h, 2) {
                const packet half = chiral_half(h ? packet_scale(gamma5, p) : p, h);
                face_store(from_even + h * length, hop,
                           move_weyl(project(mu, sign, &half), hop->swap, ALL_LANES));
            }
        }
    }
}

static void face_columns(const struct galerkin *k, int64_t a, int d, vreal *columns)
{
    FOR_EACH (known, DIRECTIONS)
        if (d == known)
            face_columns_along(k, a, known, columns);
}

/* -i times the half spinors in the buffer of a face. */
static void face_times_minus_i(const struct face *face, const vreal *in, vreal *out)
{
    for (const struct hop *hop = face->hops; hop < face->hops + face->count; hop++)
        face_store(out, hop, weyl_times_minus_i(face_load(in, hop)));
}

/* The link of the odd aggregate a in direction d, given the neighbour's face columns. */
static void project_link(const struct galerkin *k, int64_t a, int d, const vreal *theirs,
                         vreal *matrix)
{
    const struct face *faces = k->subspace->aggregates->box.faces;
    const int64_t length = face_length(k, d), half = length / 2;
    face_columns(k, a, d, k->rows);
    for (int64_t f = 0; f < k->order / 2; f++) {
        for (int h = 0; h < 2; h++) {
            const vreal *column = theirs + (2 * f + h) * length;
            vreal *image = k->images + 2L * h * length;
            for (int64_t x = 0; x < length; x++)
                image[x] = column[x];
            face_times_minus_i(&faces[d ^ 1], column, image + length);
            face_times_minus_i(&faces[d], column + half, image + length + half);
        }
        scalar_products((struct table){k->rows, length, length, k->order},
                        (struct table){k->images, length, length, 4}, k->order, 1,
                        (real *)(matrix + 2 * f * k->subspace->size));
    }
}

/* Leaves in the package the face columns of the even aggregates that lie in direction d from this
 * rank's odd ones. */
static void fetch_faces(const struct galerkin *k, const struct coarse *c, int d)
{
    const struct aggregates *all = c->aggregates;
    const struct geometry *g = all->geometry;
    const int mu = d / 2;
    const int64_t each = k->order * face_length(k, d), count = all->count / all->board.n[mu];
    if (!geometry_has_halo(g, mu))
        return;
    const int64_t sent = c->face_count[d ^ 1], received = count - c->face_count[d];
    for (int64_t i = 0; i < sent; i++)
        face_columns(k, c->face[d ^ 1][i], d ^ 1, k->package + (received + i) * each);
    MPI_Sendrecv(k->package + received * each, (int)(sent * each * LANES), MPI_FLOAT,
                 g->neighbour[mu][(d ^ 1) % 2], 0, k->package, (int)(received * each * LANES),
                 MPI_FLOAT, g->neighbour[mu][d % 2], 0, g->comm, MPI_STATUS_IGNORE);
}

static void count_projection(const struct galerkin *k, const struct coarse *c)
{
    const struct aggregates *all = c->aggregates;
    const int64_t n = 2L * c->vectors, sites = all->packets * SITES;
    const int64_t hops = 2 * all->box.inner_hops + all->box.outer_hops;
    const int64_t products = (sites / 2 + all->box.outer_hops) * FLOPS_DOT / 2;
    meter_work(all->geometry->meter, WORK_DEFLATION,
               all->count * n *
                   (hops * FLOPS_HOP + sites * diagonal_flops(&k->diagonals) + n * products),
               all->count * sites * (2L * LINKS_BYTES + 3L * k->order * SPINOR_BYTES / 8));
}

void galerkin_project(const struct galerkin *k, struct coarse *c)
{
    for (int64_t a = 0; a < c->aggregates->count; a++)
        project_diagonal(k, a, c->diagonal + a * k->order * c->size);
    for (int l = 0; l < c->links; l++) {
        const int d = c->directions[l];
        fetch_faces(k, c, d);
        for (int64_t star = 0; star < c->odd; star++) {
            const struct coarse_hop hop = c->stars[star].hops[d];
            if (!hop.elsewhere)
                face_columns(k, hop.to, d ^ 1, k->theirs);
            project_link(k, c->stars[star].aggregate, d,
                         hop.elsewhere ? k->package + hop.to * k->order * face_length(k, d)
                                       : k->theirs,
                         c->full);
            matrix_compact(c->size, c->full, coarse_matrix(c, star, l));
        }
    }
    count_projection(k, c);
    c->kappa = k->diagonals.kappa;
    coarse_set_kappa(c, c->kappa);
}

static bool allocate(struct galerkin *k)
{
    const struct aggregates *all = k->subspace->aggregates;
    int64_t package = 0;
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        const int64_t count = all->count / all->board.n[mu] + 1;
        const int64_t vectors = count * k->order * face_length(k, 2 * mu);
        if (geometry_has_halo(all->geometry, mu) && vectors > package)
            package = vectors;
    }
    const int64_t stride = 6 * all->packets + 1; /* longer than any face */
    k->links = field_allocate(all->count * all->box.packets, sizeof *k->links);
    k->rows = field_allocate(k->order * stride, sizeof(vreal));
    k->theirs = field_allocate(k->order * stride, sizeof(vreal));
    k->images = field_allocate(8 * stride, sizeof(vreal));
    k->in = field_allocate(all->packets, sizeof(packet));
    k->out = field_allocate(all->packets, sizeof(packet));
    k->package = package < INT_MAX / LANES ? field_allocate(package, sizeof(vreal)) : NULL;
    return k->links && k->rows && k->theirs && k->images && k->in && k->out && k->package;
}

struct galerkin *galerkin_create(const struct background *b, const struct subspace *s, double kappa,
                                 struct failure *why)
{
    const struct aggregates *all = s->aggregates;
    struct galerkin *k = malloc(sizeof *k);
    if (k)
        *k = (struct galerkin){.subspace = s, .order = PAIRS * s->size};
    const bool allocated =
        k && allocate(k) &&
        diagonals32_build(&k->diagonals, b, all->count, all->box.packets, all->site);
    if (ranks_allocated(b->geometry->comm, allocated, "building the coarse operator", why) &&
        allocated &&
        links32_copy(links_keep_whole, k->links, all->count, all->box.packets, all->site, b, why) &&
        diagonals32_set_kappa(&k->diagonals, kappa, why))
        return k;
    galerkin_destroy(k);
    return NULL;
}

void galerkin_destroy(struct galerkin *k)
{
    if (!k)
        return;
    free(k->links);
    free(k->diagonals.storage);
    free(k->rows);
    free(k->theirs);
    free(k->images);
    free(k->in);
    free(k->out);
    free(k->package);
    free(k);
}
