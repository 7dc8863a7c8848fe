/* Where a deflated solve spends its time, and how that changes along a scaling curve. */
#include "harness/report/sections/views.h"

#include <math.h>

static const struct {
    const char *field, *label;
} parts[] = {{"smoother", "smoother"}, {"projection", "projections"}, {"coarse", "coarse solve"}};

static double part_mean(struct pool *pool, const struct point *point, size_t part, const char *what)
{
    return point_mean(pool, point, pool_format(pool, "%s_%s", parts[part].field, what)).value;
}

static double share_of(struct pool *pool, const struct point *point, size_t part)
{
    return part_mean(pool, point, part, "seconds") / point->seconds.value;
}

static struct table *split_table(struct pool *pool, struct points points)
{
    const struct point_table rows =
        point_table_create(pool, "Where a deflated solve spends its time", points,
                           KEY(RANKS) | KEY(KAPPA), "solve [s]|iterations|coarse iterations");
    for (size_t part = 0; part < COUNT_OF(parts); part++)
        table_text(rows.table, parts[part].label);
    for (size_t i = 0; i < points.count; i++) {
        const struct point *point = points.item[i];
        point_table_row(rows, point);
        table_add(rows.table, timed(point, format_value(pool, point->seconds.value)));
        table_text(rows.table, format_value(pool, point_mean(pool, point, "iterations").value));
        table_text(rows.table,
                   format_value(pool, point_mean(pool, point, "coarse_iterations").value));
        for (size_t part = 0; part < COUNT_OF(parts); part++)
            table_cell(rows.table, "%s [%s]", format_percent(pool, share_of(pool, point, part)),
                       format_percent(pool, part_mean(pool, point, part, "comm_share")))
                ->mode = point->mode;
    }
    table_note(rows.table, "Shares of the solve, and in brackets how much of that part is "
                           "communication. The rest is GCR's own work.");
    return rows.table;
}

static struct figure *split_figure(struct pool *pool, struct points all)
{
    const struct points weak = swept(pool, points_where(pool, all, is_weak), ALONG_WEAK, KEY_RANKS);
    const struct points strong = swept(
        pool, at_scaling_kappa(pool, points_where(pool, all, is_strong)), ALONG_STRONG, KEY_RANKS);
    struct points points = {0};
    points_add_all(pool, &points, weak);
    points_add_all(pool, &points, strong);
    struct groups curves = points_group(pool, weak, ~ALONG_WEAK);
    const struct groups more = points_group(pool, strong, ~ALONG_STRONG);
    for (size_t i = 0; i < more.count; i++)
        *POOL_APPEND(pool, &curves) = more.item[i];

    struct figure *figure =
        figure_create(pool, "deflation", "The parts of a deflated solve along scaling curves");
    const key_set along = ALONG_STRONG | KEY(LATTICE) | KEY(ENSEMBLE); /* or weak */
    const key_set keys = label_keys(pool, points, along | KEY(MODE));
    figure->subtitle = describe_shared(pool, points, keys | along);
    for (size_t i = 0; i < curves.count; i++)
        for (size_t part = 0; part < COUNT_OF(parts); part++) {
            const struct point *first = curves.item[i].item[0];
            const char *subject =
                point_describe(pool, first, keys | (is_weak(first) ? KEY(LOCAL) : KEY(LATTICE)));
            struct curve curve = {
                with_mode(pool, pool_join(pool, parts[part].label, ", ", subject), first->mode),
                .mode = first->mode, .pen = pen_shaded(pen_numbered(part), i)};
            for (size_t j = 0; j < curves.item[i].count; j++) {
                const struct point *point = curves.item[i].item[j];
                curve_add(
                    pool, &curve,
                    (struct mark){point_ranks(point), 100 * share_of(pool, point, part), NAN});
            }
            figure_add(figure, curve);
        }
    figure_caption(figure, "The solver stops scaling where the coarse solve takes over.");
    return figure;
}

void section_deflation(const struct survey *survey)
{
    const struct points points = points_where(survey->pool, survey->timings, has_subspace);
    document_figure(survey->document, split_figure(survey->pool, points));
    document_table(survey->document, split_table(survey->pool, points), "deflation.txt");
}
