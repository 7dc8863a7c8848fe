/* What the probe found, and how near each kernel comes. */
#include "harness/report/sections/roofs.h"
#include "harness/report/sections/views.h"

void section_hardware(const struct survey *survey)
{
    static const struct column columns[] = {
        {"Gflop/s, 32 bit: core", "peak_gflops_32.core", MEAN, TIMED},
        {"all", "peak_gflops_32.all", MEAN, TIMED},
        {"Gflop/s, 64 bit: core", "peak_gflops_64.core", MEAN, TIMED},
        {"all", "peak_gflops_64.all", MEAN, TIMED},
        {"memory, GB/s: core", "bandwidth_gbs.core", MEAN, TIMED},
        {"all", "bandwidth_gbs.all", MEAN, TIMED},
        {"latency [us]", "network.0.latency_us", MEAN, TIMED},
        {0}};
    struct pool *pool = survey->pool;
    const struct listing listing = {"The machine's limits", KEY(RANKS), columns};
    document_table(survey->document,
                   list_points(pool, points_where(pool, survey->all, is_probe), listing),
                   "hardware.txt");
    survey_find(survey, points_where(pool, survey->timings, .not_series = "rating"), TOPIC_LIMITS,
                "Limits", roofs_in_words, NULL);
}
