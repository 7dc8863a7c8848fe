#include "harness/report/document/table.h"

#include "harness/report/data/points.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *mark, *meaning;
} mode_marks[MODES] = {
    [MODE_OVERSUBSCRIBED] =
        {"over", "oversubscribed: processes shared a core, so the time is not the machine's"},
    [MODE_SIMULATED] = {"sim", "simulated, not measured"},
    [MODE_PUBLISHED] = {"pub", "published, not measured here"},
};

struct table *table_create(struct pool *pool, const char *title)
{
    struct table *table = pool_allocate(pool, 1, sizeof *table);
    table->pool = pool;
    table->title = title;
    table_row(table);
    return table;
}

void table_headings(struct table *table, const char *headings)
{
    while (*headings) {
        const size_t length = strcspn(headings, "|");
        table_cell(table, "%.*s", (int)length, headings);
        headings += length + (headings[length] == '|');
    }
}

void table_row(struct table *table)
{
    *POOL_APPEND(table->pool, table) = (struct row){0};
}

struct cell *table_add(struct table *table, struct cell cell)
{
    struct cell *added = POOL_APPEND(table->pool, &table->item[table->count - 1]);
    *added = cell;
    return added;
}

struct cell *table_text(struct table *table, const char *text)
{
    return table_add(table, (struct cell){pool_copy(table->pool, text ? text : "")});
}

bool table_column_is_numeric(const struct table *table, size_t column)
{
    for (size_t i = 1; i < table->count; i++) {
        const char *text = table->item[i].item[column].text;
        if (text[strspn(text, "0123456789+-/.e%()[] ")] != '\0')
            return false;
    }
    return true;
}

const char *cell_mark(struct pool *pool, const struct cell *cell)
{
    const char *marks =
        pool_join(pool, mode_marks[cell->mode].mark, ", ", cell->noisy ? "noisy" : "");
    return *marks ? pool_format(pool, " (%s)", marks) : "";
}

struct lines table_all_notes(const struct table *table)
{
    struct pool *pool = table->pool;
    bool used[MODES] = {false}, noisy = false;
    for (size_t i = 0; i < table->count; i++)
        for (size_t j = 0; j < table->item[i].count; j++) {
            used[table->item[i].item[j].mode] = true;
            noisy |= table->item[i].item[j].noisy;
        }

    struct lines notes = {0};
    for (size_t i = 0; i < table->notes.count; i++)
        *POOL_APPEND(pool, &notes) = table->notes.item[i];
    for (int mode = 0; mode < MODES; mode++)
        if (used[mode] && mode_marks[mode].mark)
            *POOL_APPEND(pool, &notes) =
                pool_format(pool, "(%s) %s.", mode_marks[mode].mark, mode_marks[mode].meaning);
    if (noisy)
        *POOL_APPEND(pool, &notes) = pool_format(pool,
                                                 "(noisy) the samples spread by more than %.0f%%, "
                                                 "or the runs scatter by more than %.0f%%.",
                                                 100 * NOISY_SPREAD, 100 * NOISY_SCATTER);
    return notes;
}

size_t text_width(const char *text)
{
    size_t width = 0;
    for (; *text; text++)
        width += (*text & 0xc0) != 0x80;
    return width;
}

void text_add_wrapped(struct text *out, const char *paragraph, size_t width, int indent)
{
    for (size_t column = 0; *paragraph; paragraph += strspn(paragraph, " ")) {
        const size_t word = strcspn(paragraph, " ");
        if (column > 0) {
            const bool fits = column + 1 + word <= width;
            text_addf(out, "%s%*s", fits ? " " : "\n", fits ? 0 : indent, "");
            column = fits ? column + 1 : (size_t)indent;
        }
        text_add_bytes(out, paragraph, word);
        column += word;
        paragraph += word;
    }
    text_add(out, "\n");
}

void text_add_paragraph(struct text *out, const char *paragraph)
{
    text_add_wrapped(out, paragraph, 100, 0);
}

static size_t larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

struct layout {
    size_t width;
    size_t right_edge; /* of its numbers, whose marks hang beyond; 0 in a column of words */
};

static struct layout measure_column(const struct table *table, size_t j)
{
    size_t widest = 0, widest_marked = 0, widest_mark = 0;
    for (size_t i = 1; i < table->count; i++) {
        const struct cell *cell = &table->item[i].item[j];
        const size_t width = text_width(cell->text), mark = strlen(cell_mark(table->pool, cell));
        widest = larger(widest, width);
        widest_mark = larger(widest_mark, mark);
        widest_marked = larger(widest_marked, width + mark);
    }
    const size_t heading = text_width(table->item[0].item[j].text);
    if (!table_column_is_numeric(table, j))
        return (struct layout){larger(heading, widest_marked), 0};
    const size_t width = larger(heading, widest + widest_mark);
    return (struct layout){width, width - widest_mark};
}

static void add_text_row(struct pool *pool, const struct row *row, const struct layout *column,
                         struct text *out)
{
    size_t left_edge = 0, written = 0;
    for (size_t j = 0; j < row->count; j++) {
        const char *text = row->item[j].text, *mark = cell_mark(pool, &row->item[j]);
        const size_t width = text_width(text);
        const size_t start = left_edge + larger(column[j].right_edge, width) - width;
        if (*text) {
            text_addf(out, "%*s%s%s", (int)(start - written), "", text, mark);
            written = start + width + strlen(mark);
        }
        left_edge += column[j].width + 2;
    }
    text_add(out, "\n");
}

void table_rows_as_text(const struct table *table, struct text *out)
{
    const size_t columns = table->item[0].count;
    struct layout *column = pool_allocate(table->pool, columns, sizeof *column);
    size_t width = 0;
    for (size_t j = 0; j < columns; j++) {
        column[j] = measure_column(table, j);
        width += column[j].width + (j ? 2 : 0);
    }
    const char *rule = memset(pool_allocate(table->pool, width + 1, 1), '-', width);

    text_add_paragraph(out, table->title);
    for (size_t i = 0; i < table->count; i++) {
        if (i < 2)
            text_addf(out, "%s\n", rule);
        add_text_row(table->pool, &table->item[i], column, out);
    }
    text_addf(out, "%s\n", rule);
}

void table_as_text(const struct table *table, struct text *out)
{
    table_rows_as_text(table, out);
    const struct lines notes = table_all_notes(table);
    for (size_t i = 0; i < notes.count; i++)
        text_add_paragraph(out, notes.item[i]);
}

void text_add_csv_field(struct text *out, const char *field)
{
    const bool formula =
        *field && strchr("=+-@", *field) && field[strspn(field, "0123456789+-.e% ")];
    if (!formula && !strpbrk(field, ",\"")) {
        text_add(out, field);
        return;
    }
    text_add(out, formula ? "\"'" : "\"");
    for (const char *quote; (quote = strchr(field, '"')); field = quote + 1) {
        text_add_bytes(out, field, (size_t)(quote - field));
        text_add(out, "\"\"");
    }
    text_add(out, field);
    text_add(out, "\"");
}

void table_as_csv(const struct table *table, struct text *out)
{
    for (size_t i = 0; i < table->count; i++) {
        for (size_t j = 0; j < table->item[i].count; j++) {
            text_add(out, j ? "," : "");
            text_add_csv_field(out, table->item[i].item[j].text);
        }
        text_add(out, "\n");
    }
}
