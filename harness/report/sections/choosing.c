/* Which points a table or a figure takes. */
#include "harness/report/sections/paper.h"
#include "harness/report/sections/views.h"

#include <string.h>

bool is_msap(const struct point *point)
{
    return point->kernel == KERNEL_MSAP;
}

bool is_solver(const struct point *point)
{
    return kernel_is_solver(point->kernel);
}

bool is_published(const struct point *point)
{
    return point->mode == MODE_PUBLISHED;
}

bool is_probe(const struct point *point)
{
    return point->kernel == KERNEL_PROBE && point->run_count > 0;
}

bool is_solve(const struct point *point)
{
    return is_solver(point) && point->seconds.value > 0;
}

bool has_subspace(const struct point *point)
{
    return kernel_takes(point->kernel, TAKES_SUBSPACE);
}

bool is_replicated(const struct point *point)
{
    return setting_departures(&point->setting) & KEY(REPLICATED);
}

bool is_virtual(const struct point *point)
{
    const char *stated = record_text(point->first, "virtual");
    return stated && !strcmp(stated, "true");
}

bool is_of_study(const struct point *point, const char *study)
{
    const char *stated = record_text(point->first, "study");
    return stated && !strcmp(stated, study);
}

bool is_on_curve(const struct point *point)
{
    return point_text(point, KEY_CURVE);
}

bool counts_nodes(const struct point *point)
{
    return is_on_curve(point) && setting_allows(&point->setting, KEY_CURVE, "nodes") &&
           point_number(point, KEY_NODES) >= 1;
}

bool is_weak(const struct point *point)
{
    return point_text(point, KEY_SCALING) && setting_allows(&point->setting, KEY_SCALING, "weak");
}

bool is_strong(const struct point *point)
{
    return !is_weak(point);
}

struct points series_or(struct pool *pool, struct points points, const char *series,
                        const char *but_not)
{
    const struct groups origins = points_group(pool, points, KEYS_ORIGIN);
    struct points chosen = {0};
    for (size_t i = 0; i < origins.count; i++) {
        const struct points own = points_where(pool, origins.item[i], .series = series);
        points_add_all(pool, &chosen,
                       own.count ? own
                                 : points_where(pool, origins.item[i], .not_series = but_not));
    }
    return chosen;
}

struct points swept(struct pool *pool, struct points points, key_set along, enum key key)
{
    const struct groups curves = points_group(pool, points, ~(along | KEY(MODE)));
    struct points chosen = {0};
    for (size_t i = 0; i < curves.count; i++)
        if (keys_hold(points_differences(curves.item[i]), key))
            points_add_all(pool, &chosen, curves.item[i]);
    return chosen;
}

double process_counts(struct pool *pool, struct points points)
{
    return (double)points_group(pool, points, KEY(RANKS)).count;
}

struct points at_scaling_kappa(struct pool *pool, struct points points)
{
    struct points chosen = {0};
    for (size_t i = 0; i < points.count; i++)
        if (!is_solver(points.item[i]))
            points_add(pool, &chosen, points.item[i]);

    const struct groups lattices =
        points_group(pool, points_where(pool, points, is_solver), KEYS_ORIGIN | KEY(LATTICE));
    for (size_t i = 0; i < lattices.count; i++)
        points_add_all(pool, &chosen,
                       best_group(pool, lattices.item[i], KEY(KAPPA), process_counts));
    return chosen;
}

double curve_merit(struct pool *pool, struct points curve)
{
    (void)pool;
    return 1e9 * paper_likeness(curve.item[0]) + (double)curve.count;
}

struct points uncrowded(struct figure *figure, struct points points, key_set along)
{
    enum { MAX_CURVES = 7 };
    struct pool *pool = figure->pool;
    const key_set curve = ~(along | KEY(MODE));
    const struct groups origins = points_group(pool, points, KEYS_ORIGIN);
    struct points chosen = {0};
    for (size_t i = 0; i < origins.count; i++) {
        const struct groups kernels = points_group(pool, origins.item[i], KEY(KERNEL));
        const bool crowded = points_group(pool, origins.item[i], curve).count > MAX_CURVES;
        for (size_t k = 0; k < kernels.count; k++)
            points_add_all(pool, &chosen,
                           crowded ? best_group(pool, kernels.item[k], curve, curve_merit)
                                   : kernels.item[k]);
    }
    if (chosen.count < points.count)
        figure_caption(figure, "Each kernel is drawn with one setting; the tables have them all.");
    return chosen;
}
