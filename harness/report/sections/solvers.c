/* The solvers: iterations, failures, the ratio of their times, and the fall of the residue. */
#include "harness/report/sections/masses.h"
#include "harness/report/sections/views.h"

#include <math.h>

static bool was_solved(const struct point *point)
{
    return is_solver(point) && point->mode != MODE_PUBLISHED;
}

static bool has_rival(const struct point *point)
{
    return point->rival && point->seconds.value > 0 && point->rival->seconds.value > 0;
}

static struct table *solves_table(struct pool *pool, struct points points)
{
    const struct point_table rows = point_table_create(
        pool, "Iterations and time to solution", points, KEY(KERNEL) | KEY(KAPPA),
        "configurations|failed solves|mean iterations|median iterations|mean time [s]|median time "
        "[s]");
    for (size_t i = 0; i < points.count; i++) {
        const struct point *point = points.item[i];
        const double median = point_median(pool, point, "iterations");
        point_table_row(rows, point);
        table_cell(rows.table, "%zu", point->configuration_count);
        table_cell(rows.table, "%zu", point->failed_count)->verdict =
            point->failed_count ? VERDICT_BAD : VERDICT_NONE;
        table_cell(rows.table, "%s", format_estimate(pool, point_mean(pool, point, "iterations")));
        table_cell(rows.table, "%s", isnan(median) ? "-" : format_plain(pool, median));
        timing_cell(rows.table, point, format_estimate(pool, point->seconds));
        timing_cell(rows.table, point, format_value(pool, point_median(pool, point, "seconds")));
    }
    table_note(rows.table,
               "In brackets: the standard error of the last digits. Failed solves are in "
               "neither mean nor median, which therefore flatter a solver that fails.");
    return rows.table;
}

static struct table *ratios_table(struct pool *pool, struct points points)
{
    const struct point_table rows =
        point_table_create(pool, "BiCGstab over the other solver", points, KEY(KERNEL) | KEY(KAPPA),
                           "ratio of iterations|ratio of times");
    for (size_t i = 0; i < points.count; i++) {
        const struct point *solver = points.item[i];
        point_table_row(rows, solver);
        table_cell(rows.table, "%s",
                   format_estimate(pool, point_ratio(pool, solver->rival, solver, "iterations")));
        timing_cell(rows.table, solver,
                    format_estimate(pool, point_ratio(pool, solver->rival, solver, "seconds")))
            ->noisy |= solver->rival->noisy;
    }
    table_note(rows.table, "Ratios of the means over the configurations that both solved.");
    return rows.table;
}

static bool has_iterations(const struct point *point)
{
    return is_solver(point) && record_number(point->first, "iterations") > 0;
}

/* The counts do not depend on the processes, so one process count for each lattice will do. */
static struct figure *iterations_figure(struct pool *pool, struct points timings)
{
    const struct points sweeps =
        swept(pool, points_where(pool, timings, has_iterations), KEY(KAPPA), KEY_KAPPA);
    const struct groups lattices = points_group(pool, sweeps, KEYS_ORIGIN | KEY(LATTICE));
    struct points points = {0};
    for (size_t i = 0; i < lattices.count; i++)
        points_add_all(
            pool, &points,
            points_group(pool, lattices.item[i], KEYS_LINK | KEY(SERIES) | KEY(RANKS)).item[0]);

    struct figure *figure = figure_create(pool, "iterations", "Iterations against the quark mass");
    plot_against_mass(figure, points, "iterations");
    figure_caption(figure,
                   "Means and standard errors over the configurations; the table has the medians.");
    return figure;
}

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

static struct figure *residuals_figure(struct pool *pool, struct points timings)
{
    const struct groups solvers = points_group(pool, points_where(pool, timings, has_history),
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
    return figure;
}

void section_solvers(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    document_figure(survey->document, iterations_figure(pool, survey->timings));
    document_figure(survey->document, residuals_figure(pool, survey->timings));
    document_table(survey->document,
                   solves_table(pool, points_where(pool, survey->all, was_solved)), "solvers.txt");
    document_table(survey->document,
                   ratios_table(pool, points_where(pool, survey->timings, has_rival)),
                   "solvers.txt");
}
