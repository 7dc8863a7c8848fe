#include "harness/report/compare/tables.h"

#include "harness/report/sections/views.h"

#include <math.h>

const struct metric metrics[METRICS] = {
    {"us_per_site", "time per site and application of Dhat, in microseconds", false},
    {"seconds", "time to solution, in seconds", true},
};

bool metric_compare(struct pool *pool, const struct metric *metric, const struct match *match,
                    struct comparison *comparison)
{
    if (metric->solvers_only && !is_solver(match->other))
        return false;
    *comparison = match_compare(pool, match, metric->field);
    return isfinite(comparison->ratio.value) && comparison->ratio.value > 0;
}

static const char *verdict_text(const struct comparison *comparison)
{
    const bool known = !isnan(comparison->interval.low);
    switch (comparison->difference) {
    case DIFFERENCE_FASTER:
        return known ? "faster" : "faster, in one sample";
    case DIFFERENCE_SLOWER:
        return known ? "slower" : "slower, in one sample";
    case DIFFERENCE_NONE:
        return "no difference";
    default:
        return "not judged";
    }
}

static const char *time_text(struct pool *pool, const struct point *point, const char *field)
{
    const struct estimate time = point_mean(pool, point, field);
    return point->mode == MODE_PUBLISHED ? format_plain(pool, time.value)
                                         : format_estimate(pool, time);
}

static void add_ratio_cells(struct table *table, const struct match *match,
                            const struct metric *metric, const struct comparison *comparison)
{
    struct pool *pool = table->pool;
    const struct interval interval = comparison->interval;
    timing_cell(table, match->baseline, time_text(pool, match->baseline, metric->field));
    timing_cell(table, match->other, time_text(pool, match->other, metric->field));
    table_cell(table, "%s", format_value(pool, comparison->ratio.value));
    table_cell(table, "%s",
               isnan(interval.low) ? "-"
                                   : pool_format(pool, "%s - %s", format_value(pool, interval.low),
                                                 format_value(pool, interval.high)));
    table_cell(table, "%s", format_change(pool, comparison->ratio.value));
    table_cell(table, "%s", verdict_text(comparison))->verdict =
        comparison->difference == DIFFERENCE_FASTER   ? VERDICT_GOOD
        : comparison->difference == DIFFERENCE_SLOWER ? VERDICT_BAD
                                                      : VERDICT_NONE;
}

struct table *ratio_table(struct pool *pool, const struct pairing *pairing,
                          const struct metric *metric)
{
    struct points points = {0}, baselines = {0};
    for (size_t i = 0; i < pairing->matches.count; i++)
        if (!metric->solvers_only || is_solver(pairing->matches.item[i].other)) {
            points_add(pool, &points, pairing->matches.item[i].both);
            points_add(pool, &baselines, pairing->matches.item[i].baseline);
        }
    /* What sets the baseline's points apart, beyond what the match has made equal. */
    const key_set baseline_keys =
        label_keys(pool, baselines, KEY(MODE)) & ~KEYS_MATCHED & ~KEY(SERIES);

    const char *title = pool_format(pool, "%s against the baseline %s: %s", pairing->other->label,
                                    pairing->baseline->label, metric->title);
    const struct point_table rows =
        point_table_create(pool, title, points, KEY(KERNEL) | KEY(RANKS),
                           "baseline|this|ratio|95% interval|change|verdict");
    if (baseline_keys)
        table_cell(rows.table, "which baseline");
    for (size_t i = 0; i < pairing->matches.count; i++) {
        const struct match *match = &pairing->matches.item[i];
        struct comparison comparison;
        if (!metric_compare(pool, metric, match, &comparison))
            continue;
        point_table_row(rows, match->both);
        add_ratio_cells(rows.table, match, metric, &comparison);
        if (baseline_keys)
            table_cell(rows.table, "%s", point_describe(pool, match->baseline, baseline_keys));
    }
    return rows.table;
}

static const char *nearest_difference(struct pool *pool, const struct point *point,
                                      const struct side *side)
{
    const struct point *nearest = NULL;
    int least = KEY_COUNT;
    for (size_t i = 0; i < side->points.count; i++) {
        const struct point *candidate = side->points.item[i];
        const int distance = candidate->kernel == point->kernel
                                 ? __builtin_popcountll(mismatch(point, candidate))
                                 : KEY_COUNT;
        if (distance < least)
            nearest = candidate, least = distance;
    }
    if (!nearest)
        return pool_format(pool, "%s has no %s", side->label, kernel_title(point->kernel));
    if (least == 0)
        return pool_format(pool, "its runs in %s are invalid", side->label);

    key_set keys = mismatch(point, nearest);
    if (keys & KEY(RANKS))
        keys &= ~KEY(GRID);
    const char *list = "";
    for (int key = 0; key < KEY_COUNT; key++)
        if (keys_hold(keys, key))
            list = pool_join(pool, list, "; ",
                             pool_format(pool, "%s %s, there %s", key_name(key),
                                         point_text(point, key), point_text(nearest, key)));
    return list;
}

static void add_unmatched(struct table *table, struct points points, const struct side *own,
                          const struct side *other)
{
    /* Each search passes over the whole of the other side. */
    enum { MAX_SEARCHES = 500 };
    struct pool *pool = table->pool;
    const key_set keys = label_keys(pool, own->points, 0) | KEY(KERNEL) | KEY(RANKS);
    for (size_t i = 0; i < points.count; i++) {
        const struct point *point = points.item[i];
        table_row(table);
        table_cell(table, "%s", own->label);
        table_cell(table, "%s", point_describe(pool, point, keys));
        table_cell(table, "%s",
                   !point_is_timed(point) ? "its runs are invalid"
                   : i < MAX_SEARCHES     ? nearest_difference(pool, point, other)
                                          : "-");
    }
}

struct table *unmatched_table(struct pool *pool, const struct pairing *pairing)
{
    struct table *table =
        table_create(pool, pool_format(pool, "Unmatched between %s and %s",
                                       pairing->baseline->label, pairing->other->label));
    table_headings(table, "only in|point|difference from the nearest on the other side");
    add_unmatched(table, pairing->matches.only_in_baseline, pairing->baseline, pairing->other);
    add_unmatched(table, pairing->matches.only_in_other, pairing->other, pairing->baseline);
    return table;
}

static void add_csv_row(struct table *csv, const struct match *match, const struct metric *metric)
{
    struct pool *pool = csv->pool;
    struct comparison comparison;
    if (!metric_compare(pool, metric, match, &comparison))
        return;
    const double numbers[] = {point_mean(pool, match->baseline, metric->field).value,
                              point_mean(pool, match->other, metric->field).value,
                              comparison.ratio.value, comparison.interval.low,
                              comparison.interval.high};
    table_row(csv);
    table_cell(csv, "%s", point_text(match->baseline, KEY_SIDE));
    table_cell(csv, "%s", point_text(match->other, KEY_SIDE));
    for (int key = 0; key < KEY_COUNT; key++)
        if (keys_hold(KEYS_MATCHED | KEY(SERIES), key))
            table_cell(csv, "%s",
                       key == KEY_KERNEL              ? kernel_name(match->both->kernel)
                       : point_text(match->both, key) ? point_text(match->both, key)
                                                      : "");
    table_cell(csv, "%s", schema_mode_name(match->baseline->mode));
    table_cell(csv, "%s", schema_mode_name(match->other->mode));
    table_cell(csv, "%s", metric->field);
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        table_cell(csv, "%s", format_plain(pool, numbers[i]));
    table_cell(csv, "%s", verdict_text(&comparison));
}

struct table *ratio_csv_table(struct pool *pool, const struct pairing *pairings, size_t count)
{
    struct table *csv = table_create(pool, "");
    table_headings(csv, "baseline|other");
    for (int key = 0; key < KEY_COUNT; key++)
        if (keys_hold(KEYS_MATCHED | KEY(SERIES), key))
            table_cell(csv, "%s", key_name(key));
    table_headings(csv, "baseline_mode|other_mode|quantity|baseline_value|other_value|ratio|ratio_"
                        "low|ratio_high|verdict");
    for (size_t i = 0; i < count; i++)
        for (int m = 0; m < METRICS; m++)
            for (size_t j = 0; j < pairings[i].matches.count; j++)
                add_csv_row(csv, &pairings[i].matches.item[j], &metrics[m]);
    return csv;
}
