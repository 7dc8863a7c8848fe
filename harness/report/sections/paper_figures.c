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

/* The series that are meant for a figure of their own. */
static const char assigned[] = "fig4 fig6 blocks weak tune network";

static bool suits_fig6(const struct point *point)
{
    return point_number(point, KEY_LATTICE) >= 48 * 24 * 24 * 24 ||
           (point->kernel == KERNEL_GCR && point_text(point, KEY_BLOCK) &&
            setting_allows(&point->setting, KEY_BLOCK, PAPER_LARGE_BLOCK));
}

/* The most kappas, then the fewest processes. */
static double sweep_merit(struct pool *pool, struct points points)
{
    const size_t kappas = points_group(pool, points, KEY(KAPPA)).count;
    /* One kappa of a study that was made for something else is no figure. */
    return kappas < 2 && point_in_series(points.item[0], "table1 fig5")
               ? NAN
               : 1e9 * (double)kappas - point_ranks(points.item[0]);
}

static struct points mass_figure_points(struct pool *pool, struct points solves, bool large)
{
    const struct points candidates = series_or(pool, solves, large ? "fig6" : "fig4", assigned);
    const struct groups lattices = points_group(pool, candidates, KEYS_ORIGIN | KEY(LATTICE));
    struct points chosen = {0};
    for (size_t i = 0; i < lattices.count; i++) {
        const struct points lattice = lattices.item[i];
        if (point_in_series(lattice.item[0], assigned))
            points_add_all(pool, &chosen, lattice);
        else if ((points_where(pool, lattice, suits_fig6).count > 0) == large)
            points_add_all(pool, &chosen, best_group(pool, lattice, KEY(RANKS), sweep_merit));
    }
    return chosen;
}

static struct figure *figure_titled(struct pool *pool, int number, const char *abscissa,
                                    struct points points, const char *lattice)
{
    bool as_in_paper = true;
    for (size_t i = 0; i < points.count; i++)
        as_in_paper &= setting_allows(&points.item[i]->setting, KEY_LATTICE, lattice);
    const size_t improved = points_where(pool, points, has_oa_term).count;
    const char *but = "";
    if (improved)
        but =
            pool_format(pool, "%s the O(a) term", improved < points.count ? "partly with" : "with");
    else if (!as_in_paper && !(points_differences(points) & KEY(LATTICE)))
        but = pool_format(pool, "on %s, not %s", point_text(points.item[0], KEY_LATTICE), lattice);
    const char *full =
        pool_join(pool,
                  pool_format(pool, "Time to solution against %s, as in Fig. %d of the paper",
                              abscissa, number),
                  ", but ", but);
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
    struct figure *figure = figure_titled(pool, large ? 6 : 4, "the quark mass", points,
                                          large ? PAPER_LARGE_LATTICE : PAPER_LATTICE);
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

static struct figure *scaling_figure(struct pool *pool, struct points solves)
{
    const struct points candidates =
        at_scaling_kappa(pool, series_or(pool, points_where(pool, solves, is_strong), "fig5",
                                         "blocks tune network"));
    const struct groups lattices =
        points_group(pool, candidates, KEYS_ORIGIN | KEY(SERIES) | KEY(LATTICE));
    struct points points = {0};
    for (size_t i = 0; i < lattices.count; i++)
        if (point_in_series(lattices.item[i].item[0], "fig5") ||
            points_differences(lattices.item[i]) & KEY(RANKS))
            points_add_all(pool, &points, lattices.item[i]);

    struct figure *figure =
        figure_titled(pool, 5, "the number of processes", points, PAPER_LATTICE);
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
