/* From points to the curves of a figure, with their labels, colours and symbols. */
#include "harness/report/sections/views.h"

#include <string.h>

/* Guides with one meaning share an entry in the legend, after the last of their curves. */
static void unlabel_guides(struct figure *figure, const char *label)
{
    for (size_t i = 0; figure->count < FIGURE_MAX_CURVES && i < figure->count; i++)
        if (figure->item[i].kind == CURVE_GUIDE && !strcmp(figure->item[i].label, label))
            figure->item[i].label = "";
}

static const char *remark_on(struct pool *pool, const struct point *point, key_set keys)
{
    const char *remark = pool_join(pool, point_describe(pool, point, keys), "; ",
                                   format_count(pool, point->run_count, "run"));
    return point->failed_count
               ? pool_format(pool, "%s, and %zu that failed", remark, point->failed_count)
               : remark;
}

static struct curve curve_through(struct pool *pool, struct points points, const struct plot *plot)
{
    struct curve curve = {.kind = plot->kind, .mode = points.item[0]->mode};
    const key_set varying = points_differences(points) & ~(KEY(NODES) | KEY(LOCAL));
    for (size_t i = 0; i < points.count; i++) {
        struct mark mark = plot->mark((struct place){pool, points.item[i], points, plot->context});
        mark.remark = remark_on(pool, points.item[i], varying);
        curve_add(pool, &curve, mark);
    }
    return curve;
}

static const char *label_of(struct pool *pool, const struct point *point, key_set keys,
                            const struct plot *plot)
{
    const char *subject =
        pool_join(pool, plot->of_both_solvers ? kernel_title(point->rival->kernel) : "", " / ",
                  kernel_title(point->kernel));
    const char *rest = point_describe(pool, point, keys & ~KEY(KERNEL));
    return with_mode(pool, pool_join(pool, subject, ", ", rest), point->mode);
}

/* A family is one curve for each mode, since its last points may be oversubscribed. */
static void plot_family(struct figure *figure, struct points family, key_set keys,
                        const struct plot *plot, struct pen pen)
{
    struct pool *pool = figure->pool;
    const struct groups modes = points_group(pool, family, KEY(MODE));
    for (size_t i = 0; i < modes.count; i++) {
        struct curve curve = curve_through(pool, modes.item[i], plot);
        curve.label = label_of(pool, modes.item[i].item[0], keys, plot);
        curve.pen = pen;
        figure_add(figure, curve);
        if (plot->guide && curve.count) {
            struct curve guide =
                plot->guide((struct place){pool, NULL, modes.item[i], plot->context});
            guide.pen = pen;
            if (guide.count)
                unlabel_guides(figure, guide.label);
            figure_add(figure, guide);
        }
    }
}

void plot_points(struct figure *figure, struct points points, struct plot plot)
{
    struct pool *pool = figure->pool;
    const key_set keys = label_keys(pool, points, plot.along | KEY(MODE)) | plot.named;
    const key_set family = ~(plot.along | KEY(MODE));
    const struct groups families = points_group(pool, points, family);
    figure->subtitle = describe_shared(pool, points, keys | plot.along);
    size_t taken[KERNELS] = {0};
    for (size_t i = 0; i < families.count; i++) {
        const enum kernel kernel = families.item[i].item[0]->kernel;
        plot_family(figure, families.item[i], keys, &plot,
                    pen_shaded(pen_of_kernel(kernel), taken[kernel]++));
    }
}

struct figure *bars_figure(struct pool *pool, const char *name, const char *title,
                           const char *quantity, struct curve bars)
{
    enum { MAX_BARS = 10 };
    struct figure *figure = figure_create(pool, name, title);
    figure->script = "bars";
    figure->variables = pool_format(pool, "quantity = '%s'\n", quantity);
    if (bars.count > MAX_BARS) {
        figure_caption(figure, "These are the first %d of %zu.", MAX_BARS, bars.count);
        bars.count = MAX_BARS;
    }
    for (size_t i = 0; i < bars.count; i++) {
        bars.item[i].x = (double)i;
        bars.item[i].remark = bars.item[i].tic;
    }
    bars.kind = CURVE_BARS;
    figure_add(figure, bars);
    return figure;
}

struct mark time_per_site_mark(struct place place)
{
    return mark_at(point_ranks(place.point), place.point->us_per_site, place.point->noisy);
}

void state_statistics(struct figure *figure, struct points points)
{
    size_t most = 0;
    for (size_t i = 0; i < points.count; i++)
        if (points.item[i]->configuration_count > most)
            most = points.item[i]->configuration_count;
    figure_state(figure, describe_sample(figure->pool, points));
    figure_caption(figure, "Means and standard errors over the %s.",
                   most < 2 ? "runs of a point" : "configurations");
}
