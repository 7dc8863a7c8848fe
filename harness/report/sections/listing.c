/* From points to the rows of a table. */
#include "harness/report/sections/views.h"

#include <string.h>

struct point_table point_table_create(struct pool *pool, const char *title, struct points points,
                                      key_set shown, const char *headings)
{
    const struct point_table result = {table_create(pool, title),
                                       label_keys(pool, points, KEY(MODE)) | shown};
    for (int key = 0; key < KEY_COUNT; key++)
        if (keys_hold(result.keys, key))
            table_text(result.table, key_name(key));
    table_headings(result.table, headings);
    const char *shared = describe_shared(pool, points, result.keys);
    if (*shared)
        table_note(result.table, "Throughout: %s.", shared);
    return result;
}

void point_table_row(struct point_table table, const struct point *point)
{
    table_row(table.table);
    for (int key = 0; key < KEY_COUNT; key++)
        if (keys_hold(table.keys, key))
            table_text(table.table, point_text(point, key) ? point_text(point, key) : "-");
}

struct cell timed(const struct point *point, const char *text)
{
    return strcmp(text, "-") ? (struct cell){text, point->mode, point->noisy} : (struct cell){text};
}

struct cell failures_cell(struct place place)
{
    const size_t failed = place.point->failed_count;
    return (struct cell){pool_format(place.pool, "%zu", failed),
                         .verdict = failed ? VERDICT_BAD : VERDICT_NONE};
}

struct cell solve_time_cell(struct place place)
{
    return timed(place.point,
                 is_solve(place.point) ? format_estimate(place.pool, place.point->seconds) : "-");
}

static struct cell cell_at(const struct column *column, struct place place)
{
    struct pool *pool = place.pool;
    if (column->cell)
        return column->cell(place);
    const bool is_median = column->reading == MEDIAN || column->reading == MEDIAN_PERCENT;
    const struct estimate x =
        is_median ? (struct estimate){point_median(pool, place.point, column->field)}
                  : point_mean(pool, place.point, column->field);
    const char *text = column->reading == MEAN_AND_ERROR ? format_estimate(pool, x)
                       : column->reading == MEAN || column->reading == MEDIAN
                           ? format_value(pool, x.value)
                           : format_percent(pool, x.value);
    return column->marks == TIMED ? timed(place.point, text) : (struct cell){text};
}

struct table *list_points(struct pool *pool, struct points points, struct listing listing)
{
    const struct point_table rows =
        point_table_create(pool, listing.title, points, listing.shown, "");
    const struct groups curves =
        listing.along ? points_group(pool, points, ~listing.along) : (struct groups){&points, 1};
    for (const struct column *column = listing.columns; column->heading; column++)
        table_text(rows.table, column->heading);
    for (size_t i = 0; i < curves.count; i++)
        for (size_t j = 0; j < curves.item[i].count; j++) {
            const struct place place = {pool, curves.item[i].item[j], curves.item[i],
                                        listing.context};
            point_table_row(rows, place.point);
            for (const struct column *column = listing.columns; column->heading; column++)
                table_add(rows.table, cell_at(column, place));
        }
    lines_add_once(pool, &rows.table->notes, listing.note);
    return rows.table;
}
