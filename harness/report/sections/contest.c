#include "harness/report/sections/contest.h"

#include <math.h>

bool solves_faster(const struct point *a, const struct point *b)
{
    if (!b || a->failed_count != b->failed_count)
        return !b || a->failed_count < b->failed_count;
    return a->seconds.value < b->seconds.value;
}

/* A solver's smaller sample must not stand for it by holding the easier fields. */
static bool stands_before(const struct point *a, const struct point *b)
{
    if (b && a->failed_count == b->failed_count && a->configuration_count != b->configuration_count)
        return a->configuration_count > b->configuration_count;
    return solves_faster(a, b);
}

struct contest contest_of(struct pool *pool, struct points problem)
{
    struct contest contest = {.lead = {NAN, NAN}};
    for (size_t i = 0; i < problem.count; i++)
        if (is_solve(problem.item[i]) &&
            stands_before(problem.item[i], contest.best[problem.item[i]->kernel]))
            contest.best[problem.item[i]->kernel] = problem.item[i];
    for (int k = 0; k < TIMED_KERNELS; k++) {
        const struct point *point = contest.best[k];
        if (point && solves_faster(point, contest.first)) {
            contest.second = contest.first;
            contest.first = point;
        } else if (point && solves_faster(point, contest.second)) {
            contest.second = point;
        }
    }
    if (contest.second)
        contest.lead = point_ratio(pool, contest.second, contest.first, "seconds");
    return contest;
}

bool is_within_errors(struct estimate ratio)
{
    const struct interval interval = ratio_interval(ratio);
    return interval.low <= 1 && interval.high >= 1;
}

struct span span_of(struct pool *pool, struct points sweep, enum kernel solver, enum kernel rival)
{
    struct span span = {.least = {INFINITY}};
    const struct groups problems = points_group(pool, sweep, KEY(KAPPA));
    for (size_t i = 0; i < problems.count; i++) {
        const struct contest contest = contest_of(pool, problems.item[i]);
        const struct point *a = contest.best[solver], *b = contest.best[rival];
        const struct estimate ratio =
            a && b ? point_ratio(pool, b, a, "seconds") : (struct estimate){NAN};
        if (!a || !b || isnan(ratio.value))
            continue;
        points_add(pool, &span.points, a);
        points_add(pool, &span.points, b);
        span.least = ratio.value < span.least.value ? ratio : span.least;
        span.most = ratio.value > span.most.value ? ratio : span.most;
        span.noisy |= a->noisy || b->noisy;
        span.solves += a->run_count;
    }
    return span;
}

static bool is_beyond_paper(const struct point *point)
{
    return !kernel_is_in_paper(point->kernel);
}

struct points solves_beyond_paper(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    /* Scaling curves and sweeps of parameters have their own sections. */
    const struct groups sweeps =
        points_group(pool,
                     points_where(pool, survey->timings, is_solve, .is_not = is_on_curve,
                                  .not_series = "tune blocks"),
                     KEYS_CONTEST & ~KEY(KAPPA));
    return groups_with(pool, sweeps, is_beyond_paper);
}
