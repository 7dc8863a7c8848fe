/* A table of texts, and its forms as aligned text and as CSV. */
#ifndef HARNESS_REPORT_DOCUMENT_TABLE_H
#define HARNESS_REPORT_DOCUMENT_TABLE_H

#include "common/schema.h"
#include "harness/report/data/pool.h"

enum verdict { VERDICT_NONE, VERDICT_GOOD, VERDICT_BAD };

struct cell {
    const char *text;
    enum mode mode; /* any but "measured" is marked, as is noise */
    bool noisy;
    enum verdict verdict; /* colours the cell on the page */
};

struct row {
    struct cell *item;
    size_t count;
};

struct table {
    struct pool *pool;
    const char *title;
    struct row *item; /* the first row holds the headings; every row has a cell under each */
    size_t count;
    struct lines notes;
};

struct table *table_create(struct pool *pool, const char *title);

/* Adds headings, given as "one|two|three". */
void table_headings(struct table *table, const char *headings);
void table_row(struct table *table);

/* Each adds a cell to the last row. The pointer holds until the next cell is added. */
struct cell *table_add(struct table *table, struct cell cell);
struct cell *table_text(struct table *table, const char *text); /* NULL is empty */
#define table_cell(table, ...) \
    table_add(table, (struct cell){pool_format((table)->pool, __VA_ARGS__)})

#define table_note(table, ...) lines_add((table)->pool, &(table)->notes, __VA_ARGS__)

static inline bool table_is_empty(const struct table *table)
{
    return table->count < 2;
}

/* Columns of numbers are set flush right. */
bool table_column_is_numeric(const struct table *table, size_t column);

/* " (sim)", " (noisy)", or "". */
const char *cell_mark(struct pool *pool, const struct cell *cell);

/* The table's notes, and then what its marks mean. */
struct lines table_all_notes(const struct table *table);

void table_rows_as_text(const struct table *table, struct text *out); /* without the notes */
void table_as_text(const struct table *table, struct text *out);
void table_as_csv(const struct table *table, struct text *out);

/* Quoted where need be. A text that a spreadsheet would run as a formula gets an apostrophe. */
void text_add_csv_field(struct text *out, const char *field);

/* Breaks lines at spaces, and indents all but the first. */
void text_add_wrapped(struct text *out, const char *paragraph, size_t width, int indent);

/* The same for a file: before column 100, with no indent. */
void text_add_paragraph(struct text *out, const char *paragraph);

/* In characters, not bytes. */
size_t text_width(const char *text);

#endif
