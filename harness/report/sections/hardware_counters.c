/* PAPI's events: those that were counted, and why the others were not. */
#include "harness/report/sections/views.h"

#include <string.h>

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

void section_counters(const struct survey *survey)
{
    document_table(survey->document, counters_table(survey->pool, survey->timings), "hardware.txt");
    document_table(survey->document, missing_counters_table(survey->pool, survey->timings),
                   "hardware.txt");
}
