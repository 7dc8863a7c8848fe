/* The O(a) term: against the reference, the symmetries, and a field whose term is known. */
#include "tests/kernels/stage.h"

#include "kernels/dirac.h"
#include "kernels/random.h"
#include "kernels/reference/algebra.h"
#include "kernels/replica.h"

#include <math.h>
#include <string.h>

static const double kappa = 0.13, csw = 1.769;

static struct stage *open_with(shape local, shape grid)
{
    struct stage *s = stage_open((struct setting){shape_times(local, grid), grid, true, 3});
    stage_improve(s, csw);
    return s;
}

static struct stage *open_on_first_grid(void)
{
    shape grid;
    grid_number(0, &grid);
    return open_with((shape){{4, 4, 4, 4}}, grid);
}

static void the_operators_match_the_reference(void **state)
{
    (void)state;
    shape grid;
    for (int k = 0; grid_number(k, &grid); k++) {
        struct stage *s = open_with(k % 2 ? (shape){{2, 6, 2, 4}} : (shape){{4, 2, 4, 2}}, grid);
        s->u[1].c[0][0] += 1e-6; /* a file's links are unitary only so far */
        stage_improve(s, csw);
        for (enum operation o = APPLY_D; o <= APPLY_DHAT; o++) {
            assert_true((o == APPLY_D ? reference_dirac : reference_dhat)(
                &s->background, kappa, s->eta, s->field[1], &s->why));
            tuned(s, 64, o, kappa, s->eta, s->field[0]);
            assert_below(deviation(s, s->field[0], s->field[1]), 1e-14);
            tuned(s, 32, o, kappa, s->eta, s->field[0]);
            assert_below(deviation(s, s->field[0], s->field[1]), 1e-6);
        }
        stage_close(s);
    }
}

static void msap_matches_the_reference(void **state)
{
    (void)state;
    struct stage *s = open_on_first_grid();
    const struct sap_parameters p = {{{2, 2, 2, 2}}, 3, 2};
    tuned_msap(s, &p, kappa, s->eta, s->field[0], s->field[1]);
    assert_true(reference_msap(&s->background, kappa, &p, s->eta, s->field[2], &s->why));
    assert_below(deviation(s, s->field[0], s->field[2]), 1e-5);
    assert_true(reference_dirac(&s->background, kappa, s->field[0], s->field[2], &s->why));
    assert_below(deviation(s, s->field[1], s->field[2]), 1e-5);
    stage_close(s);
}

/* (a, gamma_5 b) */
static double complex gamma5_product(const struct stage *s, const spinor *a, const spinor *b)
{
    double complex sum = 0;
    for (int64_t x = 0; x < s->geometry.volume; x++)
        for (int k = 0; k < 12; k++)
            sum += (k < 6 ? 1 : -1) * conj(a[x].c[k / 3][k % 3]) * b[x].c[k / 3][k % 3];
    geometry_sum(&s->geometry, (double *)&sum, 2);
    return sum;
}

static void gamma5_d_is_hermitian(void **state)
{
    (void)state;
    struct stage *s = open_on_first_grid();
    spinor *a = s->eta, *b = s->field[0], *d_a = s->field[1], *d_b = s->field[2];
    random_spinors(&s->geometry, 99, b);
    for (enum operation o = APPLY_D; o <= APPLY_DHAT; o++) {
        tuned(s, 64, o, kappa, a, d_a);
        tuned(s, 64, o, kappa, b, d_b);
        assert_below(cabs(gamma5_product(s, a, d_b) / gamma5_product(s, d_a, b) - 1), 1e-11);
    }
    stage_close(s);
}

static void dhat_is_gauge_covariant(void **state)
{
    (void)state;
    struct stage *s = open_on_first_grid();
    const struct geometry *g = &s->geometry;
    tuned(s, 64, APPLY_DHAT, kappa, s->eta, s->field[0]);

    assert_true(replica_disguise(g, g->lattice, 7, false, s->u, &s->why));
    for (int64_t x = 0; x < g->volume; x++) {
        const su3 r = random_rotation_at(7, shape_index(g->lattice, geometry_global_site(g, x)));
        s->eta[x] = su3_times_spinor(&r, &s->eta[x]);
        s->field[0][x] = su3_times_spinor(&r, &s->field[0][x]);
    }
    stage_improve(s, csw);
    tuned(s, 64, APPLY_DHAT, kappa, s->eta, s->field[1]);
    assert_below(deviation(s, s->field[1], s->field[0]), 1e-13);
    stage_close(s);
}

static const int charge[3] = {1, 1, -2};

/* U(x, nu) = exp(i theta charge x_mu) has the plaquette exp(i theta charge) in this plane, and 1 in
 * the others. Returns theta. */
static double make_constant_field(struct stage *s, int mu, int nu)
{
    const struct geometry *g = &s->geometry;
    const double theta = 2 * M_PI / g->lattice.n[mu];
    plain_unit_links(g, s->u);
    for (int64_t x = 0; x < g->volume; x++)
        for (int c = 0; c < 3; c++)
            s->u[DIMENSIONS * x + nu].c[c][c] =
                cexp(I * theta * charge[c] * geometry_global_site(g, x).n[mu]);
    return theta;
}

/* There F_mu,nu = i sin(theta charge), and the term is -(csw/2) gamma_mu gamma_nu F_mu,nu. */
static void a_constant_abelian_field_has_its_exact_term(void **state)
{
    (void)state;
    shape grid;
    grid_number(0, &grid);
    for (int plane = 0; plane < 12; plane++) {
        const int mu = plane / 3, nu = (mu + 1 + plane % 3) % DIMENSIONS;
        shape local = {{2, 2, 2, 2}};
        local.n[mu] = 6;
        struct stage *s = stage_open((struct setting){shape_times(local, grid), grid, false, 3});
        const double theta = make_constant_field(s, mu, nu);
        spinor *expected = s->field[0];
        tuned(s, 64, APPLY_D, kappa, s->eta, expected);
        for (int64_t x = 0; x < s->geometry.volume; x++) {
            const spinor once = gamma_times(nu, &s->eta[x]), twice = gamma_times(mu, &once);
            for (int k = 0; k < 12; k++)
                expected[x].c[k / 3][k % 3] -=
                    csw / 2 * I * sin(theta * charge[k % 3]) * twice.c[k / 3][k % 3];
        }
        stage_improve(s, csw);
        tuned(s, 64, APPLY_D, kappa, s->eta, s->field[1]);
        assert_below(deviation(s, s->field[1], expected), 1e-14);
        assert_true(reference_dirac(&s->background, kappa, s->eta, s->field[1], &s->why));
        assert_below(deviation(s, s->field[1], expected), 1e-14);
        stage_close(s);
    }
}

/* That term has the eigenvalue -(csw/2) sin(theta), which 4 + m0 = 4 can cancel. */
static void a_singular_block_is_refused(void **state)
{
    (void)state;
    shape grid;
    grid_number(0, &grid);
    struct stage *s = open_with((shape){{4, 4, 4, 4}}, grid);
    stage_improve(s, 8 / sin(make_constant_field(s, 0, 3)));
    struct dirac64 *d = dirac64_create(&s->background, &s->why);
    assert_false(dirac64_set_kappa(d, 0.125, &s->why));
    assert_non_null(strstr(s->why.message, "csw"));
    assert_non_null(strstr(s->why.message, "kappa 0.125"));
    assert_false(dirac64_set_kappa(d, 0.125 + 1e-9, &s->why));
    assert_true(dirac64_set_kappa(d, 0.13, &s->why)); /* indefinite, but regular */
    dirac64_destroy(d);

    tuned(s, 64, APPLY_DHAT, 0.13, s->eta, s->field[0]);
    assert_true(reference_dhat(&s->background, 0.13, s->eta, s->field[1], &s->why));
    assert_below(deviation(s, s->field[0], s->field[1]), 1e-12);
    stage_close(s);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_operators_match_the_reference),
        cmocka_unit_test(msap_matches_the_reference),
        cmocka_unit_test(gamma5_d_is_hermitian),
        cmocka_unit_test(dhat_is_gauge_covariant),
        cmocka_unit_test(a_constant_abelian_field_has_its_exact_term),
        cmocka_unit_test(a_singular_block_is_refused),
    };
    return RUN_WITH_MPI(tests);
}
