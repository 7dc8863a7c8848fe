/* The solvers: iterations, failures, and the ratio of their times. */
#include "harness/report/sections/masses.h"
#include "harness/report/sections/views.h"

#include <math.h>

static bool has_rival(const struct point *point)
{
    return point->rival && point->seconds.value > 0 && point->rival->seconds.value > 0;
}

static struct cell fields_cell(struct place place)
{
    return (struct cell){pool_format(place.pool, "%zu", place.point->configuration_count)};
}

static struct cell median_cell(struct place place)
{
    const double median = point_median(place.pool, place.point, "iterations");
    return (struct cell){isnan(median) ? "-" : format_plain(place.pool, median)};
}

static const struct listing solves = {
    "Iterations and time to solution", KEY(KERNEL) | KEY(KAPPA),
    (const struct column[]){{"configurations", .cell = fields_cell},
                            {"failed solves", .cell = failures_cell},
                            {"mean iterations", "iterations", MEAN_AND_ERROR},
                            {"median iterations", .cell = median_cell},
                            {"mean time [s]", .cell = solve_time_cell},
                            {"median time [s]", "seconds", MEDIAN, TIMED},
                            {0}},
    "In brackets: the standard error of the last digits. Failed solves are in neither mean nor "
    "median, which therefore flatter a solver that fails."};

static const char *rival_over(struct place place, const char *field)
{
    return format_estimate(place.pool,
                           point_ratio(place.pool, place.point->rival, place.point, field));
}

static struct cell iterations_ratio(struct place place)
{
    return (struct cell){rival_over(place, "iterations")};
}

static struct cell times_ratio(struct place place)
{
    return (struct cell){rival_over(place, "seconds"), place.point->mode,
                         place.point->noisy || place.point->rival->noisy};
}

static const struct listing ratios = {
    "BiCGstab over the other solver", KEY(KERNEL) | KEY(KAPPA),
    (const struct column[]){{"ratio of iterations", .cell = iterations_ratio},
                            {"ratio of times", .cell = times_ratio},
                            {0}},
    "Ratios of the means over the configurations that both solved."};

/* The counts do not depend on the processes, so one process count for each lattice will do. */
static struct figure *iterations_figure(struct pool *pool, struct points timings)
{
    const struct points sweeps = swept(
        pool, points_where(pool, timings, is_solver, .field = "iterations"), KEY(KAPPA), KEY_KAPPA);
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

void section_solvers(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    document_figure(survey->document, iterations_figure(pool, survey->timings));
    document_table(survey->document,
                   list_points(pool,
                               points_where(pool, survey->all, is_solver, .is_not = is_published),
                               solves),
                   "solvers.txt");
    document_table(survey->document,
                   list_points(pool, points_where(pool, survey->timings, has_rival), ratios),
                   "solvers.txt");
}
