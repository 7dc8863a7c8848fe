/* What the probe and the counters say: the roofline, the network, and PAPI's events. */
#include "harness/report/sections/views.h"

#include <math.h>
#include <string.h>

static struct table *probe_table(struct pool *pool, struct points probes)
{
    static const char *const fields[] = {
        "peak_gflops_32.core", "peak_gflops_32.all", "peak_gflops_64.core", "peak_gflops_64.all",
        "bandwidth_gbs.core",  "bandwidth_gbs.all",  "network.0.latency_us"};
    const struct point_table rows = point_table_create(
        pool, "The machine's limits", probes, KEY(RANKS),
        "Gflop/s, 32 bit: core|all|Gflop/s, 64 bit: core|all|memory, GB/s: core|all|latency [us]");
    for (size_t i = 0; i < probes.count; i++) {
        point_table_row(rows, probes.item[i]);
        for (size_t j = 0; j < COUNT_OF(fields); j++)
            timing_cell(rows.table, probes.item[i],
                        format_value(pool, point_mean(pool, probes.item[i], fields[j]).value));
    }
    return rows.table;
}

static struct mark roofline_mark(struct place place)
{
    const double intensity = point_mean(place.pool, place.point, "flops").value /
                             point_mean(place.pool, place.point, "bytes").value;
    return mark_at(intensity, point_mean(place.pool, place.point, "gflops"), place.point->noisy);
}

static bool has_intensity(const struct point *point)
{
    return record_number(point->first, "flops") > 0 && record_number(point->first, "bytes") > 0 &&
           record_number(point->first, "gflops") > 0 && has_own_cores(point) &&
           point->mode != MODE_SIMULATED && (!is_on_curve(point) || point_ranks(point) == 1);
}

static void add_roof(struct figure *figure, const struct point *probe, int bits, key_set keys,
                     struct interval x)
{
    struct pool *pool = figure->pool;
    const double peak =
        point_mean(pool, probe, pool_format(pool, "peak_gflops_%d.core", bits)).value;
    const double bandwidth = point_mean(pool, probe, "bandwidth_gbs.core").value;
    if (!(peak > 0 && bandwidth > 0))
        return;
    const char *label = pool_format(pool, "limit of one core, %d bit: %s Gflop/s, %s GB/s", bits,
                                    format_value(pool, peak), format_value(pool, bandwidth));
    struct curve roof = {
        .kind = CURVE_GUIDE,
        .pen = pen_shaded((struct pen){0}, bits == 64),
        .label = pool_join(pool, label, ", ", point_describe(pool, probe, keys | KEY(MODE)))};
    const double corners[] = {fmin(x.low, peak / bandwidth) / 2, peak / bandwidth,
                              fmax(x.high, peak / bandwidth) * 2};
    for (size_t i = 0; i < COUNT_OF(corners); i++)
        curve_add(pool, &roof,
                  (struct mark){.x = corners[i], .y = fmin(peak, bandwidth * corners[i])});
    figure_add(figure, roof);
}

/* One core's roofs, and under them the runs with the fewest processes. */
static struct figure *roofline_figure(struct pool *pool, struct points timings,
                                      struct points probes)
{
    const struct points usable =
        series_or(pool, points_where(pool, timings, has_intensity), "table1", has_intensity);
    const struct groups origins = points_group(pool, usable, KEYS_ORIGIN | KEY(LATTICE));
    const struct groups machines = points_group(pool, probes, KEYS_ORIGIN);
    struct figure *figure = figure_create(pool, "roofline", "Roofline");
    struct points points = {0};
    for (size_t i = 0; machines.count && i < origins.count; i++)
        points_add_all(pool, &points, points_group(pool, origins.item[i], KEY(RANKS)).item[0]);
    plot_points(figure, points,
                (struct plot){.along = KEY(KAPPA) | ALONG_BLOCKS,
                              .mark = roofline_mark,
                              .kind = CURVE_POINTS,
                              .named = KEY(PRECISION)});

    struct interval x = {INFINITY, 0};
    for (size_t i = 0; i < figure->count; i++)
        for (size_t j = 0; j < figure->item[i].count; j++)
            x = (struct interval){fmin(x.low, figure->item[i].item[j].x),
                                  fmax(x.high, figure->item[i].item[j].x)};
    const key_set keys = label_keys(pool, probes, ~KEYS_ORIGIN);
    for (size_t i = 0; x.high > 0 && i < machines.count; i++) {
        add_roof(figure, machines.item[i].item[0], 32, keys, x);
        add_roof(figure, machines.item[i].item[0], 64, keys, x);
    }
    figure_caption(figure,
                   "Flops and bytes are the records' own counts. The sloping limit is that of "
                   "main memory: a kernel whose data stay in the caches can lie above it.");
    return figure;
}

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

static struct figure *network_figure(struct pool *pool, struct points probes)
{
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
                              .mode = MODE_PUBLISHED};
        curve_add(pool, &paper, (struct mark){.x = 4096, .y = 92});
        curve_add(pool, &paper, (struct mark){.x = 1 << 20, .y = 160});
        figure_add(figure, paper);
    }
    figure_caption(figure, "Within one node, messages pass through shared memory and no network.");
    return figure;
}

static bool is_count(const char *name)
{
    return string_starts_with(name, "counters.") || string_starts_with(name, "misses_per_site.") ||
           !strcmp(name, "ipc");
}

static const char *count_heading(struct pool *pool, const char *name)
{
    const char *event = strchr(name, '.');
    return !event ? "IPC" : pool_format(pool, "%s%s", event + 1, name[0] == 'm' ? " per site" : "");
}

static struct table *counters_table(struct pool *pool, struct points timings)
{
    SCOPED(strings_free) struct strings names = {0};
    struct points points = {0};
    for (size_t i = 0; i < timings.count; i++) {
        const struct record *record = timings.item[i]->first;
        bool counted = false;
        for (size_t j = 0; j < record->field_count; j++) {
            const char *name = record->field[j].name;
            counted |= is_count(name);
            if (is_count(name) && !strings_contain(&names, name))
                strings_add(&names, name);
        }
        if (counted)
            points_add(pool, &points, timings.item[i]);
    }

    const struct point_table rows =
        point_table_create(pool, "PAPI counters", points, KEY(KERNEL), "");
    table_note(rows.table,
               "Counts are summed over the processes, for one application or one solve.");
    for (size_t j = 0; j < names.count; j++)
        table_cell(rows.table, "%s", count_heading(pool, names.item[j]));
    for (size_t i = 0; i < points.count; i++) {
        point_table_row(rows, points.item[i]);
        for (size_t j = 0; j < names.count; j++)
            table_cell(rows.table, "%s",
                       format_value(pool, point_mean(pool, points.item[i], names.item[j]).value))
                ->mode = points.item[i]->mode;
    }
    return rows.table;
}

static struct table *missing_counters_table(struct pool *pool, struct points timings)
{
    static const char prefix[] = "counter_reasons.";
    enum { MAX_REASONS = 100 };
    SCOPED(strings_free) struct strings seen = {0};
    struct table *table = table_create(pool, "Counters that could not be had");
    table_headings(table, "event|reason");
    for (size_t i = 0; i < timings.count && seen.count < MAX_REASONS; i++)
        for (size_t j = 0; j < timings.item[i]->first->field_count; j++) {
            const struct field *field = &timings.item[i]->first->field[j];
            if (!string_starts_with(field->name, prefix))
                continue;
            SCOPED(string_free) char *both = string_format("%s %s", field->name, field->text);
            if (strings_contain(&seen, both))
                continue;
            strings_add(&seen, both);
            table_row(table);
            table_cell(table, "%s", field->name + strlen(prefix));
            table_cell(table, "%s", field->text);
        }
    return table;
}

void section_hardware(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    struct document *document = survey->document;
    const struct points probes = points_where(pool, survey->all, is_probe);
    document_heading(document, "Hardware");
    document_table(document, probe_table(pool, probes), "hardware.txt");
    document_figure(document, roofline_figure(pool, survey->timings, probes));
    document_figure(document, network_figure(pool, probes));
    document_table(document, counters_table(pool, survey->timings), "hardware.txt");
    document_table(document, missing_counters_table(pool, survey->timings), "hardware.txt");
}
