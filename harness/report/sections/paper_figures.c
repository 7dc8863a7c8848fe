/* Figs. 4, 5 and 6. A study says by its series which points are meant for which figure; of other
 * records, each figure takes those that have its form. */
#include "harness/report/sections/masses.h"
#include "harness/report/sections/paper.h"
#include "harness/report/sections/views.h"

#include <math.h>

/* With the O(a) term too, as in the study `clover`; the title then says so. */
static bool is_candidate(const struct point *point)
{
    return is_solve(point) && kernel_is_in_paper(point->kernel) && !is_replicated(point) &&
           !is_on_curve(point) && !is_of_study(point, "light");
}

static bool is_unassigned(const struct point *point)
{
    static const char *const series[] = {"fig4", "fig6", "blocks", "weak", "tune", "network"};
    for (size_t i = 0; i < COUNT_OF(series); i++)
        if (point_in_series(point, series[i]))
            return false;
    return true;
}

static bool suits_fig6(const struct point *point)
{
    return point_number(point, KEY_LATTICE) >= 48 * 24 * 24 * 24 ||
           (point->kernel == KERNEL_GCR && point_text(point, KEY_BLOCK) &&
            setting_allows(&point->setting, KEY_BLOCK, PAPER_LARGE_BLOCK));
}

/* Of one lattice's points, those at the least process count with the most kappas. */
static struct points mass_sweep(struct pool *pool, struct points lattice)
{
    const struct groups counts = points_group(pool, lattice, KEY(RANKS));
    size_t best = 0, most = 0;
    for (size_t i = 0; i < counts.count; i++) {
        const size_t kappas = points_group(pool, counts.item[i], KEY(KAPPA)).count;
        if (kappas > most)
            best = i, most = kappas;
    }
    /* One kappa of a study that was made for something else is no figure. */
    const struct points chosen = counts.item[best];
    const bool by_the_way =
        point_in_series(chosen.item[0], "table1") || point_in_series(chosen.item[0], "fig5");
    return most < 2 && by_the_way ? (struct points){0} : chosen;
}

static struct points mass_figure_points(struct pool *pool, struct points solves, bool large)
{
    const struct points candidates =
        series_or(pool, solves, large ? "fig6" : "fig4", is_unassigned);
    const struct groups lattices = points_group(pool, candidates, KEYS_ORIGIN | KEY(LATTICE));
    struct points chosen = {0};
    for (size_t i = 0; i < lattices.count; i++) {
        const struct points lattice = lattices.item[i];
        if (!is_unassigned(lattice.item[0]))
            points_add_all(pool, &chosen, lattice);
        else if ((points_where(pool, lattice, suits_fig6).count > 0) == large)
            points_add_all(pool, &chosen, mass_sweep(pool, lattice));
    }
    return chosen;
}

static struct figure *figure_titled(struct pool *pool, int number, const char *title,
                                    struct points points, const char *lattice)
{
    bool as_in_paper = true;
    for (size_t i = 0; i < points.count; i++)
        as_in_paper &= setting_allows(&points.item[i]->setting, KEY_LATTICE, lattice);
    const char *full = pool_format(pool, "Fig. %d: %s", number, title);
    if (!as_in_paper && !(points_differences(points) & KEY(LATTICE)))
        full = pool_format(pool, "Fig. %d on %s, not the paper's %s", number,
                           point_text(points.item[0], KEY_LATTICE), lattice);
    const size_t improved = points_where(pool, points, has_oa_term).count;
    if (improved)
        full = pool_format(pool, "As Fig. %d, but %s the O(a) term", number,
                           improved < points.count ? "partly with" : "with");
    struct figure *figure = figure_create(pool, pool_format(pool, "fig%d", number), full);
    if (improved)
        figure_caption(
            figure,
            "The paper's operator has no such term, so those points test none of its claims.");
    if (!as_in_paper)
        figure_caption(figure, "Points on another lattice than %s do not test the paper's claim.",
                       lattice);
    return figure;
}

static struct figure *mass_figure(struct pool *pool, struct points solves, bool large)
{
    const struct points points = mass_figure_points(pool, solves, large);
    struct figure *figure =
        figure_titled(pool, large ? 6 : 4, "time to solution against the inverse quark mass",
                      points, large ? PAPER_LARGE_LATTICE : PAPER_LATTICE);
    plot_against_mass(figure, points, "seconds");
    figure_caption(figure,
                   "The paper states neither kappa_c nor its source field, which here is "
                   "Gaussian random unless the figure says otherwise. Lines guide the eye.");
    return figure;
}

static struct mark time_against_processes(struct place place)
{
    return mark_at(point_ranks(place.point), place.point->seconds, place.point->noisy);
}

/* Through the full node, for the reason given in section 5.4, if the curve goes beyond it. */
static struct curve ideal_scaling(struct place place)
{
    struct pool *pool = place.pool;
    const struct points curve = place.curve;
    const struct point *first = curve.item[0], *last = curve.item[curve.count - 1], *anchor = first;
    for (size_t i = 0; i < curve.count; i++)
        if (point_ranks(curve.item[i]) == point_cores_per_node(curve.item[i]) &&
            point_ranks(curve.item[i]) < point_ranks(last))
            anchor = curve.item[i];

    struct curve line = {.kind = CURVE_GUIDE,
                         .label = pool_format(pool, "ideal scaling from %s",
                                              point_describe(pool, anchor, KEY(RANKS)))};
    const double work = anchor->seconds.value * point_ranks(anchor);
    const double end = fmax(point_ranks(last), 2.0 * point_ranks(first));
    if (has_own_cores(first)) {
        curve_add(pool, &line,
                  (struct mark){.x = point_ranks(first), .y = work / point_ranks(first)});
        curve_add(pool, &line, (struct mark){.x = end, .y = work / end});
    }
    return line;
}

static bool suits_fig5(const struct point *point)
{
    return !point_in_series(point, "blocks") && !point_in_series(point, "tune") &&
           !point_in_series(point, "network") && is_strong(point);
}

static struct figure *scaling_figure(struct pool *pool, struct points solves)
{
    const struct points candidates =
        at_scaling_kappa(pool, series_or(pool, solves, "fig5", suits_fig5));
    const struct groups lattices =
        points_group(pool, candidates, KEYS_ORIGIN | KEY(SERIES) | KEY(LATTICE));
    struct points points = {0};
    for (size_t i = 0; i < lattices.count; i++)
        if (point_in_series(lattices.item[i].item[0], "fig5") ||
            points_differences(lattices.item[i]) & KEY(RANKS))
            points_add_all(pool, &points, lattices.item[i]);

    struct figure *figure = figure_titled(
        pool, 5, "time to solution against the number of processes", points, PAPER_LATTICE);
    plot_points(figure, points,
                (struct plot){.along = ALONG_PROCESSES,
                              .mark = time_against_processes,
                              .kind = CURVE_POINTS,
                              .guide = ideal_scaling});
    state_statistics(figure, points);
    figure_caption(figure, "Dashed lines show ideal scaling.");
    return figure;
}

void section_paper_figures(const struct survey *survey)
{
    const struct points solves = points_where(survey->pool, survey->timings, is_candidate);
    document_figure(survey->document, mass_figure(survey->pool, solves, false));
    document_figure(survey->document, scaling_figure(survey->pool, solves));
    document_figure(survey->document, mass_figure(survey->pool, solves, true));
}
