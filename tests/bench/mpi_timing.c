/* Sampling, against a clock that only the task advances. */
#include "tests/common/unit.h"

#include "bench/timing/timing.h"

static double clock_seconds;

double MPI_Wtime(void)
{
    return clock_seconds;
}

struct labour {
    struct meter meter;
    const double *durations; /* of successive calls on rank 0; the last before a 0 repeats */
    int rank, ranks, calls;
};

/* Rank r takes r + 1 times as long as rank 0, and communicates for a quarter of that. */
static void work(void *context)
{
    struct labour *const w = context;
    const double seconds = *w->durations * (w->rank + 1);
    w->durations += w->durations[1] > 0;
    w->calls++;
    clock_seconds += seconds;
    w->meter.flops += 100;
    w->meter.messages += 8;
    w->meter.halo_seconds += seconds / 8;
    w->meter.sum_seconds += seconds / 8;
}

static struct timing measure(struct labour *w, struct sampling sampling)
{
    MPI_Comm_rank(MPI_COMM_WORLD, &w->rank);
    MPI_Comm_size(MPI_COMM_WORLD, &w->ranks);
    return timing_measure(&(struct task){work, w, MPI_COMM_WORLD, &w->meter, NULL}, sampling);
}

TEST(the_median_of_the_slowest_rank_ignores_warm_up_and_outliers)
{
    struct labour w = {.durations = (const double[]){512, 3, 1, 64, 2, 4, 0}};
    const struct timing t = measure(&w, (struct sampling){.samples = 5, .warm_up = true});
    assert_int_equal(w.calls, 6);
    assert_near(t.seconds.median, 3.0 * w.ranks, 1e-12);
    assert_near(t.seconds.least, 1.0 * w.ranks, 1e-12);
    assert_near(t.seconds.most, 64.0 * w.ranks, 1e-12);
    assert_near(t.seconds.spread, (4.0 - 2.0) / 2 / 3, 1e-12);
    assert_near(t.comm_share, 0.25, 1e-12);
    assert_true(t.flops == 100 && t.messages == 8);
}

TEST(calls_fill_the_time_of_a_sample)
{
    struct labour w = {.durations = (const double[]){512, 1, 0}};
    const struct timing t = measure(&w, (struct sampling){3, true, .sample_seconds = 480});
    assert_int_equal(t.calls, (480 + w.ranks - 1) / w.ranks);
    assert_near(t.seconds.median, w.ranks, 1e-12);
    assert_true(t.flops == 100);
}

TEST(a_time_limit_leaves_one_sample_and_no_spread)
{
    struct labour w = {.durations = (const double[]){2, 0}};
    const struct timing t = measure(&w, (struct sampling){.samples = 5, .total_seconds = 3});
    assert_true(w.calls == 1 && t.samples == 1 && isnan(t.seconds.spread));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_median_of_the_slowest_rank_ignores_warm_up_and_outliers),
        cmocka_unit_test(calls_fill_the_time_of_a_sample),
        cmocka_unit_test(a_time_limit_leaves_one_sample_and_no_spread),
    };
    MPI_Init(NULL, NULL);
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    MPI_Finalize();
    return failed;
}
