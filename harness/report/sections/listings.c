/* Every setting that was timed. */
#include "harness/report/sections/views.h"

void section_points(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    const struct point_table rows =
        point_table_create(pool, "Every setting that was timed", survey->timings,
                           KEY(KERNEL) | KEY(RANKS), "runs|us per site|Gflop/s|spread");
    for (size_t i = 0; i < survey->timings.count; i++) {
        const struct point *point = survey->timings.item[i];
        point_table_row(rows, point);
        table_cell(rows.table, "%zu", point->run_count);
        timing_cell(rows.table, point, format_estimate(pool, point->us_per_site));
        table_cell(rows.table, "%s", format_value(pool, point_mean(pool, point, "gflops").value))
            ->mode = point->mode;
        table_cell(rows.table, "%s", format_percent(pool, point_median(pool, point, "spread")));
    }
    document_table(survey->document, rows.table, "points.txt");
}
