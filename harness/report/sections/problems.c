#include "harness/report/sections/problems.h"

#include "harness/util/files.h"

#include <string.h>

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
        table_text(table, setting_describe(pool, &setting,
                                           KEY(SCREENED) | KEY(KERNEL) | KEY(MODE) | KEY(LATTICE) |
                                               KEY(RANKS) | KEY(BLOCK) | KEY(KAPPA)));
        table_text(table, index ? index : gauge ? path_name(gauge) : "-");
        table_text(table, reason_for(pool, record));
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
        table_text(table, records->damage.item[i].reason);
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
            table_text(table, pool_join(table->pool, prefix, ": ", text_printable(line)));
        }
}

struct lines failed_points(struct pool *pool, const char *folder)
{
    SCOPED(strings_free) struct strings names = {0};
    struct lines points = {0};
    struct failure why;
    if (folder_list(pool_format(pool, "%s/state", folder), &names, &why))
        for (size_t i = 0; i < names.count; i++)
            if (string_ends_with(names.item[i], ".failed"))
                lines_add(pool, &points, "%.*s", (int)(strlen(names.item[i]) - strlen(".failed")),
                          names.item[i]);
    return points;
}

void add_problems(struct document *document, const char *folder, const struct records *records,
                  const char *side)
{
    struct pool *pool = &document->pool;
    const struct lines failed = failed_points(pool, folder);
    struct table *tables[] = {invalid_table(pool, records), damage_table(pool, records),
                              table_create(pool, "Points of the study that failed")};
    table_headings(tables[2], "point and reason");
    for (size_t i = 0; i < failed.count; i++)
        add_lines_of(tables[2], pool_format(pool, "%s/state/%s.failed", folder, failed.item[i]),
                     text_printable(pool_copy(pool, failed.item[i])));

    static const char *const nouns[] = {"invalid run", "damaged line", "failed point"};
    const size_t counts[] = {tables[0]->count - 1, tables[1]->count - 1, failed.count};
    const char *summary = "";
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        tables[i]->title = pool_join(pool, side, ": ", tables[i]->title);
        document_table(document, tables[i], "problems.txt");
        if (counts[i])
            summary = pool_join(pool, summary, ", ", format_count(pool, counts[i], nouns[i]));
    }
    if (*summary)
        document_warning(document, "%s: %s. See problems.txt.",
                         pool_join(pool, "Left out", " of ", side), summary);
}

void add_skipped(struct document *document, const char *folder, const char *side)
{
    struct pool *pool = &document->pool;
    struct table *table = table_create(
        pool, pool_join(pool, side, ": ", "Points that do not fit the machine or their grid"));
    table_headings(table, "points and reason");
    add_lines_of(table, pool_format(pool, "%s/skipped.txt", folder), "");
    document_table(document, table, "problems.txt");
}
