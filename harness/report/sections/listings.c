/* The complete lists: every point, every record, and all that went wrong. */
#include "harness/report/sections/views.h"
#include "harness/util/files.h"

#include <stdlib.h>
#include <string.h>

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
    document_heading(survey->document, "All points");
    document_table(survey->document, rows.table, "points.txt");
}

void records_as_csv(const struct records *records, struct text *out)
{
    const size_t columns = records->names.count;
    const char **row = allocate(columns, sizeof *row);
    for (size_t j = 0; j < columns; j++) {
        text_add_csv_field(out, records->names.item[j]);
        text_add(out, ",");
    }
    text_add(out, "record_file,record_line\n");
    for (size_t i = 0; i < records->count; i++) {
        const struct record *record = &records->item[i];
        memset(row, 0, columns * sizeof *row);
        for (size_t j = 0; j < record->field_count; j++)
            row[record->field[j].column] = record->field[j].text;
        for (size_t j = 0; j < columns; j++) {
            text_add_csv_field(out, row[j] ? row[j] : "");
            text_add(out, ",");
        }
        text_add_csv_field(out, record->file);
        text_addf(out, ",%ld\n", record->line);
    }
    free(row);
}

static const char *reason_for(struct pool *pool, const struct record *record)
{
    static const char *const evidence[] = {"iterations", "residual", "deviation"};
    if (record_text(record, "error"))
        return record_text(record, "error");
    const char *converged = record_text(record, "converged");
    const char *diverged = record_text(record, "diverged");
    const char *reason = diverged && !strcmp(diverged, "true") ? "diverged"
                         : !converged                          ? "not valid"
                         : strcmp(converged, "false")          ? "failed its check"
                                                               : "did not converge";
    for (size_t i = 0; i < COUNT_OF(evidence); i++)
        if (record_text(record, evidence[i]))
            reason = pool_format(pool, "%s, %s %.6g", reason, evidence[i],
                                 record_number(record, evidence[i]));
    return reason;
}

static struct table *invalid_table(struct pool *pool, const struct records *records)
{
    struct table *table = table_create(pool, "Invalid runs, which enter no table and no figure");
    table_headings(table, "record|run|configuration|reason");
    for (size_t i = 0; i < records->count; i++) {
        const struct record *record = &records->item[i];
        if (record->valid)
            continue;
        const struct setting setting = setting_of(pool, record, (struct value){0});
        const char *index = record_text(record, "configuration"),
                   *gauge = record_text(record, "gauge");
        table_row(table);
        table_cell(table, "%s:%ld", record->file, record->line);
        table_cell(table, "%s",
                   setting_describe(pool, &setting,
                                    KEY(SCREENED) | KEY(KERNEL) | KEY(MODE) | KEY(LATTICE) |
                                        KEY(RANKS) | KEY(BLOCK) | KEY(KAPPA)));
        table_cell(table, "%s", index ? index : gauge ? path_name(gauge) : "-");
        table_cell(table, "%s", reason_for(pool, record));
    }
    return table;
}

static struct table *damage_table(struct pool *pool, const struct records *records)
{
    struct table *table = table_create(pool, "Damaged lines, which were skipped");
    table_headings(table, "place|reason");
    for (size_t i = 0; i < records->damage.count; i++) {
        table_row(table);
        table_cell(table, "%s:%ld", records->damage.item[i].file, records->damage.item[i].line);
        table_cell(table, "%s", records->damage.item[i].reason);
    }
    return table;
}

static void add_lines_of(struct table *table, const char *path, const char *prefix)
{
    SCOPED(text_free) struct text content = {0};
    struct failure why;
    if (!is_file(path) || !file_read(path, &content, &why))
        return;
    char *rest = content.data;
    for (char *line; (line = strsep(&rest, "\r\n"));)
        if (*line) {
            table_row(table);
            table_cell(table, "%s", pool_join(table->pool, prefix, ": ", text_printable(line)));
        }
}

/* A point that crashed or cannot run has no record: the study leaves a note instead. */
static struct table *unrun_table(struct pool *pool, const char *folder)
{
    struct table *table = table_create(pool, "Points of the study that failed or cannot run here");
    SCOPED(strings_free) struct strings names = {0};
    struct failure why;
    table_headings(table, "point and reason");
    if (folder_list(pool_format(pool, "%s/state", folder), &names, &why))
        for (size_t i = 0; i < names.count; i++)
            if (string_ends_with(names.item[i], ".failed"))
                add_lines_of(table, pool_format(pool, "%s/state/%s", folder, names.item[i]),
                             names.item[i]);
    add_lines_of(table, pool_format(pool, "%s/skipped.txt", folder), "");
    return table;
}

const char *list_problems(struct document *document, const char *folder,
                          const struct records *records, const char *side)
{
    struct pool *pool = &document->pool;
    struct table *tables[] = {invalid_table(pool, records), damage_table(pool, records),
                              unrun_table(pool, folder)};
    static const char *const nouns[] = {"invalid run", "damaged line"};
    const char *summary = "";
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        tables[i]->title = pool_join(pool, side, ": ", tables[i]->title);
        document_table(document, tables[i], "problems.txt");
        if (!table_is_empty(tables[i]))
            summary =
                pool_join(pool, summary, ", ",
                          i < COUNT_OF(nouns) ? format_count(pool, tables[i]->count - 1, nouns[i])
                                              : "points that failed or cannot run");
    }
    return summary;
}
