/* The Schwarz preconditioner against eq. (3.2), the reference and other process grids. */
#include "tests/kernels/stage.h"

#include "kernels/reference/algebra.h"

#include <math.h>
#include <string.h>

static const double kappa = 0.15;

/* At least so many blocks on each rank, and an even number in all. */
static shape lattice_of(shape block, shape blocks, shape grid)
{
    for (int mu = 0; mu < DIMENSIONS; mu++)
        blocks.n[mu] += blocks.n[mu] * grid.n[mu] % 2;
    return shape_times(shape_times(block, blocks), grid);
}

static void compare_with_reference(struct stage *s, const struct sap_parameters *p)
{
    spinor *psi = s->field[0], *d_psi = s->field[1], *expected = s->field[2];
    tuned_msap(s, p, kappa, s->eta, psi, d_psi);
    assert_true(reference_msap(&s->background, kappa, p, s->eta, expected, &s->why));
    assert_below(deviation(s, psi, expected), 2e-6);
    assert_true(reference_dirac(&s->background, kappa, psi, expected, &s->why));
    assert_below(deviation(s, d_psi, expected), 2e-6);
}

static void try_blocks(shape block, shape blocks, int grids)
{
    shape grid;
    for (int k = 0; k < grids && grid_number(k, &grid); k++) {
        struct stage *s =
            stage_open((struct setting){lattice_of(block, blocks, grid), grid, true, 3});
        compare_with_reference(s, &(struct sap_parameters){block, 2 + k % 2, 2 - k / 3});
        stage_close(s);
    }
}

static void the_papers_blocks_equal_the_reference(void **state)
{
    (void)state;
    try_blocks((shape){{8, 4, 4, 4}}, (shape){{1, 1, 1, 1}}, 1);
    try_blocks((shape){{6, 6, 4, 4}}, (shape){{1, 1, 1, 1}}, 1);
}

static void small_blocks_equal_the_reference(void **state)
{
    (void)state;
    try_blocks((shape){{2, 2, 2, 2}}, (shape){{2, 2, 2, 2}}, DIMENSIONS);
    try_blocks((shape){{2, 8, 2, 2}}, (shape){{1, 1, 1, 1}}, DIMENSIONS); /* folded twice */
    try_blocks((shape){{2, 6, 2, 4}}, (shape){{1, 1, 1, 1}}, DIMENSIONS);
}

static void odd_local_block_counts_equal_the_reference(void **state)
{
    (void)state;
    try_blocks((shape){{2, 2, 2, 2}}, (shape){{3, 1, 3, 1}}, DIMENSIONS);
    try_blocks((shape){{2, 2, 4, 2}}, (shape){{1, 3, 1, 3}}, DIMENSIONS);
}

static void a_block_may_span_a_direction(void **state)
{
    (void)state;
    shape grid;
    grid_number(0, &grid);
    grid = (shape){{1, (int)shape_volume(grid), 1, 1}};
    struct stage *s = stage_open((struct setting){{{6, 4 * grid.n[1], 2, 4}}, grid, true, 4});
    compare_with_reference(s, &(struct sap_parameters){{{6, 2, 2, 2}}, 4, 2});
    stage_close(s);
}

/* Most blocks first see a residue that is exactly 0, or too small to square. */
static void point_sources_give_finite_results(void **state)
{
    (void)state;
    const struct sap_parameters p = {{{2, 2, 2, 2}}, 4, 5};
    shape grid;
    grid_number(0, &grid);
    const shape lattice = lattice_of(p.block, (shape){{12, 1, 1, 1}}, grid);
    struct stage *s = stage_open((struct setting){lattice, grid, false, 6});
    plain_point_source(&s->geometry, 7, s->eta);
    compare_with_reference(s, &p);

    memset(s->eta, 0, (size_t)s->geometry.volume * sizeof *s->eta);
    tuned_msap(s, &p, kappa, s->eta, s->field[0], s->field[1]);
    assert_true(plain_norm(&s->geometry, s->field[0]) == 0);

    volatile float tiny = 1e-38F; /* the caller's denormals are left alone */
    assert_true(tiny / 16 > 0);
    stage_close(s);
}

/* Eq. (3.2) needs only D and the projectors on the two colours. */
static const double heavy_kappa = 0.07;
static const shape small_block = {{2, 2, 4, 2}};

static void apply_d(struct stage *s, const spinor *in, spinor *out)
{
    assert_true(reference_dirac(&s->background, heavy_kappa, in, out, &s->why));
}

/* psi += D_Omega^-1 (source - D psi) for the blocks Omega of a colour, to rounding, by Jacobi. */
static void solve_on_colour(struct stage *s, int colour, const spinor *source, spinor *psi)
{
    const struct geometry *g = &s->geometry;
    spinor *d_psi = s->field[4];
    for (int iteration = 0; iteration < 14; iteration++) {
        apply_d(s, psi, d_psi);
        for (int64_t x = 0; x < g->volume; x++)
            if (shape_parity(shape_divide(geometry_global_site(g, x), small_block)) == colour) {
                const spinor residue = spinor_combine(1, &source[x], -1, &d_psi[x]);
                psi[x] = spinor_combine(1, &psi[x], 2 * heavy_kappa, &residue);
            }
    }
}

static void exact_block_solves_give_equation_3_2(void **state)
{
    (void)state;
    shape grid;
    grid_number(0, &grid);
    const shape lattice = lattice_of(small_block, (shape){{1, 1, 1, 1}}, grid);
    struct stage *s = stage_open((struct setting){lattice, grid, true, 8});
    const size_t bytes = (size_t)s->geometry.volume * sizeof(spinor);
    spinor *sum = s->field[0], *term = s->field[1], *k_term = s->field[2], *work = s->field[3];

    memcpy(term, s->eta, bytes); /* (1 - D K)^nu eta */
    for (int ncy = 1; ncy <= 2; ncy++) {
        memset(k_term, 0, bytes); /* eq. (2.10) */
        solve_on_colour(s, 0, term, k_term);
        solve_on_colour(s, 1, term, k_term);
        apply_d(s, k_term, work);
        for (int64_t x = 0; x < s->geometry.volume; x++) {
            sum[x] = spinor_combine(1, &sum[x], 1, &k_term[x]);
            term[x] = spinor_combine(1, &term[x], -1, &work[x]);
        }
        tuned_msap(s, &(struct sap_parameters){small_block, 12, ncy}, heavy_kappa, s->eta, k_term,
                   work);
        assert_below(deviation(s, k_term, sum), 5e-7);
    }
    stage_close(s);
}

static void every_grid_gives_the_answer_of_one_rank(void **state)
{
    (void)state;
    const struct sap_parameters p = {{{4, 2, 2, 2}}, 4, 3};
    shape grid;
    for (int k = 0; grid_number(k, &grid); k++) {
        const shape lattice = lattice_of(p.block, (shape){{1, 1, 1, 1}}, grid);
        struct stage *whole = stage_open((struct setting){lattice, {{1, 1, 1, 1}}, true, 5});
        struct stage *s = stage_open((struct setting){lattice, grid, true, 5});
        tuned_msap(whole, &p, kappa, whole->eta, whole->field[0], whole->field[1]);
        tuned_msap(s, &p, kappa, s->eta, s->field[0], s->field[1]);
        assert_true(deviation_from_whole(s, s->field[0], whole->field[0]) == 0);
        stage_close(s);
        stage_close(whole);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_papers_blocks_equal_the_reference),
        cmocka_unit_test(small_blocks_equal_the_reference),
        cmocka_unit_test(odd_local_block_counts_equal_the_reference),
        cmocka_unit_test(a_block_may_span_a_direction),
        cmocka_unit_test(point_sources_give_finite_results),
        cmocka_unit_test(exact_block_solves_give_equation_3_2),
        cmocka_unit_test(every_grid_gives_the_answer_of_one_rank),
    };
    return RUN_WITH_MPI(tests);
}
