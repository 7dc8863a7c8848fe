/* What the probe and the counters say. */
#include "harness/report/sections/hardware.h"

#include "harness/report/sections/roofs.h"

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

static const char *find_limits(const struct survey *machine, const void *context)
{
    (void)context;
    return roofs_in_words(machine);
}

void section_hardware(const struct survey *survey)
{
    const struct points probes = points_where(survey->pool, survey->all, is_probe);
    survey_find(survey, points_where(survey->pool, survey->timings, is_unrated), TOPIC_LIMITS,
                "Limits", find_limits, NULL);
    document_table(survey->document, probe_table(survey->pool, probes), "hardware.txt");
    add_rooflines(survey);
    add_network_figure(survey, probes);
    add_counters(survey);
}
