#include "harness/report/compare/verdict.h"

#include "harness/report/document/format.h"

#include <math.h>

/* So that 1.1 lies within a threshold of 10%. */
#define ROUNDING 1e-12

enum difference difference_of(struct ratio ratio)
{
    const struct interval interval = ratio.interval;
    if (isnan(interval.low))
        return ratio.value > PLAIN_FACTOR       ? DIFFERENCE_SLOWER
               : ratio.value < 1 / PLAIN_FACTOR ? DIFFERENCE_FASTER
                                                : DIFFERENCE_INCONCLUSIVE;
    if (interval.low >= 1 - MARGIN && interval.high <= 1 + MARGIN)
        return DIFFERENCE_NONE;
    return interval.low > 1    ? DIFFERENCE_SLOWER
           : interval.high < 1 ? DIFFERENCE_FASTER
                               : DIFFERENCE_INCONCLUSIVE;
}

const char *const difference_names[DIFFERENCES] = {"faster", "slower", "no difference",
                                                   "inconclusive", "not judged"};

bool ratio_is_within(struct ratio ratio, double limit)
{
    return ratio.interval.high <= limit + ROUNDING;
}

bool ratio_is_beyond(struct ratio ratio, double limit)
{
    return ratio.value > limit + ROUNDING && !(ratio.interval.low <= 1);
}

const char *ratio_change(struct pool *pool, double ratio)
{
    const double factor = fmax(ratio, 1 / ratio);
    if (!(factor > PLAIN_FACTOR + ROUNDING))
        return format_change(pool, ratio);
    return pool_format(pool, "%.*fx %s", factor < 9.95, factor, ratio < 1 ? "faster" : "slower");
}

/* From the time per site of one process to that of one node. */
static double node_factor(const struct point *point)
{
    return point_nodes(point) / record_number(point->first, "ranks");
}

/* From seconds to microseconds for each site that a node holds. */
static double solution_factor(const struct point *point)
{
    return 1e6 * point_nodes(point) / (double)shape_volume(point->first->lattice);
}

bool compare_points(struct pool *pool, enum matching matching, enum metric metric,
                    const struct point *baseline, const struct point *other,
                    struct comparison *comparison)
{
    const bool solution = metric == METRIC_SOLUTION;
    if (solution && !(kernel_is_solver(other->kernel) && baseline->seconds.value > 0 &&
                      other->seconds.value > 0))
        return false;
    const char *field = solution ? "seconds" : "us_per_site";
    struct contrast contrast = contrast_of(pool, point_runs(other), point_runs(baseline), field);

    /* On two lattices, only the copies of one field pose the same problem. */
    const bool two_lattices = !shape_equal(baseline->first->lattice, other->first->lattice);
    if (solution && two_lattices && !shape_volume(other->first->replicated)) {
        contrast.basis = BASIS_OTHER_FIELDS;
        contrast.ratio.value = NAN;
    }
    const bool scaled = solution ? two_lattices : matching == BY_NODE;
    double (*const factor)(const struct point *) = solution ? solution_factor : node_factor;
    const double of_baseline = scaled ? factor(baseline) : 1, of_other = scaled ? factor(other) : 1;
    const struct estimate ratio = estimate_times(contrast.ratio, of_other / of_baseline);
    *comparison = (struct comparison){.quantity = !scaled    ? field
                                                  : solution ? "solve_us_per_node_site"
                                                             : "us_per_node_site",
                                      .scaled = scaled,
                                      .baseline = estimate_times(contrast.b, of_baseline),
                                      .other = estimate_times(contrast.a, of_other),
                                      .ratio = {ratio.value, ratio_interval(ratio)},
                                      .error = ratio.error,
                                      .basis = contrast.basis,
                                      .partial = contrast.partial};
    const bool fair = has_own_cores(baseline) && has_own_cores(other) && !isnan(ratio.value);
    comparison->difference = fair ? difference_of(comparison->ratio) : DIFFERENCE_NOT_JUDGED;
    return true;
}

struct comparisons comparisons_of(struct pool *pool, const struct pairing *pairing,
                                  enum metric metric)
{
    struct comparisons all = {0};
    for (size_t i = 0; i < pairing->matches.count; i++) {
        const struct match *match = &pairing->matches.item[i];
        struct comparison comparison;
        if (compare_points(pool, pairing->matching, metric, match->baseline, match->other,
                           &comparison)) {
            comparison.match = match;
            *POOL_APPEND(pool, &all) = comparison;
        }
    }
    return all;
}

/* A rating's uncertainty is a 95% half-width already. A forecast has none. */
static double relative_width(const struct rating *rating)
{
    const struct score *score = rating_score(rating);
    return rating->mode == MODE_SIMULATED ? 0 : score->uncertainty / score->value;
}

struct ratio rating_ratio(const struct rating *baseline, const struct rating *other)
{
    const double ratio = rating_score(baseline)->value / rating_score(other)->value;
    const double factor = exp(hypot(relative_width(baseline), relative_width(other)));
    return (struct ratio){ratio, {ratio / factor, ratio * factor}};
}
