/* Every setting that was timed. */
#include "harness/report/sections/views.h"

static struct cell runs_cell(struct place place)
{
    return (struct cell){pool_format(place.pool, "%zu", place.point->run_count)};
}

void section_points(const struct survey *survey)
{
    static const struct column columns[] = {{"runs", .cell = runs_cell},
                                            {"us per site", "us_per_site", MEAN_AND_ERROR, TIMED},
                                            {"Gflop/s", "gflops", MEAN, TIMED},
                                            {"spread", "spread", MEDIAN_PERCENT},
                                            {0}};
    const struct listing listing = {"Every setting that was timed", KEY(KERNEL) | KEY(RANKS),
                                    columns};
    document_table(survey->document, list_points(survey->pool, survey->timings, listing),
                   "points.txt");
}
