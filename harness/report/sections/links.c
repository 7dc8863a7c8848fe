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

void section_links(const struct survey *survey)
{
    document_heading(survey->document, "Simulated networks");
    document_figure(survey->document, link_figure(survey, "bandwidth", KEY_BANDWIDTH));
    document_figure(survey->document, link_figure(survey, "latency", KEY_LATENCY));
}
