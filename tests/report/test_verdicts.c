/* How often a verdict is wrong, in seeded experiments whose truth is known. They take the whole way
 * from records to the verdict. */
#include "harness/report/compare/verdict.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

enum { EXPERIMENTS = 2000 };

/* A 95% interval lies wholly on one given side of the truth in 2.5% of the experiments. This allows
 * for three standard deviations of that count. */
#define ONE_TAIL 0.036

struct design {
    int fields[2], repetitions; /* of the baseline and the other side */
    bool same_fields;
    double noise;    /* of a run */
    double hardness; /* the scatter of the iteration count between fields */
    double truth;    /* the other machine's time over the baseline's */
};

struct rates {
    double of[DIFFERENCES];
    double accepted, refuted; /* at a threshold of 5% */
};

static double gaussian(unsigned short state[3])
{
    const double radius = sqrt(-2 * log(1 - erand48(state)));
    return radius * cos(2 * M_PI * erand48(state));
}

/* Every side numbers its fields from 0, whether or not they are the other side's. */
static void add_solve(struct pool *pool, struct records *records, int index, double plaquette,
                      double seconds)
{
    struct field *field = pool_allocate(pool, 3, sizeof *field);
    field[0] = (struct field){"configuration", pool_format(pool, "%d", index)};
    field[1] = (struct field){"plaquette", pool_format(pool, "%.15g", plaquette)};
    field[2] = (struct field){"seconds", pool_format(pool, "%.15g", seconds)};
    *POOL_APPEND(pool, records) = (struct record){.kernel = KERNEL_GCR,
                                                  .valid = true,
                                                  .lattice = {{8, 8, 8, 8}},
                                                  .field = field,
                                                  .field_count = 3};
}

static struct comparison experiment(struct pool *pool, struct design design, unsigned short seed[3])
{
    enum { MAX_FIELDS = 10 };
    struct points points = {0};
    double plaquette[MAX_FIELDS], work[MAX_FIELDS];
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < MAX_FIELDS && (side == 0 || !design.same_fields); i++) {
            plaquette[i] = 0.582 + 0.001 * gaussian(seed);
            work[i] = exp(design.hardness * gaussian(seed));
        }
        struct records records = {0};
        for (int i = 0; i < design.fields[side]; i++)
            for (int run = 0; run < design.repetitions; run++)
                add_solve(pool, &records, i, plaquette[i],
                          work[i] * (side ? design.truth : 1) * exp(design.noise * gaussian(seed)));
        points_add_records(pool, &points, &records, (struct value){"side", side});
    }
    struct comparison comparison;
    assert_int_equal(points.count, 2);
    assert_true(compare_points(pool, BY_RANKS, METRIC_SOLUTION, points.item[0], points.item[1],
                               &comparison));
    return comparison;
}

static struct rates rates_of(struct design design)
{
    unsigned short seed[3] = {7, 8, 9};
    struct rates rates = {0};
    struct pool pool = {0};
    for (int i = 0; i < EXPERIMENTS; i++) {
        const struct comparison comparison = experiment(&pool, design, seed);
        rates.of[comparison.difference] += 1.0 / EXPERIMENTS;
        rates.accepted += ratio_is_within(comparison.ratio, 1.05) / (double)EXPERIMENTS;
        rates.refuted += ratio_is_beyond(comparison.ratio, 1.05) / (double)EXPERIMENTS;
    }
    pool_free(&pool);
    return rates;
}

static void assert_at_most(double rate, double limit)
{
    if (!(rate <= limit))
        fail_msg("a rate of %g exceeds %g", rate, limit);
}

static const struct design designs[] = {
    {{1, 1}, 2, true, 0.02, 0.2},  /* the fewest repetitions that have a scatter */
    {{1, 1}, 3, true, 0.01, 0.2},  /* repetitions on a quiet machine */
    {{1, 1}, 8, true, 0.10, 0.2},  /* and on a noisy one */
    {{5, 5}, 1, true, 0.03, 0.2},  /* paired fields */
    {{4, 6}, 3, false, 0.01, 0.2}, /* two samples, which repetitions do not enlarge */
    {{8, 1}, 3, false, 0.01, 0.1}, /* one field against a sample */
};

static void equal_machines_are_seldom_told_apart(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(designs); i++) {
        struct design design = designs[i];
        design.truth = 1;
        const struct rates rates = rates_of(design);
        assert_at_most(rates.of[DIFFERENCE_FASTER], ONE_TAIL);
        assert_at_most(rates.of[DIFFERENCE_SLOWER], ONE_TAIL);
        assert_at_most(rates.refuted, ONE_TAIL);
    }
}

static void a_slower_machine_seldom_gets_through(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(designs); i++) {
        struct design design = designs[i];
        design.truth = 1 + MARGIN + 1e-6;
        assert_at_most(rates_of(design).of[DIFFERENCE_NONE], ONE_TAIL);
        design.truth = 1.05 + 1e-6;
        assert_at_most(rates_of(design).accepted, ONE_TAIL);
    }
}

/* Never to decide would pass the tests above. */
static void clear_cases_are_decided(void **state)
{
    (void)state;
    const struct rates equal = rates_of((struct design){{1, 1}, 5, true, 0.005, 0.2, 1});
    assert_at_most(1 - equal.of[DIFFERENCE_NONE], 0.01);
    assert_at_most(1 - equal.accepted, 0.01);
    const struct rates slower = rates_of((struct design){{5, 5}, 1, true, 0.01, 0.2, 1.1});
    assert_at_most(1 - slower.of[DIFFERENCE_SLOWER], 0.01);
    assert_at_most(1 - slower.refuted, 0.01);
}

static void two_single_fields_are_never_judged(void **state)
{
    (void)state;
    const struct rates rates = rates_of((struct design){{1, 1}, 5, false, 0.005, 0.2, 1});
    assert_at_most(1 - rates.of[DIFFERENCE_NOT_JUDGED], 1e-9);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(equal_machines_are_seldom_told_apart),
        cmocka_unit_test(a_slower_machine_seldom_gets_through),
        cmocka_unit_test(clear_cases_are_decided),
        cmocka_unit_test(two_single_fields_are_never_judged),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
