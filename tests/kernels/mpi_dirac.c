/* D and Dhat against physics, the reference and other process grids. */
#include "tests/kernels/stage.h"

#include "kernels/random.h"
#include "kernels/reference/algebra.h"
#include "kernels/reference/ghosts.h"

#include <math.h>

static const double kappa = 0.137;
static const shape one_rank = {{1, 1, 1, 1}};

/* Runs a test on every grid, for the reference (precision 0) and both tuned operators. */
static void on_every_grid(void (*test)(struct stage *, int precision, double tolerance))
{
    shape grid;
    for (int k = 0; grid_number(k, &grid); k++)
        for (int precision = 0; precision <= 64; precision += 32) {
            const shape lattice = shape_times((shape){{4, 2, 6, 4}}, grid);
            struct stage *s = stage_open((struct setting){lattice, grid, k % 2 == 0, 7});
            test(s, precision, precision == 32 ? 1e-6 : 1e-13);
            stage_close(s);
        }
}

static void apply_d(struct stage *s, int precision, const spinor *in, spinor *out)
{
    if (precision == 0)
        assert_true(reference_dirac(&s->background, kappa, in, out, &s->why));
    else
        tuned(s, precision, APPLY_D, kappa, in, out);
}

static void gamma_matrices_are_a_chiral_clifford_algebra(void **state)
{
    (void)state;
    for (int column = 0; column < 4; column++) {
        spinor e = {0};
        e.c[column][0] = 1;
        spinor five = e;
        for (int mu = DIMENSIONS - 1; mu >= 0; mu--) {
            five = gamma_times(mu, &five);
            for (int nu = 0; nu < DIMENSIONS; nu++) {
                const spinor a = gamma_times(mu, &e), b = gamma_times(nu, &e);
                const spinor ab = gamma_times(nu, &a), ba = gamma_times(mu, &b);
                for (int row = 0; row < 4; row++)
                    assert_true(ab.c[row][0] + ba.c[row][0] == 2 * (mu == nu && row == column));
            }
        }
        assert_true(five.c[column][0] == (column < 2 ? 1 : -1));
    }
}

/* On the unit field D = m0 + sum over mu of (1 - cos p_mu + i gamma_mu sin p_mu). */
static void plane_wave(struct stage *s, int precision, double tolerance)
{
    const struct geometry *g = &s->geometry;
    const double mode[DIMENSIONS] = {s->background.antiperiodic ? 1.5 : 1, 1, 2, -1};
    const spinor chi = {{{1, I, 2}, {-1, 0.5, 3 * I}, {0.25, -2, I}, {1 + I, -I, 0.75}}};

    double p[DIMENSIONS];
    spinor d_chi = spinor_combine(1 / (2 * kappa) - 4, &chi, 0, &chi);
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        p[mu] = 2 * M_PI * mode[mu] / g->lattice.n[mu];
        const spinor turned = gamma_times(mu, &chi);
        const spinor term = spinor_combine(1 - cos(p[mu]), &chi, I * sin(p[mu]), &turned);
        d_chi = spinor_combine(1, &d_chi, 1, &term);
    }

    plain_unit_links(g, s->u);
    for (int64_t i = 0; i < g->volume; i++) {
        const shape x = geometry_global_site(g, i);
        const double px = p[0] * x.n[0] + p[1] * x.n[1] + p[2] * x.n[2] + p[3] * x.n[3];
        s->eta[i] = spinor_combine(cexp(I * px), &chi, 0, &chi);
        s->field[0][i] = spinor_combine(cexp(I * px), &d_chi, 0, &chi);
    }
    apply_d(s, precision, s->eta, s->field[1]);
    assert_below(deviation(s, s->field[1], s->field[0]), tolerance);
}

static void plane_waves_are_eigenfields(void **state)
{
    (void)state;
    on_every_grid(plane_wave);
}

/* D[U'] (G psi) = G (D[U] psi) for U'(x, mu) = G(x) U(x, mu) G(x + mu)^+. */
static void gauge_transformation(struct stage *s, int precision, double tolerance)
{
    const struct geometry *g = &s->geometry;
    apply_d(s, precision, s->eta, s->field[0]);

    struct stage *other = stage_open((struct setting){g->lattice, g->grid, false, 99});
    struct ghosted rotation; /* the first link of each of its sites */
    assert_true(ghosted_fetch(&rotation, g, other->u, DIMENSIONS * sizeof(su3), &s->why));
    for (int64_t x = 0; x < g->volume; x++) {
        const su3 *here = &other->u[DIMENSIONS * x];
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            const su3 there = su3_adjoint(beside(&rotation, shape_site(g->local, x), mu, FORWARD));
            const su3 left = su3_product(here, &s->u[DIMENSIONS * x + mu]);
            s->u[DIMENSIONS * x + mu] = su3_product(&left, &there);
        }
        s->eta[x] = su3_times_spinor(here, &s->eta[x]);
        s->field[0][x] = su3_times_spinor(here, &s->field[0][x]);
    }
    ghosted_release(&rotation);
    stage_close(other);

    apply_d(s, precision, s->eta, s->field[1]);
    assert_below(deviation(s, s->field[1], s->field[0]), tolerance);
}

static void d_is_gauge_covariant(void **state)
{
    (void)state;
    on_every_grid(gauge_transformation);
}

/* (a, gamma_5 b) */
static double complex dot_gamma5(const struct geometry *g, const spinor *a, const spinor *b)
{
    double complex sum = 0;
    for (int64_t x = 0; x < g->volume; x++)
        for (int s = 0; s < 4; s++)
            for (int c = 0; c < 3; c++)
                sum += (s < 2 ? 1 : -1) * conj(a[x].c[s][c]) * b[x].c[s][c];
    double parts[2] = {creal(sum), cimag(sum)};
    geometry_sum(g, parts, 2);
    return parts[0] + I * parts[1];
}

static void hermiticity(struct stage *s, int precision, double tolerance)
{
    const struct geometry *g = &s->geometry;
    spinor *chi = s->field[0], *d_chi = s->field[1], *d_eta = s->field[2];
    random_spinors(g, 1234, chi);
    apply_d(s, precision, chi, d_chi);
    apply_d(s, precision, s->eta, d_eta);
    const double complex left = dot_gamma5(g, d_chi, s->eta), right = dot_gamma5(g, chi, d_eta);
    assert_below(cabs(left - right) / plain_norm(g, d_eta), 10 * tolerance);
    assert_true(cabs(left) > 1);
}

static void gamma5_d_is_hermitian(void **state)
{
    (void)state;
    on_every_grid(hermiticity);
}

static void compare_with_reference(struct setting setting)
{
    struct stage *s = stage_open(setting);
    for (enum operation op = APPLY_D; op <= APPLY_DHAT; op++) {
        assert_true((op == APPLY_D ? reference_dirac : reference_dhat)(
            &s->background, kappa, s->eta, s->field[0], &s->why));
        for (int precision = 32; precision <= 64; precision += 32) {
            s->geometry.transport.split =
                setting.seed >> 20 & ALL_DIMENSIONS; /* any order of work */
            s->geometry.transport.instant = setting.seed >> 24 & ALL_DIMENSIONS;
            tuned(s, precision, op, kappa, s->eta, s->field[1]);
            s->geometry.transport.split = 0;
            assert_below(deviation(s, s->field[1], s->field[0]), precision == 32 ? 1e-6 : 1e-14);
        }
    }
    stage_close(s);
}

/* Local lattices that fold singly, in pairs and both, with and without an interior. */
static void tuned_equals_reference_on_seeded_shapes(void **state)
{
    (void)state;
    static const int extents[] = {2, 4, 6, 8};
    uint32_t bits = 2003;
    shape grid;
    for (int k = 0; grid_number(k, &grid); k++)
        for (int trial = 0; trial < (shape_volume(grid) == 1 ? 24 : 3); trial++) {
            shape local;
            for (int mu = 0; mu < DIMENSIONS; mu++) {
                bits = bits * 1664525 + 1013904223;
                local.n[mu] = extents[bits >> 30];
            }
            compare_with_reference(
                (struct setting){shape_times(local, grid), grid, trial % 2, bits});
        }
}

static void tuned_equals_reference_on_extreme_shapes(void **state)
{
    (void)state;
    shape grid;
    grid_number(0, &grid);
    compare_with_reference(
        (struct setting){shape_times((shape){{2, 2, 2, 2}}, grid), grid, true, 1});
    compare_with_reference(
        (struct setting){shape_times((shape){{6, 6, 6, 6}}, grid), grid, true, 2});
}

/* Slices so large that the sweep takes them in three unequal strips. */
static void tuned_equals_reference_in_strips(void **state)
{
    (void)state;
    shape grid;
    grid_number(0, &grid);
    if (shape_volume(grid) <= 2)
        compare_with_reference(
            (struct setting){shape_times((shape){{4, 14, 28, 28}}, grid), grid, true, 3});
}

/* The bytes that the meter counts per site tell whether third rows are stored or rebuilt. */
static void third_rows_are_rebuilt_only_where_that_is_exact(void **state)
{
    (void)state;
    struct stage *s = stage_open((struct setting){{{8, 8, 8, 16}}, one_rank, true, 3});
    for (int unitary = 1; unitary >= 0; unitary--) {
        s->meter.bytes = 0;
        tuned(s, 64, APPLY_DHAT, kappa, s->eta, s->field[0]);
        assert_int_equal(s->meter.bytes / 2 / s->geometry.volume, unitary ? 624 : 768);
        assert_true(reference_dhat(&s->background, kappa, s->eta, s->field[1], &s->why));
        assert_below(deviation(s, s->field[0], s->field[1]), 1e-15);
        s->u[DIMENSIONS * 777 + 2].c[2][1] += 1e-11;
    }
    stage_close(s);
}

static void every_grid_gives_the_answer_of_one_rank(void **state)
{
    (void)state;
    shape grid;
    for (int k = 0; grid_number(k, &grid); k++) {
        const shape lattice = shape_times((shape){{4, 2, 2, 4}}, grid);
        struct stage *whole = stage_open((struct setting){lattice, one_rank, true, 5});
        struct stage *s = stage_open((struct setting){lattice, grid, true, 5});
        assert_true(
            reference_dhat(&whole->background, kappa, whole->eta, whole->field[0], &s->why));
        tuned(s, 64, APPLY_DHAT, kappa, s->eta, s->field[0]);
        assert_below(deviation_from_whole(s, s->field[0], whole->field[0]), 1e-14);
        stage_close(s);
        stage_close(whole);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gamma_matrices_are_a_chiral_clifford_algebra),
        cmocka_unit_test(plane_waves_are_eigenfields),
        cmocka_unit_test(d_is_gauge_covariant),
        cmocka_unit_test(gamma5_d_is_hermitian),
        cmocka_unit_test(tuned_equals_reference_on_seeded_shapes),
        cmocka_unit_test(tuned_equals_reference_on_extreme_shapes),
        cmocka_unit_test(tuned_equals_reference_in_strips),
        cmocka_unit_test(third_rows_are_rebuilt_only_where_that_is_exact),
        cmocka_unit_test(every_grid_gives_the_answer_of_one_rank),
    };
    return RUN_WITH_MPI(tests);
}
