#include "harness/report/sections/scaling.h"

#include <math.h>

const struct point *scaling_baseline(const struct scaling *scaling, struct points curve)
{
    const struct point *baseline = NULL;
    for (size_t i = 0; i < curve.count; i++) {
        const struct point *point = curve.item[i];
        const double ranks = scaling->from == FROM_ONE ? 1 : point_cores_per_node(point);
        if (has_own_cores(point) &&
            (scaling->from == FROM_SMALLEST || point_ranks(point) == ranks) &&
            (!baseline ||
             point_number(point, scaling->count) < point_number(baseline, scaling->count)))
            baseline = point;
    }
    return baseline;
}

bool passes_full_node(struct points curve)
{
    const struct point *node =
        scaling_baseline(&(struct scaling){.count = KEY_RANKS, .from = FROM_FULL_NODE}, curve);
    return node && point_ranks(curve.item[curve.count - 1]) > point_ranks(node);
}

static double cost_per_site(const struct scaling *scaling, const struct point *point)
{
    return point->us_per_site.value * point_number(point, scaling->count) / point_ranks(point);
}

struct estimate scaling_efficiency(struct pool *pool, const struct scaling *scaling,
                                   struct points curve, const struct point *point)
{
    const struct point *baseline = scaling_baseline(scaling, curve);
    if (!baseline || !has_own_cores(point) ||
        point_number(point, scaling->count) < point_number(baseline, scaling->count))
        return (struct estimate){NAN, NAN, 0};
    const struct estimate ratio = point_ratio(pool, baseline, point, "us_per_site");
    const double value = cost_per_site(scaling, baseline) / cost_per_site(scaling, point);
    return (struct estimate){value, point == baseline ? 0 : value * ratio.error / ratio.value,
                             ratio.freedom};
}

struct mark efficiency_mark(struct place place)
{
    const struct scaling *scaling = place.context;
    const struct point *baseline = scaling_baseline(scaling, place.curve);
    return mark_at(
        point_number(place.point, scaling->count),
        estimate_times(scaling_efficiency(place.pool, scaling, place.curve, place.point), 100),
        place.point->noisy || (baseline && baseline->noisy));
}

struct cell efficiency_cell(struct place place)
{
    const struct mark mark = efficiency_mark(place);
    return isnan(mark.y) ? (struct cell){"-"}
                         : (struct cell){format_percent(place.pool, mark.y / 100),
                                         place.point->mode, mark.noisy};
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
