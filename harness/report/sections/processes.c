/* Parallel efficiency, communication and weak scaling against processes (section 5.4). */
#include "harness/report/sections/scaling.h"

#include <math.h>

/* These sweeps would add a curve for each of their many settings. */
static const char sweeps[] = "network tune";

static const struct scaling from_one = {.count = KEY_RANKS, .from = FROM_ONE};
static const struct scaling from_node = {.count = KEY_RANKS, .from = FROM_FULL_NODE};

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

static struct cell surface_cell(struct place place)
{
    return (struct cell){pool_format(place.pool, "%.2f", surface_to_volume(place.point))};
}

static struct cell against_node_cell(struct place place)
{
    place.context = &from_node;
    return efficiency_cell(place);
}

static void add_efficiencies(const struct survey *survey, const char *title, struct points points,
                             key_set along)
{
    static const struct column columns[] = {{"surface / volume", .cell = surface_cell},
                                            {"us per site", "us_per_site", MEAN, TIMED},
                                            {"against 1 process", .cell = efficiency_cell},
                                            {"against a full node", .cell = against_node_cell},
                                            {"in communication", "comm_share", MEAN_PERCENT},
                                            {0}};
    const struct listing listing = {
        title,
        KEY(KERNEL) | KEY(RANKS) | KEY(LOCAL),
        columns,
        "The processes of a node share its memory bandwidth, so the network is judged better "
        "against a full node. Oversubscribed runs are left out.",
        .along = along,
        .context = &from_one};
    document_table(survey->document, list_points(survey->pool, points, listing), "efficiency.txt");
}

static struct mark against_baseline(struct place place)
{
    return place.context == &from_one || passes_full_node(place.curve) ? efficiency_mark(place)
                                                                       : (struct mark){.y = NAN};
}

static struct figure *efficiency_figure(struct pool *pool, struct points points,
                                        const struct scaling *from)
{
    const char *baseline = from == &from_one ? "1 process" : "a full node";
    struct figure *figure =
        figure_create(pool, from == &from_one ? "efficiency" : "efficiency_node",
                      pool_format(pool, "Parallel efficiency against %s", baseline));
    figure_caption(figure,
                   "The time per local site on %s over that on n processes, at a fixed global "
                   "lattice. It can exceed 100%% where a smaller local lattice fits the caches.",
                   baseline);
    plot_points(figure, uncrowded(figure, points, ALONG_PROCESSES),
                (struct plot){ALONG_PROCESSES, against_baseline, from});
    return figure;
}

static struct mark communication_mark(struct place place)
{
    return mark_at(surface_to_volume(place.point),
                   estimate_times(point_mean(place.pool, place.point, "comm_share"), 100),
                   place.point->noisy);
}

static bool communicates(const struct point *point)
{
    return point_ranks(point) > 1;
}

static struct figure *communication_figure(struct pool *pool, struct points strong)
{
    const struct points stated = points_where(pool, strong, .field = "comm_share");
    const struct groups curves =
        points_group(pool, at_scaling_kappa(pool, series_or(pool, stated, "table1", sweeps)),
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

void section_strong(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    const struct points strong =
        points_where(pool, survey->timings, is_strong, .is_not = is_on_curve);
    const struct points fair =
        swept(pool, points_where(pool, strong, has_own_cores), ALONG_PROCESSES, KEY_RANKS);
    const struct scaling drawn = {"Strong scaling", KEY_RANKS, KEY_LATTICE, ALONG_PROCESSES,
                                  at_scaling_kappa(pool, series_or(pool, fair, "table1", sweeps))};
    add_scaling_findings(survey, &drawn, TOPIC_SCALING);
    document_figure(survey->document, efficiency_figure(pool, drawn.points, &from_one));
    document_figure(survey->document, efficiency_figure(pool, drawn.points, &from_node));
    document_figure(survey->document, communication_figure(pool, strong));
    add_efficiencies(survey, "Parallel efficiency at a fixed global lattice", fair,
                     ALONG_PROCESSES);
}

static bool may_be_weak(const struct point *point)
{
    return setting_allows(&point->setting, KEY_SCALING, "weak");
}

void section_weak(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    const struct points points =
        points_where(pool, survey->timings, may_be_weak, .is_not = is_on_curve);
    const struct scaling weak = {"Weak scaling", KEY_RANKS, KEY_LOCAL, ALONG_WEAK,
                                 swept(pool, points, ALONG_WEAK, KEY_RANKS)};
    struct figure *figure = figure_create(
        pool, document_figure_named(survey->document, "weak") ? "weak_processes" : "weak",
        weak.title);
    figure->script = "weak";
    plot_points(figure, weak.points, (struct plot){ALONG_WEAK, time_per_site_mark});
    figure_caption(figure, "The local lattice is fixed, so a level curve is ideal.");
    add_scaling_findings(survey, &weak, TOPIC_SCALING);
    document_figure(survey->document, figure);
    add_efficiencies(survey, "Parallel efficiency at a fixed local lattice",
                     points_where(pool, weak.points, has_own_cores), ALONG_WEAK);
}
