/* Where scaling ends, in words. */
#include "harness/report/sections/scaling.h"

static const char *curve_in_words(struct pool *pool, const struct scaling *scaling,
                                  struct points curve)
{
    const key_set count = (key_set)1 << scaling->count;
    const char *name = kernel_title(curve.item[0]->kernel);
    const struct crossing crossing = scaling_crossing(pool, scaling, curve, GOOD_EFFICIENCY);
    const struct point *end = crossing.below ? crossing.below : crossing.above;
    const char *efficiency =
        format_percent(pool, scaling_efficiency(pool, scaling, curve, end).value);
    if (end->noisy || scaling_baseline(scaling, curve)->noisy)
        efficiency = pool_format(pool, "%s (noisy)", efficiency);
    if (!crossing.below)
        return pool_format(pool, "%s keeps %s at %s", name, efficiency,
                           point_describe(pool, end, count));
    if (crossing.above == scaling_baseline(scaling, curve))
        return pool_format(pool, "%s falls to %s already at %s", name, efficiency,
                           point_describe(pool, end, count));
    return pool_format(pool, "%s holds %s up to %s, and falls to %s at %s", name,
                       format_percent(pool, GOOD_EFFICIENCY),
                       point_describe(pool, crossing.above, count), efficiency,
                       point_text(end, scaling->count));
}

/* Of the solvers, if there are any, in the series that reaches furthest. */
static const char *find_ends(const struct survey *machine)
{
    struct scaling own = *(const struct scaling *)machine->context, *scaling = &own;
    struct pool *pool = machine->pool;
    const struct points solves = points_where(pool, machine->timings, is_solver);
    const struct points series = best_group(pool, solves.count ? solves : machine->timings,
                                            ~(scaling->along | KEYS_ALGORITHM), process_counts);
    const struct groups kernels = points_group(pool, series, KEY(KERNEL));
    const char *list = "", *from = "";
    bool has_ended = false;
    for (size_t k = 0; k < kernels.count; k++) {
        const struct points curve = best_group(pool, kernels.item[k], ~scaling->along, curve_merit);
        /* A curve of processes that goes beyond one node starts there, as in section 5.4. */
        scaling->from =
            scaling->count == KEY_RANKS && passes_full_node(curve) ? FROM_FULL_NODE : FROM_SMALLEST;
        const struct crossing crossing = scaling_crossing(pool, scaling, curve, GOOD_EFFICIENCY);
        if (!crossing.above || !keys_hold(points_differences(curve), scaling->count))
            continue;
        list = pool_join(pool, list, "; ", curve_in_words(pool, scaling, curve));
        from = point_describe(pool, scaling_baseline(scaling, curve), (key_set)1 << scaling->count);
        has_ended |= crossing.below != NULL;
    }
    if (!*list)
        return "";
    return pool_format(pool, "in efficiency against %s, %s.%s",
                       pool_join(pool, from, ", ",
                                 point_describe(pool, series.item[0],
                                                points_differences(machine->timings) & KEYS_LINK)),
                       list, has_ended ? "" : " No larger run was made.");
}

void add_scaling_findings(const struct survey *survey, const struct scaling *scaling,
                          enum topic topic)
{
    struct pool *pool = survey->pool;
    const key_set fixed = (key_set)1 << scaling->fixed;
    const struct groups sizes = points_group(pool, scaling->points, fixed);
    for (size_t i = 0; i < sizes.count; i++)
        survey_find(survey, sizes.item[i], topic,
                    pool_join(pool, scaling->title, ", ",
                              point_describe(pool, sizes.item[i].item[0], fixed)),
                    find_ends, scaling);
}
