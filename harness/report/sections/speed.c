/* The finding on how fast each kernel runs. */
#include "harness/report/sections/paper.h"
#include "harness/report/sections/views.h"

#include <math.h>

/* The most kernels, then the most processes. */
static double merit(struct pool *pool, struct points points)
{
    return 1e9 * points_group(pool, points, KEY(KERNEL)).count + point_ranks(points.item[0]);
}

enum figure_kind { PER_SOLVE, FLOP_RATE, PER_SITE, FIGURE_KINDS };

/* Adds "0.83 for SAP+GCR" to the list of its kind, with its setting if `rivals` has several. */
static void list_kernel(struct pool *pool, const char *list[FIGURE_KINDS],
                        const struct point *point, struct points rivals)
{
    const double gflops = point_mean(pool, point, "gflops").value;
    const enum figure_kind kind = is_solve(point) ? PER_SOLVE : gflops > 0 ? FLOP_RATE : PER_SITE;
    const double values[] = {point->seconds.value, gflops, point->us_per_site.value};
    const key_set keys =
        label_keys(pool, points_like(pool, rivals, point, KEY(KERNEL)), ~KEYS_ALGORITHM);
    list[kind] = pool_join(pool, list[kind], ", ",
                           pool_format(pool, "%s%s for %s", format_value(pool, values[kind]),
                                       point->noisy ? " (noisy)" : "",
                                       pool_join(pool, kernel_title(point->kernel), " with ",
                                                 point_describe(pool, point, keys))));
}

static const char *find_speed(const struct survey *machine)
{
    struct pool *pool = machine->pool;
    const struct points points = best_group(
        pool, machine->timings, KEYS_LINK | KEY(SERIES) | KEY(LATTICE) | KEY(RANKS), merit);
    static const char *const units[] = {"seconds per solve", "Gflop/s per process", "us per site"};
    const char *lists[FIGURE_KINDS] = {0}, *list = "";
    struct points shown = {0};
    double least = NAN, most = NAN;
    for (int kernel = 0; kernel < TIMED_KERNELS; kernel++) {
        const struct point *point = paper_nearest(points, kernel);
        if (!point)
            continue;
        points_add(pool, &shown, point);
        list_kernel(pool, lists, point, points);
        const struct point *cell = paper_cell(machine->paper, point);
        if (cell && paper_has_problem(point) && point->mode == MODE_MEASURED) {
            least = fmin(least, cell->us_per_site.value / point->us_per_site.value);
            most = fmax(most, cell->us_per_site.value / point->us_per_site.value);
        }
    }
    for (int kind = 0; kind < FIGURE_KINDS; kind++)
        if (lists[kind])
            list = pool_join(pool, list, "; ", pool_join(pool, units[kind], " are ", lists[kind]));
    const char *where =
        point_describe(pool, points.item[0], telling_keys(machine->timings, points.item[0]));
    return pool_format(
        pool, "%s (%s).%s", list, pool_join(pool, where, ", ", describe_kappas(pool, shown)),
        isfinite(most)
            ? pool_format(pool, " Per site, that is %s times the published speed of 2003.",
                          format_range(pool, format_factor(pool, least), format_factor(pool, most)))
            : "");
}

void section_speed(const struct survey *survey)
{
    survey_find(survey, points_where(survey->pool, survey->timings, .not_series = "rating"),
                TOPIC_OTHER, "Speed", find_speed, NULL);
}
