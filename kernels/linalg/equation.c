#include "kernels/linalg/equation.h"

#define PRECISION 64
#include "kernels/dirac/operator.h"

#include <math.h>
#include <stdlib.h>

static void count_pass(const dirac *d, int64_t sites, int64_t flops, int64_t bytes)
{
    meter_work(d->geometry->meter, WORK_LINALG64, sites * flops, sites * bytes);
}

static double global_norm(const dirac *d, vreal norm2)
{
    double sum = lanes_sum(norm2);
    geometry_sum(d->geometry, &sum, 1);
    return sqrt(sum);
}

double equation_start(const struct equation *e)
{
    vreal norm2 = {0};
    for (int64_t i = 0; i < 2 * e->d->box.packets; i++) {
        e->psi[i] = (packet){0};
        e->rho[i] = e->eta[i];
        norm2 += packet_norm2(e->eta[i]);
    }
    count_pass(e->d, e->d->geometry->volume, FLOPS_NORM, 3L * SPINOR_BYTES);
    return global_norm(e->d, norm2);
}

double equation_residue(const struct equation *e)
{
    dirac64_apply(e->d, e->psi, e->rho);
    vreal norm2 = {0};
    for (int64_t i = 0; i < 2 * e->d->box.packets; i++) {
        e->rho[i] = packet_add(e->eta[i], -1, e->rho[i]);
        norm2 += packet_norm2(e->rho[i]);
    }
    count_pass(e->d, e->d->geometry->volume, FLOPS_ADD + FLOPS_NORM, 3L * SPINOR_BYTES);
    return global_norm(e->d, norm2);
}

double equation_even_residue(const struct equation *e)
{
    dirac64_apply(e->d, e->psi, e->rho);
    const struct diagonals *diagonals = &e->d->diagonals;
    const struct diagonal diagonal = diagonal_of_box(diagonals, 0, diagonals->storage != NULL);
    const int64_t n = e->d->box.packets;
    for (int64_t i = 0; i < n; i++) {
        const packet excess = packet_add(e->rho[n + i], -1, e->eta[n + i]);
        e->psi[n + i] = packet_add(e->psi[n + i], +1, diagonal_minus_solve(diagonal, i, excess));
    }
    count_pass(e->d, n * SITES, 2L * FLOPS_ADD + diagonal_flops(diagonals),
               4L * SPINOR_BYTES + diagonal_bytes(diagonals));
    return equation_residue(e);
}

/* A 32-bit packet has the same 12 vectors as a 64-bit one, with twice the sites in each. The map
 * holds the index of each site's first float. */
enum { VECTORS = 12, SITES32 = 2 * SITES, LANES32 = 2 * LANES };

int64_t *equation_map(const struct equation *e, const int64_t *sites32)
{
    const int64_t volume = e->d->geometry->volume;
    int64_t *by_plain_index = calloc((size_t)volume, sizeof *by_plain_index);
    int64_t *map = by_plain_index ? calloc((size_t)volume, sizeof *map) : NULL;
    for (int64_t i = 0; map && i < volume; i++)
        by_plain_index[sites32[i]] = i / SITES32 * VECTORS * LANES32 + 2 * (i % SITES32);
    for (int64_t i = 0; map && i < volume; i++)
        map[i] = by_plain_index[e->d->box.site[i]];
    free(by_plain_index);
    return map;
}

void equation_export_residue(const struct equation *e, const int64_t *map, enum extent extent,
                             double factor, struct packet32 *rho32)
{
    const int64_t volume = e->d->geometry->volume / 2 * extent;
    for (int64_t i = 0; i < volume; i++) {
        const double *from = (const double *)&e->rho[i / SITES] + 2 * (i % SITES);
        float *to = (float *)rho32 + map[i];
        FOR_EACH (v, VECTORS)
            FOR_EACH (spin, 2) {
                to[v * LANES32 + spin] = (float)(factor * from[v * LANES + spin]);
            }
    }
    count_pass(e->d, volume, FLOPS_SCALE, 3 * SPINOR_BYTES / 2);
}

void equation_correct(const struct equation *e, const int64_t *map, enum extent extent,
                      double factor, const struct packet32 *delta32)
{
    const int64_t volume = e->d->geometry->volume / 2 * extent;
    for (int64_t i = 0; i < volume; i++) {
        const float *from = (const float *)delta32 + map[i];
        double *to = (double *)&e->psi[i / SITES] + 2 * (i % SITES);
        FOR_EACH (v, VECTORS)
            FOR_EACH (spin, 2) {
                to[v * LANES + spin] += factor * from[v * LANES32 + spin];
            }
    }
    count_pass(e->d, volume, FLOPS_SCALE + FLOPS_ADD, 5 * SPINOR_BYTES / 2);
}
