/* The tables, the memory and the mass of the coarse operator. */
#include "kernels/deflation/coarse.h"

#include <stdlib.h>
#include <string.h>

static bool on_surface(const struct aggregates *all, int64_t a)
{
    for (int d = 0; d < DIRECTIONS; d++)
        if (aggregate_beside(all, a, d) == ELSEWHERE)
            return true;
    return false;
}

/* Half of the interior, the surface, the other half: each exchange has something to hide behind.
 * Counts the hops to each other rank. */
static void list_stars(struct coarse *c, int64_t leaving[DIRECTIONS])
{
    const struct aggregates *all = c->aggregates;
    int64_t surface = 0;
    for (int64_t a = all->even; a < all->count; a++)
        surface += on_surface(all, a);
    c->surface_begin = c->surface_end = (c->odd - surface) / 2;

    for (int64_t a = all->even, inner = 0; a < all->count; a++) {
        const bool outer = on_surface(all, a);
        const int64_t place =
            outer ? c->surface_end : inner + (inner < c->surface_begin ? 0 : surface);
        c->surface_end += outer;
        inner += !outer;

        c->stars[place].aggregate = a;
        for (int d = 0; d < DIRECTIONS; d++) {
            const int64_t next = aggregate_beside(all, a, d);
            c->stars[place].hops[d] =
                (struct coarse_hop){next == ELSEWHERE ? leaving[d]++ : next, next == ELSEWHERE};
        }
    }
}

bool coarse_connect(struct coarse *c, struct failure *why)
{
    const struct aggregates *all = c->aggregates;
    int64_t leaving[DIRECTIONS] = {0};
    list_stars(c, leaving);

    struct halo_sizes to_odd, to_even;
    const int64_t bytes = (int64_t)c->size * VECTOR_BYTES;
    for (int d = 0; d < DIRECTIONS; d++) {
        for (int64_t a = 0; a < all->even; a++)
            if (aggregate_beside(all, a, d) == ELSEWHERE)
                c->face[d][c->face_count[d]++] = a;
        to_odd.outgoing[d] = to_even.incoming[d ^ 1] = c->face_count[d] * bytes;
        to_even.outgoing[d] = to_odd.incoming[d ^ 1] = leaving[d] * bytes;
    }
    const bool first = halo_build(&c->to_odd, all->geometry, &to_odd);
    const bool second = halo_build(&c->to_even, all->geometry, &to_even);
    if (!ranks_allocated(all->geometry->comm, first && second, "the coarse halos", why))
        return false;
    halo_share(&c->to_odd);
    halo_share(&c->to_even);
    return true;
}

bool coarse_build(struct coarse *c, const struct subspace *s)
{
    const struct aggregates *all = s->aggregates;
    *c = (struct coarse){
        .aggregates = all, .size = s->size, .vectors = s->vectors, .odd = all->count - all->even};
    bool ok = true;
    for (int d = 0; d < DIRECTIONS; d++) {
        if (aggregates_hop(all, d))
            c->directions[c->links++] = d;
        c->face[d] = calloc((size_t)(all->count / all->board.n[d / 2]), sizeof *c->face[d]);
        ok = ok && c->face[d];
    }

    /* Prefetches run up to a star beyond the last. */
    const int64_t tiles = (int64_t)c->size * c->size;
    c->stars = calloc((size_t)c->odd + 1, sizeof *c->stars);
    c->diagonal = field_allocate(all->count * tiles * PAIRS, sizeof(vreal));
    c->even_inverse = field_allocate((all->even + 1) * tiles, sizeof(tile));
    c->odd_matrices = field_allocate((c->odd + 1) * (c->links + 1) * tiles + 1, sizeof(tile));
    c->full = field_allocate(tiles * PAIRS, sizeof(vreal));
    return ok && c->stars && c->diagonal && c->even_inverse && c->odd_matrices && c->full;
}

void coarse_release(struct coarse *c)
{
    halo_release(&c->to_odd);
    halo_release(&c->to_even);
    for (int d = 0; d < DIRECTIONS; d++)
        free(c->face[d]);
    free(c->stars);
    free(c->diagonal);
    free(c->even_inverse);
    free(c->odd_matrices);
    free(c->full);
    *c = (struct coarse){0};
}

static void invert_diagonal(const struct coarse *c, int64_t a, real shift, tile *inverse)
{
    const int64_t order = (int64_t)PAIRS * c->size, length = order * c->size;
    memcpy(c->full, c->diagonal + a * length, (size_t)length * sizeof(vreal));
    for (int64_t j = 0; j < order; j++)
        ((real *)c->full)[2 * (j * order + j)] += j < 2L * c->vectors ? shift : 1;
    matrix_invert(c->size, c->full);
    matrix_compact(c->size, c->full, inverse);
}

void coarse_set_kappa(struct coarse *c, double kappa)
{
    const struct aggregates *all = c->aggregates;
    const real shift = (real)(1 / (2 * kappa) - 1 / (2 * c->kappa));
    for (int64_t a = 0; a < all->even; a++)
        invert_diagonal(c, a, shift, c->even_inverse + a * c->size * c->size);
    for (int64_t i = 0; i < c->odd; i++)
        invert_diagonal(c, c->stars[i].aggregate, shift, coarse_matrix(c, i, c->links));

    const int64_t n = 2L * c->vectors;
    meter_work(all->geometry->meter, WORK_DEFLATION, all->count * 8 * n * n * n,
               all->count * 12 * n * n);
}
