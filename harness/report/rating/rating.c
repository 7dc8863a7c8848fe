#include "harness/report/rating/rating.h"

#include <math.h>
#include <stdlib.h>

/* What a minute of running cannot show: another boot's pages, or another day's cooling. A virtual
 * machine also has neighbours, whose load can hold it at one level for longer than a run lasts. */
static double least_uncertainty(const struct point *point)
{
    return is_virtual(point) ? 0.15 : 0.02;
}

double record_speed(const struct record *record)
{
    const double nodes = fmax(record_number(record, "nodes"), 1);
    return 1e-6 * (double)shape_volume(record->lattice) / nodes / record_number(record, "seconds");
}

struct speed point_speed(struct pool *pool, const struct point *point)
{
    double *logarithm = pool_allocate(pool, point->run_count, sizeof *logarithm);
    for (size_t i = 0; i < point->run_count; i++)
        logarithm[i] = log(record_speed(point->run[i].record));
    const double median = median_of(logarithm, point->run_count); /* sorts them */
    size_t disturbed = 0;
    while (disturbed < (point->run_count + 1) / 4 && logarithm[disturbed] < median - log(1.5))
        disturbed++;
    const size_t kept = point->run_count - disturbed;
    const double error = mean_of(logarithm + disturbed, kept).error;
    return (struct speed){exp(median), error * sqrt((double)kept), kept};
}

/* Of the 95% interval, relative to the speed. Launches within one minute share the machine's state,
 * and its drift between minutes is about as large as that within a minute. So the error is their
 * standard deviation, which their number does not reduce. */
static double half_width(struct speed speed)
{
    return student_factor((double)speed.undisturbed - 1) * speed.scatter;
}

static struct score score_of(struct pool *pool, struct points points, enum kernel kernel,
                             const struct point *probe)
{
    struct score score = {.speed = {NAN, NAN}, .gflops = NAN, .roof = {NAN}};
    double width[LOCAL_SIZES] = {NAN, NAN};
    size_t disturbed[LOCAL_SIZES] = {0};
    for (size_t i = 0; i < points.count; i++) {
        const struct point *point = points.item[i];
        if (point->kernel != kernel)
            continue;
        const bool is_small =
            setting_allows(&point->setting, KEY_LOCAL, rating_local_lattice(LOCAL_SMALL));
        const enum local_size size = is_small ? LOCAL_SMALL : LOCAL_LARGE;
        const struct speed speed = point_speed(pool, point);
        if (!score.point[size] || speed.median > score.speed[size]) {
            score.point[size] = point;
            score.speed[size] = speed.median;
            disturbed[size] = point->run_count - speed.undisturbed;
            width[size] = half_width(speed);
        }
    }
    /* The two lattices drift together, so their errors add linearly. */
    const double relative = (width[LOCAL_SMALL] + width[LOCAL_LARGE]) / 2;
    score.value = sqrt(score.speed[LOCAL_SMALL] * score.speed[LOCAL_LARGE]);
    score.disturbed = disturbed[LOCAL_SMALL] + disturbed[LOCAL_LARGE];

    const struct point *large = score.point[LOCAL_LARGE];
    score.uncertainty = large && large->mode != MODE_SIMULATED
                            ? score.value * hypot(relative, least_uncertainty(large))
                            : NAN;
    if (large)
        score.gflops = gflops_of(pool, large, ROOF_NODE);
    if (large && probe)
        score.roof = roof_over(pool, probe, large, ROOF_NODE);
    return score;
}

/* One that loaded its nodes as the rating did, and on the fewest. */
static const struct point *probe_for(struct points probes, const struct rating *rating)
{
    for (size_t i = 0; i < probes.count; i++) {
        const struct point *probe = probes.item[i];
        if (probe->mode == MODE_MEASURED &&
            !setting_compare(&probe->setting, &rating->any->setting, KEYS_ORIGIN) &&
            point_ranks(probe) / point_number(probe, KEY_NODES) == rating_cores_per_node(rating))
            return probe;
    }
    return NULL;
}

static void find_joules(struct pool *pool, struct rating *rating)
{
    const struct point *solve = rating_score(rating)->point[LOCAL_LARGE];
    rating->joules = solve ? point_median(pool, solve, "joules") : NAN;
    if (!solve || !isnan(rating->joules))
        return;
    const char *stated = record_text(solve->first, "joules_reason");
    rating->no_joules = stated                           ? stated
                        : rating->mode == MODE_SIMULATED ? "the run was simulated"
                                                         : "the records state no energy";
}

static struct rating rating_of(struct pool *pool, struct points points, struct points probes)
{
    const struct point *any = points.item[points.count - 1];
    struct rating rating = {.any = any,
                            .nodes = (int)fmin(fmax(point_number(any, KEY_NODES), 1), INT32_MAX),
                            .ranks = point_ranks(any),
                            .mode = any->mode,
                            .breaches = rating_breaches(pool, points)};
    if (points_where(pool, points, has_own_cores).count < points.count)
        rating.mode = MODE_OVERSUBSCRIBED;
    const struct points counted = rating.breaches.count ? (struct points){0} : points;
    for (int kernel = 0; kernel < TIMED_KERNELS; kernel++)
        rating.score[kernel] = score_of(pool, counted, kernel, probe_for(probes, &rating));
    find_joules(pool, &rating);
    return rating;
}

static int standing(const struct rating *rating)
{
    return rating_is_valid(rating) ? 0 : rating->breaches.count ? 2 : 1;
}

static int best_first(const void *left, const void *right)
{
    const struct rating *a = left, *b = right;
    const double x = rating_score(a)->value, y = rating_score(b)->value;
    if (standing(a) != standing(b))
        return standing(a) - standing(b);
    return x > y ? -1 : x < y ? 1 : setting_compare(&a->any->setting, &b->any->setting, KEYS_ALL);
}

struct ratings ratings_of(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    const struct points points = points_where(pool, survey->all, is_benchmark, .series = "rating");
    const struct points probes = points_where(pool, survey->all, is_probe);
    const struct groups groups = points_group(pool, points, KEYS_ORIGIN | KEYS_LINK | KEY(NODES));
    const key_set told = label_keys(pool, points, ~(KEYS_ORIGIN | KEYS_LINK));
    struct ratings ratings = {0};
    for (size_t i = 0; i < groups.count; i++) {
        struct rating rating = rating_of(pool, groups.item[i], probes);
        const bool has_side = point_text(rating.any, KEY_SIDE);
        rating.name =
            point_describe(pool, rating.any, told | (has_side ? KEY(SIDE) : KEY(MACHINE)));
        if (!*rating.name)
            rating.name = "an unnamed machine";
        *POOL_APPEND(pool, &ratings) = rating;
    }
    if (ratings.count > 1)
        qsort(ratings.item, ratings.count, sizeof *ratings.item, best_first);
    return ratings;
}
