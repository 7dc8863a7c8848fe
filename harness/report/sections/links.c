/* How the ratio of the solvers' times depends on a simulated network. */
#include "harness/report/sections/views.h"

#include <math.h>

static bool compares_solvers(const struct point *point)
{
    return point->rival && point_text(point, KEY_BANDWIDTH) && point_text(point, KEY_LATENCY);
}

/* The context is the key on the abscissa. A logarithmic axis has no place for zero. */
static struct mark ratio_mark(struct place place)
{
    const struct point *solver = place.point;
    const double x = point_number(solver, *(const enum key *)place.context);
    return mark_at(x > 0 ? x : NAN, point_ratio(place.pool, solver->rival, solver, "seconds"),
                   solver->noisy || solver->rival->noisy);
}

static struct figure *link_figure(const struct survey *survey, const char *quantity, enum key key)
{
    struct pool *pool = survey->pool;
    const key_set along = (key_set)1 << key;
    struct figure *figure =
        figure_create(pool, pool_format(pool, "link_%s", quantity),
                      pool_format(pool, "The solvers' ratio against the link's %s", quantity));
    plot_points(figure,
                swept(pool, points_where(pool, survey->timings, compares_solvers), along, key),
                (struct plot){
                    .along = along, .mark = ratio_mark, .context = &key, .of_both_solvers = true});
    figure_caption(figure,
                   "Above the line, BiCGstab is the slower. The numbers are in solvers.txt.");
    return figure;
}

/* The most links, and among equals the paper's solver. */
static double merit(struct pool *pool, struct points links)
{
    (void)pool;
    return links.count < 2 ? NAN
                           : (double)links.count + 0.5 * (links.item[0]->kernel == KERNEL_GCR);
}

static const char *find_extremes(const struct survey *machine)
{
    struct pool *pool = machine->pool;
    const struct points links = best_group(pool, machine->timings, ~KEYS_LINK, merit);
    const struct point *least = NULL, *most = NULL;
    double low = INFINITY, high = 0;
    for (size_t i = 0; i < links.count; i++) {
        const double ratio =
            point_ratio(pool, links.item[i]->rival, links.item[i], "seconds").value;
        if (ratio < low)
            low = ratio, least = links.item[i];
        if (ratio > high)
            high = ratio, most = links.item[i];
    }
    if (!least || !most)
        return "";
    return pool_format(
        pool,
        "over %zu links, %s is from %s times as fast as BiCGstab (%s) to %s times (%s), on %s.",
        links.count, kernel_title(most->kernel), format_factor(pool, low),
        point_describe(pool, least, KEYS_LINK), format_factor(pool, high),
        point_describe(pool, most, KEYS_LINK),
        point_describe(pool, most, KEY(LATTICE) | KEY(RANKS)));
}

void section_links(const struct survey *survey)
{
    survey_find(survey, points_where(survey->pool, survey->timings, compares_solvers), TOPIC_ANSWER,
                "Network", find_extremes, NULL);
    document_figure(survey->document, link_figure(survey, "bandwidth", KEY_BANDWIDTH));
    document_figure(survey->document, link_figure(survey, "latency", KEY_LATENCY));
}
