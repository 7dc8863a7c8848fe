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

static bool counts_cores(const struct point *point)
{
    return is_on_curve(point) && setting_allows(&point->setting, KEY_CURVE, "cores");
}

static bool is_rating_over_nodes(const struct point *point)
{
    return counts_nodes(point) && point_in_series(point, "rating");
}

static bool is_scaling_over_nodes(const struct point *point)
{
    return counts_nodes(point) && !point_in_series(point, "rating");
}

void section_nodes(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    /* A rating on a single number of nodes is no curve. */
    struct points whole = points_where(pool, survey->timings, is_scaling_over_nodes);
    points_add_all(pool, &whole,
                   swept(pool, points_where(pool, survey->timings, is_rating_over_nodes),
                         ALONG_WEAK, KEY_NODES));
    const struct points within = points_where(pool, survey->timings, counts_cores);
    const struct scaling weak = {points_where(pool, whole, is_weak),
                                 ALONG_WEAK,
                                 KEY_NODES,
                                 KEY_LOCAL,
                                 "node",
                                 "Weak scaling"};
    const struct scaling strong = {points_where(pool, whole, is_strong),
                                   ALONG_STRONG,
                                   KEY_NODES,
                                   KEY_LATTICE,
                                   "node",
                                   "Strong scaling"};
    const struct scaling cores[] = {{points_where(pool, within, is_weak), ALONG_WEAK, KEY_RANKS,
                                     KEY_LOCAL, "core", "Weak scaling within a node"},
                                    {points_where(pool, within, is_strong), ALONG_STRONG, KEY_RANKS,
                                     KEY_LATTICE, "core", "Strong scaling within a node"}};

    document_heading(survey->document, "Weak scaling over nodes");
    add_scaling_limits(survey, &weak);
    add_weak_figure(survey, &weak);
    add_efficiency_figure(survey, &weak, "weak_efficiency");
    add_scaling_points(survey, &weak);

    document_heading(survey->document, "Strong scaling over nodes");
    add_scaling_limits(survey, &strong);
    add_strong_figure(survey, &strong);
    add_efficiency_figure(survey, &strong, "strong_efficiency");
    add_scaling_points(survey, &strong);

    document_heading(survey->document, "Within one node");
    for (size_t i = 0; i < COUNT_OF(cores); i++) {
        add_scaling_limits(survey, &cores[i]);
        add_cores_figure(survey, &cores[i]);
        add_scaling_points(survey, &cores[i]);
    }
}
