/* Where a curve stops paying, and what a solve costs: what a proposal for computing time asks. */
#include "harness/report/sections/scaling.h"

#include <math.h>

static struct cell node_hours(struct place place)
{
    const double hours = place.point->seconds.value * point_nodes(place.point) / 3600;
    return timed(place.point, is_solve(place.point) ? pool_format(place.pool, "%.2e", hours) : "-");
}

static const char *unit_of(const struct scaling *scaling)
{
    return scaling->count == KEY_NODES ? "node" : "core";
}

static void add_crossing(struct table *table, const struct scaling *scaling,
                         struct crossing crossing, const struct point *baseline)
{
    struct pool *pool = table->pool;
    const struct point *point = crossing.below ? crossing.below : crossing.above;
    if (!point || point == baseline)
        table_text(table, "-");
    else
        table_add(table, timed(point, pool_join(pool, crossing.below ? "at" : "not up to", " ",
                                                point_text(point, scaling->count))))
            ->noisy |= baseline->noisy;
}

void add_scaling_limits(const struct survey *survey, const struct scaling *scaling)
{
    struct pool *pool = survey->pool;
    const bool by_nodes = scaling->count == KEY_NODES;
    const struct groups curves = points_group(pool, scaling->points, ~(scaling->along | KEY(MODE)));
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
        pool_format(pool, "%s: the %ss at which efficiency falls", scaling->title,
                    unit_of(scaling)),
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
        table_text(rows.table, point_text(baseline, scaling->count));
        add_crossing(rows.table, scaling, good, baseline);
        add_crossing(rows.table, scaling, scaling_crossing(pool, scaling, curves.item[i], 0.5),
                     baseline);
        if (by_nodes && good.above) {
            table_text(rows.table, point_text(good.above, KEY_NODES));
            table_add(rows.table, node_hours((struct place){pool, good.above}));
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
    if (by_nodes && points_where(pool, scaling->points, is_solver, is_replicated).count)
        table_note(rows.table, "Node-hours are for the replicated field, whose iterations do not "
                               "grow with the lattice. Scale them by your own iteration count.");
    document_table(survey->document, rows.table, "scaling.txt");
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

static struct cell idle_cores(struct place place)
{
    const struct point *point = place.point;
    const double stated = record_number(point->first, "idle_cores");
    const double idle = isnan(stated)
                            ? point_cores_per_node(point) * point_nodes(point) - point_ranks(point)
                            : stated;
    return (struct cell){idle >= 0 ? pool_format(place.pool, "%.0f", idle) : "-"};
}

void add_scaling_points(const struct survey *survey, const struct scaling *scaling)
{
    static const struct column columns[] = {{"idle cores", .cell = idle_cores},
                                            {"us per site", "us_per_site", MEAN, TIMED},
                                            {"seconds", "seconds", MEAN, TIMED},
                                            {"iterations", "iterations"},
                                            {"efficiency", .cell = efficiency_cell},
                                            {"in communication", "comm_share", MEAN_PERCENT},
                                            {"node-hours per solve", .cell = node_hours},
                                            {0}};
    struct pool *pool = survey->pool;
    const bool by_nodes = scaling->count == KEY_NODES;
    const struct listing listing = {
        pool_format(pool, "%s, by %ss", scaling->title, unit_of(scaling)),
        KEY(KERNEL) | KEY(LATTICE) | KEY(LOCAL) | KEY(RANKS) | (key_set)1 << scaling->count,
        columns,
        pool_format(
            pool,
            "Idle cores are counted over all nodes%s. Oversubscribed runs have no efficiency.",
            by_nodes ? ", and paid for in the efficiency and the node-hours" : ""),
        .along = scaling->along | KEY(MODE),
        .context = scaling};
    document_table(survey->document, list_points(pool, scaling->points, listing), "efficiency.txt");
    if (by_nodes)
        state_idle_cores(survey, scaling);
}
