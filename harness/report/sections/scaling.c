/* Parallel efficiency, communication and weak scaling (section 5.4). An efficiency is a ratio of
 * times per local site, so that it means the same in strong and in weak scaling. */
#include "harness/report/sections/nodes.h"

#include <math.h>

static const struct point *with_ranks(struct points curve, double ranks)
{
    for (size_t i = 0; i < curve.count; i++)
        if (point_ranks(curve.item[i]) == ranks)
            return curve.item[i];
    return NULL;
}

static const struct point *full_node(struct points curve)
{
    return with_ranks(curve, point_cores_per_node(curve.item[0]));
}

/* In percent. Not known without a baseline, or below it. */
static struct mark efficiency(struct pool *pool, const struct point *point,
                              const struct point *baseline)
{
    if (!baseline || point_ranks(point) < point_ranks(baseline))
        return (struct mark){.y = NAN};
    const struct estimate ratio = point_ratio(pool, baseline, point, "us_per_site");
    return (struct mark){.x = point_ranks(point),
                         .y = 100 * baseline->us_per_site.value / point->us_per_site.value,
                         .error = point == baseline ? 0 : 100 * ratio.error,
                         .noisy = point->noisy || baseline->noisy};
}

static void add_efficiency(struct table *table, const struct point *point,
                           const struct point *baseline)
{
    const struct mark mark = efficiency(table->pool, point, baseline);
    if (isnan(mark.y))
        table_cell(table, "-");
    else
        timing_cell(table, point, format_percent(table->pool, mark.y / 100))->noisy = mark.noisy;
}

/* Of the local lattice, counting the faces that border on another process. */
static double surface_to_volume(const struct point *point)
{
    const shape local = record_local_lattice(point->first);
    double ratio = 0;
    for (int mu = 0; mu < DIMENSIONS; mu++)
        if (point->first->grid.n[mu] > 1)
            ratio += 2.0 / local.n[mu];
    return ratio;
}

static struct table *efficiency_table(struct pool *pool, const char *title, struct points points,
                                      key_set along)
{
    const struct point_table rows = point_table_create(
        pool, title, points, KEY(KERNEL) | KEY(RANKS) | KEY(LOCAL),
        "surface / volume|us per site|against 1 process|against a full node|in communication");
    const struct groups curves = points_group(pool, points, ~along);
    for (size_t i = 0; i < curves.count; i++)
        for (size_t j = 0; j < curves.item[i].count; j++) {
            const struct point *point = curves.item[i].item[j];
            point_table_row(rows, point);
            table_cell(rows.table, "%.2f", surface_to_volume(point));
            timing_cell(rows.table, point, format_value(pool, point->us_per_site.value));
            add_efficiency(rows.table, point, with_ranks(curves.item[i], 1));
            add_efficiency(rows.table, point, full_node(curves.item[i]));
            table_cell(rows.table, "%s",
                       format_percent(pool, point_mean(pool, point, "comm_share").value));
        }
    table_note(rows.table, "The processes of a node share its memory bandwidth, so the network is "
                           "judged better against a full node. Oversubscribed runs are left out.");
    return rows.table;
}

static struct mark against_one(struct place place)
{
    return efficiency(place.pool, place.point, with_ranks(place.curve, 1));
}

static struct mark against_node(struct place place)
{
    const struct point *node = full_node(place.curve);
    const bool beyond =
        node && point_ranks(place.curve.item[place.curve.count - 1]) > point_ranks(node);
    return efficiency(place.pool, place.point, beyond ? node : NULL);
}

static struct figure *efficiency_figure(struct pool *pool, const char *name, const char *baseline,
                                        struct points points, struct mark (*mark)(struct place))
{
    struct figure *figure =
        figure_create(pool, name, pool_format(pool, "Parallel efficiency against %s", baseline));
    figure_caption(figure,
                   "The time per local site on %s over that on n processes, at a fixed global "
                   "lattice. It can exceed 100%% where a smaller local lattice fits the caches.",
                   baseline);
    plot_points(figure, uncrowded(figure, points, ALONG_PROCESSES),
                (struct plot){.along = ALONG_PROCESSES, .mark = mark});
    return figure;
}

static struct mark communication_mark(struct place place)
{
    const struct estimate share = point_mean(place.pool, place.point, "comm_share");
    return (struct mark){.x = surface_to_volume(place.point),
                         .y = 100 * share.value,
                         .error = 100 * share.error,
                         .noisy = place.point->noisy};
}

static bool may_be_weak(const struct point *point)
{
    return setting_allows(&point->setting, KEY_SCALING, "weak");
}

/* These sweeps would add a curve for each of their many settings. */
static bool is_no_sweep(const struct point *point)
{
    return !point_in_series(point, "network") && !point_in_series(point, "tune");
}

static bool states_communication(const struct point *point)
{
    return !isnan(record_number(point->first, "comm_share"));
}

static bool communicates(const struct point *point)
{
    return point_ranks(point) > 1;
}

static struct figure *communication_figure(struct pool *pool, struct points strong)
{
    const struct points stated = points_where(pool, strong, states_communication);
    const struct groups curves =
        points_group(pool, at_scaling_kappa(pool, series_or(pool, stated, "table1", is_no_sweep)),
                     ~(ALONG_PROCESSES | KEY(MODE)));
    const struct points points = groups_with(pool, curves, communicates);
    struct figure *figure =
        figure_create(pool, "communication", "Communication against the surface-to-volume ratio");
    plot_points(
        figure, uncrowded(figure, points, ALONG_PROCESSES),
        (struct plot){.along = ALONG_PROCESSES, .mark = communication_mark, .kind = CURVE_POINTS});
    figure_caption(figure,
                   "The surface counts the faces that border on another process, as in the paper.");
    return figure;
}

static bool counts_processes(const struct point *point)
{
    return !is_on_curve(point);
}

void section_strong(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    struct document *document = survey->document;
    const struct points timings = points_where(pool, survey->timings, counts_processes);
    const struct points strong = points_where(pool, timings, is_strong);
    const struct points fair =
        swept(pool, points_where(pool, strong, has_own_cores), ALONG_PROCESSES, KEY_RANKS);
    const struct points drawn =
        at_scaling_kappa(pool, series_or(pool, fair, "table1", is_no_sweep));
    add_scaling_findings(survey,
                         &(struct scaling){drawn, ALONG_PROCESSES, KEY_RANKS, KEY_LATTICE,
                                           .title = "Strong scaling"},
                         TOPIC_SCALING);
    document_figure(document,
                    efficiency_figure(pool, "efficiency", "1 process", drawn, against_one));
    document_figure(document,
                    efficiency_figure(pool, "efficiency_node", "a full node", drawn, against_node));
    document_figure(document, communication_figure(pool, strong));
    document_table(document,
                   efficiency_table(pool, "Parallel efficiency at a fixed global lattice", fair,
                                    ALONG_PROCESSES),
                   "efficiency.txt");
}

void section_weak(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    struct document *document = survey->document;
    const struct points timings = points_where(pool, survey->timings, counts_processes);
    const struct points weak =
        swept(pool, points_where(pool, timings, may_be_weak), ALONG_WEAK, KEY_RANKS);
    struct figure *figure = figure_create(
        pool, document_figure_named(document, "weak") ? "weak_processes" : "weak", "Weak scaling");
    figure->script = "weak";
    plot_points(figure, weak, (struct plot){.along = ALONG_WEAK, .mark = time_per_site_mark});
    figure_caption(figure, "The local lattice is fixed, so a level curve is ideal.");
    add_scaling_findings(
        survey, &(struct scaling){weak, ALONG_WEAK, KEY_RANKS, KEY_LOCAL, .title = "Weak scaling"},
        TOPIC_SCALING);
    document_figure(document, figure);
    document_table(document,
                   efficiency_table(pool, "Parallel efficiency at a fixed local lattice",
                                    points_where(pool, weak, has_own_cores), ALONG_WEAK),
                   "efficiency.txt");
}
