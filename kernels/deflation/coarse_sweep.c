/* Applying the coarse operator. Every step is one sweep over the odd aggregates, which finds
 *
 *     t = (A_oo)^-1 (A_oe y - b_o)    and subtracts A_eo t from an even field. */
#include "common/subspace.h"
#include "kernels/deflation/coarse.h"

#include <string.h>

enum { MAX_SIZE = 2 * MAX_VECTORS / PAIRS };

/* Each may be NULL. */
struct sweep {
    const vreal *y, *b;
    vreal *even; /* loses A_eo t */
    vreal *x;    /* gets -t on the odd aggregates */
};

static void count_products(const struct coarse *c, int64_t products, int64_t matrices)
{
    const int64_t n = 2L * c->vectors;
    meter_work(c->aggregates->geometry->meter, WORK_DEFLATION, products * 8 * n * n,
               matrices * c->size * c->size * (int64_t)sizeof(tile));
}

INLINE void clear(int size, vreal (*sums)[2])
{
    for (int i = 0; i < size; i++)
        sums[i][0] = sums[i][1] = (vreal){0};
}

/* out = M in */
INLINE void multiply_by(int size, const tile *m, const vreal *in, vreal *out, struct stream *ahead)
{
    vreal sums[MAX_SIZE][2];
    clear(size, sums);
    matrix_add_product(size, m, in, sums, ahead);
    for (int i = 0; i < size; i++)
        out[i] = plus_i_times(sums[i][0], sums[i][1]);
}

/* t = A_oe y - b_o */
INLINE void gather_star(const struct coarse *c, const struct sweep *s, int64_t star, vreal *t,
                        struct stream *ahead)
{
    const int size = c->size;
    vreal sums[MAX_SIZE][2];
    clear(size, sums);
    for (int l = 0; s->y && l < c->links; l++) {
        const int d = c->directions[l];
        const struct coarse_hop hop = c->stars[star].hops[d];
        const vreal *from = hop.elsewhere ? c->to_odd.incoming[d ^ 1] : s->y;
        matrix_add_product(size, coarse_matrix(c, star, l), from + hop.to * size, sums, ahead);
    }
    for (int i = 0; i < size; i++) {
        t[i] = plus_i_times(sums[i][0], sums[i][1]);
        if (s->b)
            t[i] -= s->b[c->stars[star].aggregate * size + i];
    }
}

/* even -= A_eo t; what belongs to other ranks goes into their packages. */
INLINE void scatter_star(const struct coarse *c, int64_t star, const vreal *t, vreal *even,
                         struct stream *ahead)
{
    const int size = c->size;
    vreal x[MAX_SIZE][2];
    for (int i = 0; i < size; i++) {
        x[i][0] = gamma5(t[i]);
        x[i][1] = times_minus_i(x[i][0]);
    }
    for (int l = 0; l < c->links; l++) {
        const int d = c->directions[l];
        const struct coarse_hop hop = c->stars[star].hops[d];
        vreal *to = (hop.elsewhere ? (vreal *)c->to_even.outgoing[d] : even) + hop.to * size;
        const tile *m = coarse_matrix(c, star, l);
        for (int i = 0; i < size; i++, m += size) {
            const vreal term = gamma5(matrix_adjoint_product(size, m, x, ahead));
            to[i] = hop.elsewhere ? term : to[i] - term;
        }
    }
}

/* The next star's matrices are fetched during the one or two passes over this star's links. */
INLINE void sweep_star(const struct coarse *c, const struct sweep *s, int64_t star,
                       const int passes)
{
    const int size = c->size;
    struct stream links = {(const char *)coarse_matrix(c, star + 1, 0), (int)sizeof(tile) / passes};
    struct stream inverse = {(const char *)coarse_matrix(c, star + 1, c->links), sizeof(tile)};
    vreal t[MAX_SIZE];
    gather_star(c, s, star, t, &links);
    multiply_by(size, coarse_matrix(c, star, c->links), t, t, &inverse);
    if (s->even)
        scatter_star(c, star, t, s->even, &links);
    for (int i = 0; s->x && i < size; i++)
        s->x[c->stars[star].aggregate * size + i] = -t[i];
}

static void sweep_stars(struct coarse *c, const struct sweep *s, int64_t begin, int64_t end)
{
    const int passes = s->y && s->even ? 2 : 1;
    for (int64_t star = begin; star < end; star++) {
        halo_progress(&c->to_odd);
        halo_progress(&c->to_even);
        if (passes == 2)
            sweep_star(c, s, star, 2);
        else
            sweep_star(c, s, star, 1);
    }
    count_products(c, (end - begin) * (passes * c->links + 1), (end - begin) * (c->links + 1));
}

static void start(struct halo *halo)
{
    halo_start(halo, ALL_DIRECTIONS);
    if (!halo->geometry->transport.overlap)
        halo_wait(halo, ALL_DIRECTIONS);
}

static void send_faces(struct coarse *c, const vreal *y)
{
    for (int d = 0; d < DIRECTIONS; d++)
        for (int64_t k = 0; k < c->face_count[d]; k++)
            memcpy((vreal *)c->to_odd.outgoing[d] + k * c->size, y + c->face[d][k] * c->size,
                   (size_t)c->size * sizeof *y);
    start(&c->to_odd);
}

static void receive_faces(struct coarse *c, vreal *even)
{
    halo_wait(&c->to_even, ALL_DIRECTIONS);
    for (int d = 0; d < DIRECTIONS; d++) {
        const vreal *term = c->to_even.incoming[d ^ 1];
        for (int64_t k = 0; k < c->face_count[d]; k++)
            for (int i = 0; i < c->size; i++)
                even[c->face[d][k] * c->size + i] -= *term++;
    }
}

static void sweep(struct coarse *c, struct sweep s)
{
    if (s.y)
        send_faces(c, s.y);
    sweep_stars(c, &s, 0, c->surface_begin);
    if (s.y)
        halo_wait(&c->to_odd, ALL_DIRECTIONS);
    sweep_stars(c, &s, c->surface_begin, c->surface_end);
    if (s.even)
        start(&c->to_even);
    sweep_stars(c, &s, c->surface_end, c->odd);
    if (s.even)
        receive_faces(c, s.even);
}

/* y = (A_ee)^-1 z */
static void solve_even(const struct coarse *c, const vreal *z, vreal *y)
{
    const int64_t size = c->size, even = c->aggregates->even;
    struct stream ahead = {(const char *)(c->even_inverse + size * size), sizeof(tile)};
    for (int64_t a = 0; a < even; a++)
        multiply_by(c->size, c->even_inverse + a * size * size, z + a * size, y + a * size, &ahead);
    count_products(c, even, even);
}

void coarse_source(struct coarse *c, const vreal *b, vreal *source)
{
    const int64_t length = c->aggregates->even * c->size;
    for (int64_t i = 0; i < length; i++)
        source[i] = -b[i];
    sweep(c, (struct sweep){.b = b, .even = source});
    for (int64_t i = 0; i < length; i++)
        source[i] = -source[i];
}

void coarse_ahat(struct coarse *c, const vreal *z, vreal *out, vreal *room)
{
    solve_even(c, z, room);
    memcpy(out, z, (size_t)(c->aggregates->even * c->size) * sizeof *z);
    sweep(c, (struct sweep){.y = room, .even = out});
}

void coarse_solution(struct coarse *c, const vreal *b, const vreal *z, vreal *x)
{
    solve_even(c, z, x);
    sweep(c, (struct sweep){.y = x, .b = b, .x = x});
}

void coarse_hops_adjoint(struct coarse *c, const vreal *z, vreal *out, vreal *room)
{
    const int64_t length = c->aggregates->even * c->size;
    for (int64_t i = 0; i < length; i++) {
        out[i] = -gamma5(z[i]);
        room[i] = (vreal){0};
    }
    sweep(c, (struct sweep){.y = out, .even = room});
    solve_even(c, room, out);
    for (int64_t i = 0; i < length; i++)
        out[i] = gamma5(out[i]);
}
