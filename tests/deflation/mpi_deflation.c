/* The parts of the deflated solver against their plain twins, and the whole against the reference.
 */
#include "kernels/deflation/basis.h"
#include "solvers/deflation/gmres.h"
#include "solvers/solver.h"
#include "tests/deflation/rig.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const shape one_rank = {{1, 1, 1, 1}};

static int ranks(void)
{
    int count = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &count);
    return count;
}

/* In a split direction, a rank holds `across` sites, or twice that on an odd number of ranks. */
struct scene {
    shape lattice, block, aggregate;
    int across, vectors;
    double csw;
};

static const struct scene scenes[] = {
    {{{4, 4, 4, 4}}, {{2, 2, 2, 2}}, {{2, 2, 2, 2}}, 2, 3, 0},   /* down to one per rank */
    {{{8, 4, 6, 4}}, {{4, 2, 6, 2}}, {{2, 4, 6, 2}}, 4, 2, 1.3}, /* not the blocks; closed */
    {{{8, 8, 4, 4}}, {{4, 4, 2, 2}}, {{4, 4, 2, 4}}, 4, 5, 0},   /* two groups, with padding */
    {{{12, 4, 4, 4}}, {{2, 2, 2, 2}}, {{2, 2, 2, 2}}, 6, 1, 0},  /* an odd number per rank */
};
enum { SCENES = sizeof scenes / sizeof *scenes };

/* The scene on its k-th grid; NULL where there is none, or where the test would take long. */
static struct rig *open_scene(int number, int k)
{
    struct scene s = scenes[number];
    shape grid;
    if (!grid_number(k, &grid) || (number > 0 && (ranks() == 16 || (ranks() > 1 && k != number))))
        return NULL;
    for (int mu = 0; mu < DIMENSIONS; mu++)
        if (grid.n[mu] > 1) {
            const int across = s.across > s.block.n[mu] ? s.across : s.block.n[mu];
            s.lattice.n[mu] = across * grid.n[mu] * (1 + grid.n[mu] % 2);
        }
    struct stage *stage = stage_open((struct setting){s.lattice, grid, number % 2, 5 + number});
    stage->geometry.transport.shared = k % 2 == 0;
    if (s.csw != 0)
        stage_improve(stage, s.csw);
    return rig_open(stage, s.block, s.aggregate, s.vectors);
}

static void in_all_scenes(void (*check)(struct rig *r))
{
    for (int i = 0; i < SCENES * DIMENSIONS; i++) {
        struct rig *r = open_scene(i / DIMENSIONS, i % DIMENSIONS);
        if (r) {
            check(r);
            rig_close(r);
        }
    }
}

/* P^+ P = 1, up to the rounding to 8 bits. */
static void assert_orthonormal(struct rig *r)
{
    reference_prolong(&r->twin, r->plain[0], r->stage->field[0]);
    reference_restrict(&r->twin, r->stage->field[0], r->plain[1]);
    rig_import(r, r->plain[1], r->tuned[1]);
    assert_below(rig_deviation(r, r->tuned[1], r->plain[0], r->aggregates.count), 1e-2);
}

static void check_projections(struct rig *r)
{
    struct stage *s = r->stage;
    packet *fine = fields32_at(&r->fields, r->twin.vectors);
    rig_adopt_fields(r, 0.1);
    assert_orthonormal(r);

    sap_import(r->sap, s->eta, fine);
    subspace_restrict(&r->subspace, fine, r->tuned[0]);
    reference_restrict(&r->twin, s->eta, r->plain[1]);
    assert_below(rig_deviation(r, r->tuned[0], r->plain[1], r->aggregates.count), 1e-6);

    subspace_prolong(&r->subspace, r->tuned[0], fine);
    sap_export(r->sap, fine, s->field[0]);
    reference_prolong(&r->twin, r->plain[1], s->field[1]);
    assert_below(deviation(s, s->field[0], s->field[1]), 1e-6);

    /* The fields lie in their subspace. */
    sap_export(r->sap, fields32_at(&r->fields, r->twin.vectors - 1), s->field[0]);
    reference_restrict(&r->twin, s->field[0], r->plain[1]);
    reference_prolong(&r->twin, r->plain[1], s->field[1]);
    assert_below(deviation(s, s->field[1], s->field[0]), 2e-2);
}

static void projections_match_their_twins(void **state)
{
    (void)state;
    in_all_scenes(check_projections);
}

static void useless_fields_are_replaced(void **state)
{
    (void)state;
    struct stage *s = stage_open((struct setting){{{4, 2, 2, 2}}, one_rank, false, 1});
    struct rig *r = rig_open(s, (shape){{2, 2, 2, 2}}, (shape){{2, 2, 2, 2}}, MAX_VECTORS);
    const size_t bytes = (size_t)r->fields.packets * sizeof(packet);
    memset(fields32_at(&r->fields, 0), 0, bytes);
    memset(fields32_at(&r->fields, 1), 0xff, bytes); /* NaN */
    for (int k = 3; k < MAX_VECTORS; k++)
        basis_noise(&r->subspace, 2, fields32_at(&r->fields, k));
    rig_adopt_fields(r, 0.1);
    assert_orthonormal(r);
    rig_close(r);
}

/* Smooth fields give the links their full weight. */
static void adopt_smoothed_fields(struct rig *r, double kappa)
{
    packet *spare = fields32_at(&r->fields, r->twin.vectors), *d_psi = sap_new_field(r->sap);
    assert_true(sap_set_kappa(r->sap, 0.2, &r->stage->why));
    for (int k = 0; k < r->twin.vectors; k++) {
        sap_apply(r->sap, fields32_at(&r->fields, k), spare, d_psi);
        sap_apply(r->sap, spare, fields32_at(&r->fields, k), d_psi);
    }
    free(d_psi);
    rig_adopt_fields(r, kappa);
}

static void check_coarse_operator(struct rig *r)
{
    const double kappa = 0.2;
    const int64_t even = r->aggregates.even;
    adopt_smoothed_fields(r, 0.21);
    coarse_set_kappa(&r->coarse, kappa);

    /* The hops alone, lest the 1 in Ahat hide their errors. */
    rig_import(r, r->plain[0], r->tuned[0]);
    coarse_ahat(&r->coarse, r->tuned[0], r->tuned[1], r->tuned[2]);
    assert_true(reference_coarse_ahat(&r->twin, kappa, r->plain[0], r->plain[1], &r->stage->why));
    for (int64_t i = 0; i < r->length; i++)
        r->plain[1][i] -= r->plain[0][i];
    for (int64_t i = 0; i < even * r->subspace.size; i++)
        r->tuned[1][i] -= r->tuned[0][i];
    assert_below(rig_deviation(r, r->tuned[1], r->plain[1], even), 1.5e-2);

    /* The solver recovers x from A x, whatever fields deflate it. */
    struct modes modes;
    struct gmres *gmres = calloc(1, sizeof *gmres);
    assert_true(modes_build(&modes, &r->coarse) && gmres_build(gmres, &r->coarse, &modes));
    for (int k = 0; k < r->twin.vectors; k++) {
        subspace_restrict(&r->subspace, fields32_at(&r->fields, k), r->tuned[1]);
        memcpy(coarse_field(&gmres->v, k), r->tuned[1], (size_t)gmres->v.length * sizeof(vreal));
    }
    modes_take(&modes, &gmres->v);
    modes_prepare(&modes, &r->coarse, &gmres->work);
    assert_true(reference_coarse(&r->twin, kappa, r->plain[0], r->plain[1], &r->stage->why));
    rig_import(r, r->plain[1], r->tuned[1]);
    const int64_t sums = r->stage->meter.reductions;
    const int iterations = gmres_solve(gmres, r->tuned[1], 1e-4, r->tuned[2]);
    assert_in_range(r->stage->meter.reductions - sums - iterations, 1, 2); /* one per cycle */
    assert_below(rig_deviation(r, r->tuned[2], r->plain[0], r->aggregates.count), 1e-2);
    gmres_release(gmres);
    free(gmres);
    modes_release(&modes);
}

static void the_coarse_operator_and_its_solver_match_the_twin(void **state)
{
    (void)state;
    in_all_scenes(check_coarse_operator);
}

static void check_guess(struct rig *r)
{
    const double kappa = 0.13;
    struct stage *s = r->stage;
    spinor *guess = s->field[0], *residue = s->field[1], *truth = s->field[2];
    packet *psi = fields32_at(&r->fields, 0), *eta = fields32_at(&r->fields, 1);
    packet *d_psi = sap_new_field(r->sap);
    struct sap *sap = r->sap;
    sap_export(sap, psi, guess);
    sap_import(sap, s->eta, eta);
    assert_true(sap_set_kappa(sap, kappa, &s->why));
    sap_improve(sap, eta, psi, d_psi);

    assert_true(reference_dirac(&s->background, kappa, guess, residue, &s->why));
    for (int64_t i = 0; i < 12 * s->geometry.volume; i++)
        residue[i / 12].c[i % 4][i / 4 % 3] =
            s->eta[i / 12].c[i % 4][i / 4 % 3] - residue[i / 12].c[i % 4][i / 4 % 3];
    assert_true(reference_msap(&s->background, kappa, &r->schwarz, residue, truth, &s->why));
    for (int64_t i = 0; i < 12 * s->geometry.volume; i++)
        truth[i / 12].c[i % 4][i / 4 % 3] += guess[i / 12].c[i % 4][i / 4 % 3];
    sap_export(sap, psi, guess);
    assert_below(deviation(s, guess, truth), 1e-5);

    assert_true(reference_dirac(&s->background, kappa, guess, truth, &s->why));
    sap_export(sap, d_psi, residue);
    assert_below(deviation(s, residue, truth), 1e-5);
    free(d_psi);
}

static void msap_improves_a_guess(void **state)
{
    (void)state;
    in_all_scenes(check_guess);
}

/* Leaves the solution in the stage's first field. */
static struct outcome solve(struct stage *s, double kappa, int max_iterations)
{
    const shape two = {{2, 2, 2, 2}};
    const struct solver_parameters p = {KERNEL_DFL, {two, 4, 2}, 16, {4, two, 1, 0.1}};
    struct solver *solver = solver_create(&s->background, &p, &s->why);
    assert_true(solver_deflate(solver, &s->background, kappa, &s->why));
    assert_true(solver_load(solver, kappa, s->eta, &s->why));
    const struct outcome outcome =
        solver_run(solver, &(struct stopping){1e-9, max_iterations, NULL});
    solver_store(solver, s->field[0]);
    solver_destroy(solver);
    return outcome;
}

static struct setting small_lattice(void)
{
    shape grid;
    grid_number(0, &grid);
    return (struct setting){{{ranks() == 3 ? 12 : 4, 4, 4, 4}}, grid, false, 3};
}

/* An unfinished solution shows the preconditioner, and so the subspace. */
static void the_grid_changes_nothing_but_rounding(void **state)
{
    (void)state;
    struct setting setting = small_lattice();
    struct stage *part = stage_open(setting);
    setting.grid = one_rank;
    struct stage *whole = stage_open(setting);
    whole->geometry.transport.split = ranks() == 1 ? ALL_DIMENSIONS : 0;
    solve(part, 0.22, 1);
    solve(whole, 0.22, 1);
    assert_below(deviation_from_whole(part, part->field[0], whole->field[0]), 3e-3);

    double residual = NAN;
    assert_true(solve(part, 0.2, 30).converged);
    assert_true(reference_residual(&part->background, 0.2, part->eta, part->field[0], &residual,
                                   &part->why));
    assert_below(residual, 1e-9);
    stage_close(whole);
    stage_close(part);
}

/* At kappa 1/8 the periodic unit field has exact zero modes; 0.6 is far beyond critical. */
static void hopeless_solves_stay_finite(void **state)
{
    (void)state;
    struct stage *s = stage_open((struct setting){{{4, 4, 4, 4}}, one_rank, false, 3});
    for (int unit = 0; ranks() == 1 && unit <= 1; unit++) {
        if (unit)
            plain_unit_links(&s->geometry, s->u);
        const struct outcome outcome = solve(s, unit ? 0.125 : 0.6, 20);
        assert_false(outcome.converged);
        assert_true(isfinite(outcome.residual) && isfinite(plain_norm(&s->geometry, s->field[0])));
    }
    s->u[5].c[1][1] = NAN;
    assert_false(solve(s, 0.12, 100000).converged);
    stage_close(s);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(projections_match_their_twins),
        cmocka_unit_test(useless_fields_are_replaced),
        cmocka_unit_test(the_coarse_operator_and_its_solver_match_the_twin),
        cmocka_unit_test(msap_improves_a_guess),
        cmocka_unit_test(the_grid_changes_nothing_but_rounding),
        cmocka_unit_test(hopeless_solves_stay_finite),
    };
    return RUN_WITH_MPI(tests);
}
