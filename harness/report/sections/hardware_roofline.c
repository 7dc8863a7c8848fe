/* The kernels under the roofs of one core, and under those of a node. */
#include "harness/report/sections/roofs.h"
#include "harness/report/sections/views.h"

#include <math.h>

/* The context is the scope. */
static struct mark roofline_mark(struct place place)
{
    const enum roof_scope *scope = place.context;
    return (struct mark){.x = intensity_of(place.pool, place.point),
                         .y = gflops_of(place.pool, place.point, *scope),
                         .error = NAN,
                         .noisy = place.point->noisy};
}

/* Far enough to each side for all kernels, and for the corners of all roofs. */
static struct interval intensities(struct pool *pool, struct points points, struct points probes,
                                   enum roof_scope scope)
{
    struct interval x = {INFINITY, 0};
    for (size_t i = 0; i < points.count; i++) {
        x.low = fmin(x.low, intensity_of(pool, points.item[i]));
        x.high = fmax(x.high, intensity_of(pool, points.item[i]));
    }
    for (size_t i = 0; i < probes.count; i++) {
        const double bandwidth = probed_gbs(pool, probes.item[i], scope);
        x.low = fmin(x.low, probed_gflops(pool, probes.item[i], 64, scope) / bandwidth);
        x.high = fmax(x.high, probed_gflops(pool, probes.item[i], 32, scope) / bandwidth);
    }
    return (struct interval){x.low / 2, x.high * 2};
}

static struct curve roof_curve(struct pool *pool, double peak, double bandwidth, struct interval x)
{
    struct curve roof = {.kind = CURVE_TRACE};
    const double xs[] = {x.low, peak / bandwidth, x.high};
    for (size_t i = 0; peak > 0 && i < COUNT_OF(xs); i++)
        curve_add(pool, &roof, (struct mark){.x = xs[i], .y = fmin(peak, bandwidth * xs[i])});
    return roof;
}

static void add_roofs(struct figure *figure, struct roofed_machines machines, struct points points,
                      enum roof_scope scope)
{
    struct pool *pool = figure->pool;
    struct points probes = {0};
    for (size_t i = 0; i < machines.count; i++)
        points_add(pool, &probes, machines.item[i].probe);
    const struct interval x = intensities(pool, points, probes, scope);
    const key_set keys = label_keys(pool, probes, ~KEYS_ORIGIN);
    for (size_t i = 0; i < probes.count; i++) {
        const struct point *probe = probes.item[i];
        const char *machine = point_describe(pool, probe, keys);
        for (int bits = 32; bits <= 64; bits *= 2) {
            const double peak = probed_gflops(pool, probe, bits, scope);
            const double bandwidth = probed_gbs(pool, probe, scope);
            struct curve roof = roof_curve(pool, peak, bandwidth, x);
            roof.pen = pen_shaded((struct pen){0}, 2 * i + (bits == 64));
            roof.label =
                pool_join(pool,
                          pool_format(pool, "roof, %d bit: %s Gflop/s, %s GB/s", bits,
                                      format_value(pool, peak), format_value(pool, bandwidth)),
                          ", ", machine);
            figure_add(figure, roof);
        }
        if (scope == ROOF_NODE)
            figure_caption(figure, "The kernels and the probe ran on %s.",
                           pool_join(pool, node_load_in_words(pool, probe), " of ", machine));
    }
}

static bool has_company(const struct point *point)
{
    return point_ranks(point) > 1;
}

static struct figure *roofline_figure(const struct survey *survey, enum roof_scope scope)
{
    struct pool *pool = survey->pool;
    struct figure *figure = scope == ROOF_NODE
                                ? figure_create(pool, "roofline_node", "Roofline of a node")
                                : figure_create(pool, "roofline", "Roofline of one core");
    const struct roofed_machines machines = roofed_machines(survey, scope);
    struct points points = {0};
    for (size_t i = 0; i < machines.count; i++)
        points_add_all(pool, &points, machines.item[i].points);
    add_roofs(figure, machines, points, scope);
    plot_points(figure, points,
                (struct plot){.along = ~(KEYS_ORIGIN | KEYS_ROOFED | KEY(MODE)),
                              .mark = roofline_mark,
                              .context = &scope,
                              .kind = CURVE_POINTS,
                              .named = KEY(PRECISION) | (points_differences(points) & KEY(LOCAL))});
    figure->subtitle = describe_shared(pool, points, 0);
    if (scope == ROOF_CORE && points_where(pool, points, has_company).count)
        figure_caption(figure, "Runs on several processes are drawn per process, and had to share "
                               "the node's memory bandwidth.");
    figure_caption(
        figure, "Each kernel has the setting nearest to the paper's. Speeds are medians; flops "
                "and bytes are the kernels' own counts. The sloping roof is that of main memory: "
                "a kernel whose data stay in the caches can lie above it.");
    return figure;
}

void section_rooflines(const struct survey *survey)
{
    document_figure(survey->document, roofline_figure(survey, ROOF_NODE));
    document_figure(survey->document, roofline_figure(survey, ROOF_CORE));
}
