#include "harness/report/sections/nodes.h"

#include <math.h>

const struct point *scaling_baseline(const struct scaling *scaling, struct points curve)
{
    const struct point *baseline = NULL;
    for (size_t i = 0; i < curve.count; i++)
        if (has_own_cores(curve.item[i]) &&
            (!baseline ||
             point_number(curve.item[i], scaling->count) < point_number(baseline, scaling->count)))
            baseline = curve.item[i];
    return baseline;
}

static double cost_per_site(const struct scaling *scaling, const struct point *point)
{
    return point->us_per_site.value * point_number(point, scaling->count) / point_ranks(point);
}

struct estimate scaling_efficiency(struct pool *pool, const struct scaling *scaling,
                                   struct points curve, const struct point *point)
{
    const struct point *baseline = scaling_baseline(scaling, curve);
    if (!baseline || !has_own_cores(point))
        return (struct estimate){NAN, NAN, 0};
    const struct estimate ratio = point_ratio(pool, baseline, point, "us_per_site");
    const double value = cost_per_site(scaling, baseline) / cost_per_site(scaling, point);
    return (struct estimate){value, point == baseline ? 0 : value * ratio.error / ratio.value,
                             ratio.freedom};
}

struct crossing scaling_crossing(struct pool *pool, const struct scaling *scaling,
                                 struct points curve, double level)
{
    struct crossing crossing = {0};
    for (size_t i = 0; i < curve.count && !crossing.below; i++) {
        const double efficiency = scaling_efficiency(pool, scaling, curve, curve.item[i]).value;
        if (efficiency < level)
            crossing.below = curve.item[i];
        else if (!isnan(efficiency))
            crossing.above = curve.item[i];
    }
    return crossing;
}

static bool counts_cores(const struct point *point)
{
    return is_on_curve(point) && setting_allows(&point->setting, KEY_CURVE, "cores");
}

static bool is_rating_over_nodes(const struct point *point)
{
    return counts_nodes(point) && point_in_series(point, "rating");
}

/* A rating on a single number of nodes is no curve. */
static struct points over_nodes(const struct survey *survey, bool (*kind)(const struct point *))
{
    struct pool *pool = survey->pool;
    struct points whole =
        points_where(pool, points_where(pool, survey->timings, counts_nodes), is_unrated);
    points_add_all(pool, &whole,
                   swept(pool, points_where(pool, survey->timings, is_rating_over_nodes),
                         ALONG_WEAK, KEY_NODES));
    return points_where(pool, whole, kind);
}

void section_weak_nodes(const struct survey *survey)
{
    const struct scaling weak = {
        over_nodes(survey, is_weak), ALONG_WEAK, KEY_NODES, KEY_LOCAL, "node", "Weak scaling"};
    add_scaling_findings(survey, &weak, TOPIC_ANSWER);
    add_scaling_limits(survey, &weak);
    add_weak_figure(survey, &weak);
    add_efficiency_figure(survey, &weak, "weak_efficiency");
    add_scaling_points(survey, &weak);
}

void section_strong_nodes(const struct survey *survey)
{
    const struct scaling strong = {over_nodes(survey, is_strong),
                                   ALONG_STRONG,
                                   KEY_NODES,
                                   KEY_LATTICE,
                                   "node",
                                   "Strong scaling"};
    add_scaling_findings(survey, &strong, TOPIC_ANSWER);
    add_scaling_limits(survey, &strong);
    add_strong_figure(survey, &strong);
    add_efficiency_figure(survey, &strong, "strong_efficiency");
    add_scaling_points(survey, &strong);
}

void section_cores(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    const struct points within = points_where(pool, survey->timings, counts_cores);
    const struct scaling cores[] = {{points_where(pool, within, is_weak), ALONG_WEAK, KEY_RANKS,
                                     KEY_LOCAL, "core", "Weak scaling within a node"},
                                    {points_where(pool, within, is_strong), ALONG_STRONG, KEY_RANKS,
                                     KEY_LATTICE, "core", "Strong scaling within a node"}};
    for (size_t i = 0; i < COUNT_OF(cores); i++) {
        add_scaling_findings(survey, &cores[i], TOPIC_SCALING);
        add_scaling_limits(survey, &cores[i]);
        add_cores_figure(survey, &cores[i]);
        add_scaling_points(survey, &cores[i]);
    }
}
