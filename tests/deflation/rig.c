#include "tests/deflation/rig.h"

#include "kernels/deflation/basis.h"
#include "kernels/deflation/galerkin.h"

#include <math.h>
#include <stdlib.h>

struct rig *rig_open(struct stage *stage, shape block, shape aggregate, int vectors)
{
    const struct geometry *g = &stage->geometry;
    struct rig *r = calloc(1, sizeof *r);
    if (!r)
        abort();
    r->stage = stage;
    r->schwarz = (struct sap_parameters){block, 4, 2};
    r->sap = sap_create(&stage->background, &r->schwarz, &stage->why);
    assert_true(fields32_allocate(&r->fields, g, sap_packets(r->sap), vectors + 1));
    assert_true(aggregates_build(&r->aggregates, g, aggregate, r->sap));
    assert_true(subspace_build(&r->subspace, &r->aggregates, vectors));
    assert_true(coarse_build(&r->coarse, &r->subspace) && coarse_connect(&r->coarse, &stage->why));
    for (int k = 0; k < vectors; k++)
        basis_noise(&r->subspace, k, fields32_at(&r->fields, k));

    r->basis = field_allocate(vectors * g->volume, sizeof *r->basis);
    r->twin = (struct reference_subspace){&stage->background, aggregate, vectors, r->basis};
    r->length = reference_coarse_length(&r->twin);
    for (int k = 0; k < RIG_FIELDS; k++) {
        r->tuned[k] = field_allocate(r->aggregates.count * r->subspace.size, sizeof(vreal));
        r->plain[k] = field_allocate(r->length, sizeof(double complex));
    }
    for (int64_t i = 0; i < r->length; i++)
        r->plain[0][i] = stage->eta[i / 12].c[i % 4][i / 4 % 3];
    return r;
}

void rig_close(struct rig *r)
{
    for (int k = 0; k < RIG_FIELDS; k++) {
        free(r->tuned[k]);
        free(r->plain[k]);
    }
    free(r->basis);
    coarse_release(&r->coarse);
    subspace_release(&r->subspace);
    aggregates_release(&r->aggregates);
    free(r->fields.storage);
    sap_destroy(r->sap);
    stage_close(r->stage);
    free(r);
}

void rig_adopt_fields(struct rig *r, double kappa)
{
    const struct aggregates *all = &r->aggregates;
    vreal *room = field_allocate(basis_room(&r->subspace), sizeof *room);
    basis_from_fields(&r->subspace, &r->fields, room);
    free(room);
    for (int k = 0; k < r->twin.vectors; k++)
        for (int64_t i = 0; i < all->count * all->packets; i++) {
            const packet p = subspace_packet(&r->subspace, i / all->packets, k, i % all->packets);
            packets_export(&p, 1, all->site + i * SITES, r->basis + k * all->geometry->volume);
        }

    struct galerkin *galerkin =
        galerkin_create(&r->stage->background, &r->subspace, kappa, &r->stage->why);
    galerkin_project(galerkin, &r->coarse);
    galerkin_destroy(galerkin);
}

void rig_import(const struct rig *r, const double complex *plain, vreal *tuned)
{
    const int64_t n = 2L * r->twin.vectors;
    for (int64_t a = 0; a < r->aggregates.count; a++)
        for (int64_t j = 0; j < n; j++)
            ((float complex *)(tuned + a * r->subspace.size))[j] =
                (float complex)plain[r->aggregates.place[a] * n + j];
}

double rig_deviation(const struct rig *r, const vreal *tuned, const double complex *plain,
                     int64_t count)
{
    const int64_t n = 2L * r->twin.vectors;
    double sums[2] = {0};
    for (int64_t a = 0; a < count; a++)
        for (int64_t j = 0; j < (int64_t)PAIRS * r->subspace.size; j++) {
            const double complex truth = j < n ? plain[r->aggregates.place[a] * n + j] : 0;
            const float complex value = ((const float complex *)(tuned + a * r->subspace.size))[j];
            sums[0] += pow(cabs(value - truth), 2);
            sums[1] += pow(cabs(truth), 2);
        }
    geometry_sum(&r->stage->geometry, sums, 2);
    return sqrt(sums[0] / sums[1]);
}
