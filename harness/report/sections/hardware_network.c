/* The probe's MPI bandwidth against the size of the message, beside the paper's. */
#include "harness/report/sections/views.h"

#include <math.h>

static struct curve network_curve(struct pool *pool, const struct point *probe)
{
    struct curve curve = {.mode = probe->mode};
    for (int i = 0;; i++) {
        const double bytes = record_number(probe->first, pool_format(pool, "network.%d.bytes", i));
        if (isnan(bytes))
            return curve;
        const struct estimate bandwidth =
            point_mean(pool, probe, pool_format(pool, "network.%d.bandwidth_mbs", i));
        if (bytes > 0 && bandwidth.value > 0)
            curve_add(pool, &curve, mark_at(bytes, bandwidth, false));
    }
}

void section_network(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    const struct points probes = points_where(pool, survey->all, is_probe);
    struct figure *figure =
        figure_create(pool, "network", "MPI bandwidth against the message size");
    const key_set keys =
        label_keys(pool, probes, 0) | KEY(MACHINE) | KEY(RANKS) | KEY(NODES) | KEY(MODE);
    for (size_t i = 0; i < probes.count; i++) {
        struct curve curve = network_curve(pool, probes.item[i]);
        curve.label = point_describe(pool, probes.item[i], keys);
        if (point_number(probes.item[i], KEY_NODES) == 1)
            curve.label = pool_format(pool, "%s: no network", curve.label);
        curve.pen = pen_numbered(figure->count);
        figure_add(figure, curve);
    }
    if (figure->count) {
        struct curve paper = {.label = "the paper's Myrinet, appendix B (published)",
                              .kind = CURVE_POINTS,
                              .mode = MODE_PUBLISHED,
                              .pen = pen_numbered(figure->count)};
        curve_add(pool, &paper, (struct mark){.x = 4096, .y = 92});
        curve_add(pool, &paper, (struct mark){.x = 1 << 20, .y = 160});
        figure_add(figure, paper);
    }
    figure_caption(figure, "Within one node, messages pass through shared memory and no network.");
    document_figure(survey->document, figure);
}
