/* Where a curve stops paying, and what a solve costs: what a proposal for computing time asks. */
#include "harness/report/sections/nodes.h"

#include <math.h>

static const char *node_hours(struct pool *pool, const struct point *point)
{
    const double hours = point->seconds.value * point_nodes(point) / 3600;
    return is_solver(point) && hours > 0 ? pool_format(pool, "%.2e", hours) : "-";
}

static void add_crossing(struct table *table, const struct scaling *scaling,
                         struct crossing crossing, const struct point *baseline)
{
    struct pool *pool = table->pool;
    const struct point *point = crossing.below ? crossing.below : crossing.above;
    if (!point || point == baseline)
        table_cell(table, "-");
    else
        timing_cell(table, point,
                    pool_join(pool, crossing.below ? "at" : "not up to", " ",
                              point_text(point, scaling->count)))
            ->noisy |= baseline->noisy;
}

static void note_the_workload(struct table *table, struct points points)
{
    for (size_t i = 0; i < points.count; i++)
        if (is_solver(points.item[i]) && is_replicated(points.item[i])) {
            table_note(table, "Node-hours are for the replicated field, whose iterations do not "
                              "grow with the lattice. Scale them by your own iteration count.");
            return;
        }
}

void add_scaling_limits(const struct survey *survey, const struct scaling *scaling)
{
    struct pool *pool = survey->pool;
    const bool by_nodes = scaling->count == KEY_NODES;
    const struct groups curves = scaling_curves(pool, scaling);
    struct points baselines = {0};
    for (size_t i = 0; i < curves.count; i++) {
        const struct point *baseline = scaling_baseline(scaling, curves.item[i]);
        if (baseline)
            points_add(
                pool, &baselines,
                point_stripped(pool, baseline, scaling->along & ~((key_set)1 << scaling->fixed)));
    }
    const struct point_table rows = point_table_create(
        pool,
        pool_format(pool, "%s: the %ss at which efficiency falls", scaling->title, scaling->unit),
        baselines, KEY(KERNEL) | (key_set)1 << scaling->fixed, "from|below 80%|below 50%");
    if (by_nodes)
        table_headings(rows.table, "last good|node-hours per solve");
    for (size_t i = 0; i < curves.count; i++) {
        const struct point *baseline = scaling_baseline(scaling, curves.item[i]);
        if (!baseline)
            continue;
        const struct crossing good =
            scaling_crossing(pool, scaling, curves.item[i], GOOD_EFFICIENCY);
        point_table_row(rows, baseline);
        table_cell(rows.table, "%s", point_text(baseline, scaling->count));
        add_crossing(rows.table, scaling, good, baseline);
        add_crossing(rows.table, scaling, scaling_crossing(pool, scaling, curves.item[i], 0.5),
                     baseline);
        if (by_nodes && good.above) {
            table_cell(rows.table, "%s", point_text(good.above, KEY_NODES));
            timing_cell(rows.table, good.above, node_hours(pool, good.above));
        } else if (by_nodes) {
            table_headings(rows.table, "-|-");
        }
    }
    table_note(rows.table,
               "Efficiency is against the smallest run, under \"from\"; a dash means that no "
               "larger one was run.%s",
               by_nodes ? " \"Last good\" is the most nodes before it falls below 80%, and the "
                          "node-hours are those of one solve there."
                        : "");
    if (by_nodes)
        note_the_workload(rows.table, scaling->points);
    document_table(survey->document, rows.table, "scaling.txt");
}

static const char *idle_cores(struct pool *pool, const struct point *point)
{
    const double stated = record_number(point->first, "idle_cores");
    const double idle = isnan(stated)
                            ? point_cores_per_node(point) * point_nodes(point) - point_ranks(point)
                            : stated;
    return idle >= 0 ? pool_format(pool, "%.0f", idle) : "-";
}

static void state_idle_cores(const struct survey *survey, const struct scaling *scaling)
{
    struct pool *pool = survey->pool;
    const struct groups sizes =
        points_group(pool, scaling->points, KEYS_ORIGIN | (key_set)1 << scaling->fixed);
    const char *list = "";
    for (size_t i = 0; i < sizes.count; i++) {
        const struct point *point = sizes.item[i].item[0];
        const double cores = point_cores_per_node(point);
        const double idle = cores - point_ranks(point) / point_nodes(point);
        if (idle > 0)
            list = pool_join(pool, list, ", ",
                             pool_format(pool, "%g of %g for %s", idle, cores,
                                         point_text(point, scaling->fixed)));
    }
    if (*list)
        document_warning(survey->document, "%s leaves cores idle on each node: %s.", scaling->title,
                         list);
}

void add_scaling_points(const struct survey *survey, const struct scaling *scaling)
{
    struct pool *pool = survey->pool;
    const bool by_nodes = scaling->count == KEY_NODES;
    const struct point_table rows = point_table_create(
        pool, pool_format(pool, "%s, by %ss", scaling->title, scaling->unit), scaling->points,
        KEY(KERNEL) | KEY(LATTICE) | KEY(LOCAL) | KEY(RANKS) | (key_set)1 << scaling->count,
        "idle cores|us per site|seconds|iterations|efficiency|in communication|node-hours per "
        "solve");
    const struct groups curves = scaling_curves(pool, scaling);
    for (size_t i = 0; i < curves.count; i++)
        for (size_t j = 0; j < curves.item[i].count; j++) {
            const struct point *point = curves.item[i].item[j];
            const struct estimate efficiency =
                scaling_efficiency(pool, scaling, curves.item[i], point);
            point_table_row(rows, point);
            table_cell(rows.table, "%s", idle_cores(pool, point));
            timing_cell(rows.table, point, format_value(pool, point->us_per_site.value));
            timing_cell(rows.table, point, format_value(pool, point->seconds.value));
            table_cell(rows.table, "%s",
                       format_value(pool, point_mean(pool, point, "iterations").value));
            timing_cell(rows.table, point, format_percent(pool, efficiency.value));
            table_cell(rows.table, "%s",
                       format_percent(pool, point_mean(pool, point, "comm_share").value));
            timing_cell(rows.table, point, node_hours(pool, point));
        }
    table_note(rows.table,
               "Idle cores are counted over all nodes%s. Oversubscribed runs have no efficiency.",
               by_nodes ? ", and paid for in the efficiency and the node-hours" : "");
    document_table(survey->document, rows.table, "efficiency.txt");
    if (by_nodes)
        state_idle_cores(survey, scaling);
}
