/* From points to the curves of a figure, with their labels, colours and symbols. */
#include "harness/report/sections/views.h"

/* A kernel's first curve has that kernel's colour in every figure. */
static const enum kernel colour_owner[PAPER_KERNELS] = {KERNEL_GCR, KERNEL_BICGSTAB, KERNEL_MSAP,
                                                        KERNEL_DHAT};

struct palette {
    bool reserved[PAPER_KERNELS], taken[PAPER_KERNELS];
    int next;
};

/* Several curves of a single kernel take the colours in their order, whichever kernel it is. */
static struct palette palette_for(struct groups families)
{
    struct palette palette = {0};
    int kernels = 0;
    for (int colour = 0; colour < PAPER_KERNELS; colour++) {
        for (size_t i = 0; i < families.count; i++)
            palette.reserved[colour] |= families.item[i].item[0]->kernel == colour_owner[colour];
        kernels += palette.reserved[colour];
    }
    return kernels == 1 && families.count > 1 ? (struct palette){0} : palette;
}

static int take_colour(struct palette *palette, enum kernel kernel)
{
    for (int colour = 0; colour < PAPER_KERNELS; colour++)
        if (colour_owner[colour] == kernel && palette->reserved[colour] &&
            !palette->taken[colour]) {
            palette->taken[colour] = true;
            return colour;
        }
    while (palette->next < PAPER_KERNELS && palette->reserved[palette->next])
        palette->next++;
    return palette->next++;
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
        plot->of_both_solvers ? "BiCGstab / SAP+GCR" : kernel_title(point->kernel);
    const char *rest = point_describe(pool, point, keys & ~KEY(KERNEL));
    return with_mode(pool, pool_join(pool, subject, ", ", rest), point->mode);
}

struct pen {
    int colour, symbol;
};

/* A family is one curve for each mode, since its last points may be oversubscribed. */
static void plot_family(struct figure *figure, struct points family, key_set keys,
                        const struct plot *plot, struct pen pen)
{
    struct pool *pool = figure->pool;
    const struct groups modes = points_group(pool, family, KEY(MODE));
    for (size_t i = 0; i < modes.count; i++) {
        struct curve curve = curve_through(pool, modes.item[i], plot);
        curve.label = label_of(pool, modes.item[i].item[0], keys, plot);
        curve.colour = pen.colour;
        curve.symbol = pen.symbol;
        figure_add(figure, curve);
        if (plot->guide && curve.count) {
            struct curve guide = plot->guide(pool, modes.item[i]);
            guide.colour = pen.colour;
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
    const struct groups origins = points_group(pool, points, family & KEYS_ORIGIN);
    figure->subtitle = describe_shared(pool, points, keys | plot.along);

    /* A few machines share the colours and differ in the symbol, so that like is easily set beside
     * like. That cannot be where they all draw crosses. */
    const bool symbol_by_origin = origins.count > 1 && origins.count <= FIGURE_SYMBOLS &&
                                  families.count > origins.count &&
                                  points_where(pool, points, has_own_cores).count == points.count;
    const struct palette fresh = palette_for(families);
    struct palette palette = fresh;
    for (size_t i = 0; i < origins.count; i++) {
        const struct groups own = points_group(pool, origins.item[i], family);
        if (symbol_by_origin)
            palette = fresh;
        for (size_t j = 0; j < own.count; j++) {
            const int colour = take_colour(&palette, own.item[j].item[0]->kernel);
            plot_family(figure, own.item[j], keys, &plot,
                        (struct pen){colour, symbol_by_origin ? (int)i : colour});
        }
    }
}

struct mark time_per_site_mark(struct place place)
{
    return mark_at(point_ranks(place.point), place.point->us_per_site, place.point->noisy);
}
