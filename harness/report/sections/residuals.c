/* The fall of the residue during one solve. */
#include "harness/report/sections/views.h"

static const struct run *run_with_history(const struct point *point)
{
    for (size_t i = 0; i < point->run_count; i++)
        if (record_text(point->run[i].record, "history"))
            return &point->run[i];
    return NULL;
}

static bool has_history(const struct point *point)
{
    return is_solver(point) && run_with_history(point);
}

static struct curve history_curve(struct pool *pool, const struct point *point, key_set keys)
{
    const struct run *run = run_with_history(point);
    struct numbers residues = {0};
    record_add_numbers(pool, run->record, "history", &residues);
    /* A history may begin with the residue before the first iteration. */
    const int first = residues.count > record_number(run->record, "iterations") ? 0 : 1;
    struct curve curve = {.kind = CURVE_TRACE,
                          .mode = point->mode,
                          .label = pool_join(pool, point_describe(pool, point, keys),
                                             ", configuration ", run->configuration)};
    for (size_t i = 0; i < residues.count; i++)
        if (residues.item[i] > 0)
            curve_add(pool, &curve, (struct mark){.x = first + (double)i, .y = residues.item[i]});
    return curve;
}

void section_residuals(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    const struct groups solvers =
        points_group(pool, points_where(pool, survey->timings, has_history),
                     KEYS_ORIGIN | KEY(LATTICE) | KEY(KERNEL));
    struct points points = {0};
    for (size_t i = 0; i < solvers.count; i++) {
        const struct groups kappas = points_group(pool, solvers.item[i], KEY(KAPPA));
        points_add(pool, &points, kappas.item[kappas.count - 1].item[0]);
    }

    struct figure *figure = figure_create(pool, "residuals", "Residual history");
    const key_set keys = label_keys(pool, points, 0) | KEY(KERNEL) | KEY(MODE);
    figure->subtitle = describe_shared(pool, points, keys);
    size_t drawn[KERNELS] = {0};
    for (size_t i = 0; i < points.count; i++) {
        struct curve curve = history_curve(pool, points.item[i], keys);
        curve.pen =
            pen_shaded(pen_of_kernel(points.item[i]->kernel), drawn[points.item[i]->kernel]++);
        figure_add(figure, curve);
    }
    figure_caption(figure,
                   "One solve each, at the lightest quark mass. A GCR iteration costs about "
                   "(nmr + 1) ncy applications of Dhat, a BiCGstab iteration two.");
    document_figure(survey->document, figure);
}
