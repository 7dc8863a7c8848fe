/* The statistics against tables, hand calculations, and chains of known autocorrelation. */
#include "harness/report/data/statistics.h"
#include "harness/report/document/format.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

static void assert_near(double actual, double expected, double tolerance)
{
    if (!(fabs(actual - expected) <= tolerance))
        fail_msg("%.9g is not within %g of %.9g", actual, tolerance, expected);
}

static double gaussian(unsigned short state[3])
{
    const double radius = sqrt(-2 * log(1 - erand48(state)));
    return radius * cos(2 * M_PI * erand48(state));
}

static void mean_and_median_of_known_numbers(void **state)
{
    (void)state;
    double x[] = {9, 2, 4, 4, 5, 4, 5, 7};
    const struct estimate mean = mean_of(x, 8);
    assert_near(mean.value, 5, 1e-14);
    assert_near(mean.error, sqrt(32.0 / 7 / 8), 1e-14);
    assert_true(isnan(mean_of(x, 1).error));
    assert_true(isnan(mean_of(x, 0).value));
    assert_near(median_of(x, 8), 4.5, 0);
    assert_near(median_of(x, 3), 4, 0);
}

static void student_factor_matches_the_table(void **state)
{
    (void)state;
    static const double table[][2] = {{1, 12.706}, {4, 2.776},  {5, 2.571},       {10, 2.228},
                                      {30, 2.042}, {120, 1.98}, {INFINITY, 1.960}};
    for (size_t i = 0; i < COUNT_OF(table); i++)
        assert_near(student_factor(table[i][0]), table[i][1], 0.002);
    /* Between whole numbers it errs on the wide side, and by little. */
    assert_near(student_factor(2.5), 3.575 + 0.02, 0.02);
    assert_near(student_factor(3.999), 2.776, 0.002);
}

/* A 95% interval must hold the true ratio in 95% of experiments. */
static void intervals_cover_the_true_ratio(void **state)
{
    (void)state;
    enum { EXPERIMENTS = 4000, SAMPLES = 6 };
    unsigned short seed[3] = {1, 2, 3};
    int independent = 0, paired = 0;
    for (int trial = 0; trial < EXPERIMENTS; trial++) {
        double a[SAMPLES], b[SAMPLES];
        for (int i = 0; i < SAMPLES; i++) {
            a[i] = 3 * (1 + 0.05 * gaussian(seed));
            b[i] = 2 * (1 + 0.02 * gaussian(seed));
        }
        struct interval found = ratio_interval(ratio_of(mean_of(a, SAMPLES), mean_of(b, SAMPLES)));
        independent += found.low <= 1.5 && 1.5 <= found.high;
        for (int i = 0; i < SAMPLES; i++) {
            const double difficulty = exp(0.2 * gaussian(seed));
            a[i] *= difficulty;
            b[i] *= difficulty;
        }
        found = ratio_interval(paired_ratio_of(a, b, SAMPLES));
        paired += found.low <= 1.5 && 1.5 <= found.high;
    }
    assert_near((double)independent / EXPERIMENTS, 0.95, 0.015);
    assert_near((double)paired / EXPERIMENTS, 0.95, 0.015);
}

/* x' = r x + noise has Gamma(t) ~ r^t and tau = (1 + r) / (2 (1 - r)). */
static void chain_has_its_known_autocorrelation(void **state)
{
    (void)state;
    enum { LENGTH = 50000 };
    const double r = 0.8, tau = (1 + r) / (2 * (1 - r));
    unsigned short seed[3] = {4, 5, 6};
    double *x = allocate(LENGTH, sizeof *x);
    for (int i = 1; i < LENGTH; i++)
        x[i] = r * x[i - 1] + gaussian(seed);
    const struct chain chain = chain_analyse(x, LENGTH);
    assert_near(autocorrelation(x, LENGTH, 3), r * r * r, 0.02);
    assert_near(chain.tau.value, tau, 0.5);
    assert_near(chain.mean.error * sqrt(LENGTH), 1 / (1 - r), 0.3);
    free(x);
}

static void numbers_are_written_as_physicists_do(void **state)
{
    (void)state;
    struct pool pool = {0};
    assert_string_equal(format_value(&pool, 0.012345), "0.0123");
    assert_string_equal(format_value(&pool, 9.996), "10.0");
    assert_string_equal(format_value(&pool, 1234.4), "1234");
    assert_string_equal(format_value(&pool, NAN), "-");
    assert_string_equal(format_estimate(&pool, (struct estimate){0.581834, 0.000118, 9}),
                        "0.58183(12)");
    assert_string_equal(format_estimate(&pool, (struct estimate){64.04, 2.24, 9}), "64.0(2.2)");
    assert_string_equal(format_estimate(&pool, (struct estimate){441.2, 23.4, 9}), "441(23)");
    assert_string_equal(format_estimate(&pool, (struct estimate){1.5, 0.0999, 9}), "1.50(10)");
    assert_string_equal(format_change(&pool, 0.99999), "+0.0%");
    pool_free(&pool);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mean_and_median_of_known_numbers),
        cmocka_unit_test(student_factor_matches_the_table),
        cmocka_unit_test(intervals_cover_the_true_ratio),
        cmocka_unit_test(chain_has_its_known_autocorrelation),
        cmocka_unit_test(numbers_are_written_as_physicists_do),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
