/* The vector random numbers, elementary functions and SU(2) distribution. */
#include "tests/common/unit.h"

#include "kernels/heatbath/su2.h"

static struct dice numbered_dice(uint32_t packet)
{
    struct dice dice = {.key = {{1, 2, 3, 4}}};
    for (uint32_t lane = 0; lane < LANES; lane++)
        dice.site[0][lane] = packet * LANES + lane;
    return dice;
}

TEST(threefry_is_that_of_random123)
{
    threefry4x32_ctr_t counter[LANES];
    threefry4x32_key_t key = {{0}};
    for (uint32_t lane = 0; lane < LANES; lane++)
        counter[lane] = (threefry4x32_ctr_t){{lane, 0, UINT32_MAX, 0}};
    for (int trial = 0; trial < 1000; trial++) {
        vword x[4] = {0};
        for (int lane = 0; lane < LANES; lane++)
            for (int i = 0; i < 4; i++)
                x[i][lane] = counter[lane].v[i];
        threefry_lanes(x, key);
        for (int lane = 0; lane < LANES; lane++) {
            counter[lane] = threefry4x32(counter[lane], key);
            for (int i = 0; i < 4; i++)
                assert_int_equal(x[i][lane], counter[lane].v[i]);
        }
        key = threefry4x32(counter[0], key);
    }
}

TEST(a_roll_uses_the_documented_counter)
{
    struct dice dice = numbered_dice(7);
    dice.site[1] += 5;
    dice.stream = 11;
    vreal r[4];
    dice_roll(&dice, 13, r);
    for (uint32_t lane = 0; lane < LANES; lane++) {
        const threefry4x32_ctr_t counter = {{7 * LANES + lane, 5, 11, 13}};
        for (int i = 0; i < 4; i++)
            assert_near(r[i][lane], threefry4x32(counter, dice.key).v[i] * 0x1p-32, 0x1p-24);
    }
}

TEST(functions_agree_with_the_c_library)
{
    for (int32_t k = 1; k < 1 << 24; k += k < 1000 || k > (1 << 24) - 1000 ? 2 : 166) {
        const real u = (real)k * 0x1p-24F;
        const real x = 2 * u - 1;
        assert_near(logarithm(splat(u))[0], log(u), -3e-7 * log(u));
        assert_near(root(splat(u))[0], sqrt(u), 2e-7 * sqrt(u));
        assert_near(half_turn(splat(x)).re[0], cos(M_PI * x), 6e-7);
        assert_near(half_turn(splat(x)).im[0], sin(M_PI * x), 6e-7);
    }
    assert_near(root(splat(0))[0], 0, 0);
    assert_near(root(splat(-1e-7F))[0], 0, 0);
}

enum { DRAWS = 1 << 19, BINS = 32, STEPS = 100000 };

/* The values of x0 that cut sqrt(1 - x0^2) exp(alpha x0) into equal parts, with x0 = cos theta. */
static void find_quantiles(double alpha, double edge[BINS])
{
    double total = 0;
    for (int pass = 0; pass < 2; pass++) {
        double sum = 0;
        for (int i = 0; i < STEPS; i++) {
            const double theta = M_PI * (i + 0.5) / STEPS;
            sum += pow(sin(theta), 2) * exp(alpha * (cos(theta) - 1));
            if (pass == 1 && sum < total)
                edge[(int)(BINS * (sum / total))] = cos(theta);
        }
        total = sum;
    }
}

static int bin_of_uniform(double u)
{
    return (int)fmin(BINS - 1, BINS * u);
}

/* With 31 degrees of freedom, chi^2 exceeds 75 once in 60000 times. */
static void expect_flat(const int count[BINS])
{
    const double expected = (double)DRAWS / BINS;
    double chi2 = 0;
    for (int bin = 0; bin < BINS; bin++)
        chi2 += pow(count[bin] - expected, 2) / expected;
    assert_near(chi2, 0, 75);
}

static void expect_heat_bath_distribution(real alpha)
{
    double edge[BINS] = {0};
    find_quantiles(alpha, edge);
    int trace[BINS] = {0}, polar[BINS] = {0}, azimuth[BINS] = {0};
    for (uint32_t packet = 0; packet < DRAWS / LANES; packet++) {
        const struct dice dice = numbered_dice(packet);
        const vsu2 x = su2_draw(splat(alpha), &dice);
        for (int l = 0; l < LANES; l++) {
            assert_near(su2_determinant(x)[l], 1, 2e-6);
            int bin = 0;
            while (bin < BINS - 1 && x.p.re[l] < edge[bin])
                bin++;
            trace[bin]++;
            const double radius = hypot(x.p.im[l], hypot(x.q.re[l], x.q.im[l]));
            polar[bin_of_uniform((1 + x.p.im[l] / radius) / 2)]++;
            azimuth[bin_of_uniform((1 + atan2(x.q.im[l], x.q.re[l]) / M_PI) / 2)]++;
        }
    }
    expect_flat(trace);
    expect_flat(polar);
    expect_flat(azimuth);
}

TEST(su2_matrices_have_the_boltzmann_weight)
{
    const real alphas[] = {0, 0.3F, 0.72F, 0.74F, 2, 15, 400};
    for (size_t i = 0; i < sizeof alphas / sizeof *alphas; i++)
        expect_heat_bath_distribution(alphas[i]);
}

TEST(a_lane_does_not_depend_on_the_others)
{
    for (uint32_t packet = 0; packet < 1000; packet++) {
        const struct dice dice = numbered_dice(packet);
        vreal alpha = splat(0.7F); /* many tries */
        alpha[0] = 15;
        assert_near(su2_distance(alpha, &dice)[0], su2_distance(splat(15), &dice)[0], 1e-6);
    }
}

TEST(vanishing_staples_and_nans_do_no_harm)
{
    const struct dice dice = numbered_dice(0);
    const vsu2 w = su2_part(&(vmatrix){0}, 0, 1);
    assert_near(su2_determinant(su2_reflection(w))[0], 1, 2e-6);
    assert_near(su2_determinant(su2_heat(w, 5.9F, &dice))[0], 1, 2e-6);
    assert_true(isnan(su2_distance(splat(NAN), &dice)[0])); /* and it returns */
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threefry_is_that_of_random123),
        cmocka_unit_test(a_roll_uses_the_documented_counter),
        cmocka_unit_test(functions_agree_with_the_c_library),
        cmocka_unit_test(su2_matrices_have_the_boltzmann_weight),
        cmocka_unit_test(a_lane_does_not_depend_on_the_others),
        cmocka_unit_test(vanishing_staples_and_nans_do_no_harm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
