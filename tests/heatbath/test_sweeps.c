/* The sweeps on one rank, against a plain overrelaxation and known values of the plaquette. */
#include "tests/common/unit.h"

#include "kernels/heatbath/heatbath.h"
#include "kernels/random.h"
#include "kernels/reference/reference.h"

#include <stdlib.h>

struct rig {
    struct meter meter;
    struct geometry g;
    struct heatbath *h;
    su3 *u, *v;
};

static void rig_create(struct rig *r, shape lattice)
{
    struct failure why;
    *r = (struct rig){0};
    r->g = geometry_make(MPI_COMM_SELF, lattice, (shape){{1, 1, 1, 1}}, &r->meter);
    r->h = heatbath_create(&r->g, &why);
    r->u = plain_new_links(&r->g, &why);
    r->v = plain_new_links(&r->g, &why);
    assert_true(r->h && r->u && r->v);
}

static void rig_destroy(struct rig *r)
{
    heatbath_destroy(r->h);
    free(r->u);
    free(r->v);
}

static su3 times(su3 a, su3 b)
{
    su3 c = {0};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            for (int k = 0; k < 3; k++)
                c.c[i][j] += a.c[i][k] * b.c[k][j];
    return c;
}

static su3 dagger(su3 a)
{
    su3 b;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            b.c[i][j] = conj(a.c[j][i]);
    return b;
}

static double distance(su3 a, su3 b)
{
    double sum = 0;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            sum += cabs(a.c[i][j] - b.c[i][j]);
    return sum;
}

/* The link that leaves x forward (way = 1) or backward (-1) in direction mu. Moves x along it. */
static su3 walk(shape lattice, const su3 *u, shape *x, int mu, int way)
{
    const shape from = *x;
    x->n[mu] = (x->n[mu] + way + lattice.n[mu]) % lattice.n[mu];
    return way > 0 ? u[4 * shape_index(lattice, from) + mu]
                   : dagger(u[4 * shape_index(lattice, *x) + mu]);
}

static su3 staple_sum(shape lattice, const su3 *u, shape x, int mu)
{
    su3 sum = {0};
    for (int nu = 0; nu < DIMENSIONS; nu++)
        for (int way = -1; way <= 1 && nu != mu; way += 2) {
            shape y = x;
            walk(lattice, u, &y, mu, 1);
            su3 staple = walk(lattice, u, &y, nu, way);
            staple = times(staple, walk(lattice, u, &y, mu, -1));
            staple = times(staple, walk(lattice, u, &y, nu, -way));
            for (int i = 0; i < 3; i++)
                for (int j = 0; j < 3; j++)
                    sum.c[i][j] += staple.c[i][j];
        }
    return sum;
}

static su3 reflected(su3 link, su3 staples)
{
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3;
        const su3 w = times(staples, link);
        const double complex p = w.c[i][i] + conj(w.c[j][j]);
        const double complex q = w.c[i][j] - conj(w.c[j][i]);
        const double norm = hypot(cabs(p), cabs(q));
        su3 v = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
        v.c[i][i] = p / norm;
        v.c[i][j] = q / norm;
        v.c[j][i] = -conj(q) / norm;
        v.c[j][j] = conj(p) / norm;
        link = times(link, dagger(times(v, v)));
    }
    return link;
}

static void plain_overrelax(shape lattice, su3 *u)
{
    for (int mu = 0; mu < DIMENSIONS; mu++)
        for (int parity = 0; parity < 2; parity++)
            for (int64_t i = 0; i < shape_volume(lattice); i++) {
                const shape x = shape_site(lattice, i);
                if (shape_parity(x) == parity)
                    u[4 * i + mu] = reflected(u[4 * i + mu], staple_sum(lattice, u, x, mu));
            }
}

static const shape lattices[] = {{{2, 2, 2, 2}},  {{4, 4, 4, 4}},  {{6, 6, 6, 6}},
                                 {{10, 4, 6, 8}}, {{2, 14, 2, 4}}, {{32, 2, 2, 2}}};
enum { LATTICES = sizeof lattices / sizeof *lattices };

TEST(overrelaxation_is_the_plain_one)
{
    for (int n = 0; n < LATTICES; n++) {
        struct rig r;
        rig_create(&r, lattices[n]);
        for (uint64_t update = 1; update <= 3; update++)
            heatbath_sweep(r.h, 5.9, 1, update);
        heatbath_export(r.h, r.u);
        heatbath_overrelax(r.h);
        heatbath_export(r.h, r.v);
        plain_overrelax(lattices[n], r.u);
        for (int64_t i = 0; i < 4 * r.g.volume; i++)
            assert_near(distance(r.u[i], r.v[i]), 0, 1e-4);
        rig_destroy(&r);
    }
}

TEST(plaquette_is_the_reference_and_is_conserved)
{
    for (int n = 0; n < LATTICES; n++) {
        struct rig r;
        struct failure why;
        rig_create(&r, lattices[n]);
        assert_near(heatbath_plaquette(r.h), 1, 0);

        double expected;
        random_links(&r.g, 5, r.u);
        assert_true(reference_plaquette(&r.g, r.u, &expected, &why));
        heatbath_import(r.h, r.u);
        assert_near(heatbath_plaquette(r.h), expected, 1e-7);
        for (int sweep = 0; sweep < 10; sweep++)
            heatbath_overrelax(r.h);
        assert_near(heatbath_plaquette(r.h), expected, 1e-6);
        rig_destroy(&r);
    }
}

TEST(exported_links_are_su3_in_64_bit)
{
    struct rig r;
    rig_create(&r, (shape){{4, 4, 4, 4}});
    heatbath_sweep(r.h, 5.9, 1, 1);
    heatbath_export(r.h, r.u);
    const su3 one = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    for (int64_t i = 0; i < 4 * r.g.volume; i++) {
        const su3 u = r.u[i];
        double complex determinant = 0;
        for (int j = 0; j < 3; j++)
            determinant += u.c[0][j] * (u.c[1][(j + 1) % 3] * u.c[2][(j + 2) % 3] -
                                        u.c[1][(j + 2) % 3] * u.c[2][(j + 1) % 3]);
        assert_near(distance(times(u, dagger(u)), one), 0, 5e-15);
        assert_near(cabs(determinant - 1), 0, 5e-15);
    }
    rig_destroy(&r);
}

static double plaquette_after_one_sweep(uint64_t seed, uint64_t update)
{
    struct rig r;
    rig_create(&r, (shape){{4, 4, 4, 4}});
    heatbath_sweep(r.h, 5.9, seed, update);
    const double plaquette = heatbath_plaquette(r.h);
    rig_destroy(&r);
    return plaquette;
}

TEST(all_bits_of_seed_and_update_count)
{
    const uint64_t high = UINT64_C(1) << 40;
    const double first = plaquette_after_one_sweep(1, 1);
    assert_true(plaquette_after_one_sweep(1, 1) == first);
    assert_true(plaquette_after_one_sweep(2, 1) != first);
    assert_true(plaquette_after_one_sweep(1, 2) != first);
    assert_true(plaquette_after_one_sweep(1 + high, 1) != first);
    assert_true(plaquette_after_one_sweep(1, 1 + high) != first);
}

/* Over 200 updates of 8x4^3, after 30 to thermalise. */
static double mean_plaquette(double beta)
{
    struct rig r;
    rig_create(&r, (shape){{8, 4, 4, 4}});
    double sum = 0;
    for (uint64_t update = 1; update <= 230; update++) {
        heatbath_sweep(r.h, beta, 3, update);
        heatbath_overrelax(r.h);
        sum += update > 30 ? heatbath_plaquette(r.h) : 0;
    }
    rig_destroy(&r);
    return sum / 200;
}

/* <Re tr U / 3> for a single plaquette, by Weyl's formula for integrals over SU(3). */
static double one_plaquette(double beta)
{
    enum { POINTS = 64 };
    double sum = 0, weights = 0;
    for (int i = 0; i < POINTS; i++)
        for (int j = 0; j < POINTS; j++) {
            const double a = 2 * M_PI * i / POINTS, b = 2 * M_PI * j / POINTS, c = -a - b;
            const double trace = (cos(a) + cos(b) + cos(c)) / 3;
            const double haar = pow(sin((a - b) / 2) * sin((b - c) / 2) * sin((c - a) / 2), 2);
            sum += haar * exp(beta * trace) * trace;
            weights += haar * exp(beta * trace);
        }
    return sum / weights;
}

/* The lattice differs from one plaquette by about 4 u^5, or 1e-4 at beta 2. The statistical error
 * is 3.3e-4. */
TEST(strong_coupling_plaquette)
{
    for (int beta = 0; beta <= 2; beta++)
        assert_near(mean_plaquette(beta), one_plaquette(beta), 1.5e-3);
}

/* Equipartition gives 1 - 2 / beta; the next term is -1.22 / beta^2. */
TEST(weak_coupling_plaquette)
{
    const double beta = 100;
    assert_near(mean_plaquette(beta), 1 - 2 / beta - 1.22 / (beta * beta), 1e-4);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(overrelaxation_is_the_plain_one),
        cmocka_unit_test(plaquette_is_the_reference_and_is_conserved),
        cmocka_unit_test(exported_links_are_su3_in_64_bit),
        cmocka_unit_test(all_bits_of_seed_and_update_count),
        cmocka_unit_test(strong_coupling_plaquette),
        cmocka_unit_test(weak_coupling_plaquette),
    };
    MPI_Init(&argc, &argv);
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    MPI_Finalize();
    return failures;
}
