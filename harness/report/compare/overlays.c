/* The figures of a comparison that a report does not have. */
#include "harness/report/compare/parts.h"

/* In these figures a point's rival is its partner in the baseline, and the context is the matching.
 */
static struct mark ratio_at(double x, struct place place)
{
    const struct point *baseline = place.point->rival;
    const enum matching *matching = place.context;
    struct comparison comparison;
    compare_points(place.pool, *matching, METRIC_PER_SITE, baseline, place.point, &comparison);
    return (struct mark){x, comparison.ratio.value, comparison.error,
                         place.point->noisy || baseline->noisy};
}

static struct mark ratio_against_processes(struct place place)
{
    return ratio_at(point_ranks(place.point), place);
}

static struct mark ratio_against_nodes(struct place place)
{
    return ratio_at(point_nodes(place.point), place);
}

static struct mark ratio_against_time(struct place place)
{
    return ratio_at(place.point->rival->us_per_site.value, place);
}

/* Strong scaling if there is any, else weak. */
static void plot_against_processes(struct figure *figure, struct points points,
                                   struct mark (*mark)(struct place))
{
    static const enum matching by_ranks = BY_RANKS;
    struct pool *pool = figure->pool;
    const struct points strong = points_where(pool, points, is_strong);
    const key_set along = strong.count ? ALONG_PROCESSES : ALONG_WEAK;
    points = series_or(pool, strong.count ? strong : points, "table1", NULL);
    plot_points(figure, uncrowded(figure, at_scaling_kappa(pool, points), along),
                (struct plot){.along = along, .mark = mark, .context = &by_ranks});
}

static bool shares_lattice(const struct point *point)
{
    return point_text(point, KEY_LATTICE);
}

/* Likewise. A pair states either its lattice or its local lattice, whichever the sides share. */
static void plot_against_nodes(struct figure *figure, struct points points)
{
    static const enum matching by_node = BY_NODE;
    struct pool *pool = figure->pool;
    key_set along = KEY(NODES) | KEY(ISA) | KEY(ENSEMBLE) | KEY(HALO);
    points = swept(pool, points, along, KEY_NODES);
    const struct points strong = points_where(pool, points, shares_lattice);
    along |= strong.count ? 0 : KEY(LATTICE);
    plot_points(figure, uncrowded(figure, strong.count ? strong : points, along),
                (struct plot){.along = along, .mark = ratio_against_nodes, .context = &by_node});
}

/* The symbols show the mode of the other side only, so the baseline's is written out. */
static void name_baseline(struct figure *figure, struct points ratios, const char *label)
{
    for (size_t i = 0; i < ratios.count; i++)
        label = with_mode(figure->pool, label, ratios.item[i]->rival->mode);
    figure->subtitle = pool_join(figure->pool, figure->subtitle, ", ",
                                 pool_format(figure->pool, "against the baseline %s", label));
    figure_caption(figure,
                   "Below the line is faster than the baseline. The bars are standard errors.");
}

static struct points fair_ratios(struct pool *pool, struct pairings pairings)
{
    struct points ratios = {0};
    for (size_t i = 0; i < pairings.count; i++)
        for (size_t j = 0; j < pairings.item[i].matches.count; j++) {
            const struct match *match = &pairings.item[i].matches.item[j];
            if (has_own_cores(match->baseline) && has_own_cores(match->other))
                points_add(pool, &ratios, match->both);
        }
    return ratios;
}

void section_overlays(const struct survey *matched, struct pairings pairings)
{
    struct pool *pool = matched->pool;
    const enum matching matching = pairings.item->matching;
    const char *baseline = pairings.item->baseline->label;
    const struct points ratios = fair_ratios(pool, pairings);

    struct figure *scaling = figure_create(pool, "ratios", "Time per site over the baseline's");
    struct figure *nodes =
        figure_create(pool, "ratios_nodes", "Time per site over the baseline's, node against node");
    if (matching == BY_RANKS)
        plot_against_processes(scaling, ratios, ratio_against_processes);
    else
        plot_against_nodes(nodes, ratios);
    name_baseline(scaling, ratios, baseline);
    name_baseline(nodes, ratios, baseline);

    struct figure *all =
        figure_create(pool, "ratios_all",
                      matching == BY_NODE ? "The ratio at every matched point, node against node"
                                          : "The ratio at every matched point");
    plot_points(all, ratios,
                (struct plot){.along = ~(KEY(SIDE) | KEY(NATURE) | KEY(KERNEL) | KEY(MODE)),
                              .mark = ratio_against_time,
                              .context = &matching,
                              .kind = CURVE_POINTS,
                              .named = KEY(SIDE)});
    name_baseline(all, ratios, baseline);

    struct figure *times = figure_create(pool, "per_site", "Time per site at the matched points");
    plot_against_processes(times, matched->timings, time_per_site_mark);
    figure_caption(times, "A level curve is ideal scaling.");

    document_heading(matched->document, "Overlays");
    document_figure(matched->document, scaling);
    document_figure(matched->document, nodes);
    document_figure(matched->document, all);
    document_figure(matched->document, times);
}
