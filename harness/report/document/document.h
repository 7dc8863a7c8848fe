/* What a report or a comparison consists of: headings, paragraphs, tables and figures, which make
 * the page, and the files that lie beside it. Nothing is written until all of it is known. */
#ifndef HARNESS_REPORT_DOCUMENT_DOCUMENT_H
#define HARNESS_REPORT_DOCUMENT_DOCUMENT_H

#include "harness/report/document/figure.h"

enum part_kind { PART_HEADING, PART_PARAGRAPH, PART_CODE, PART_TABLE, PART_FIGURE };

struct part {
    enum part_kind kind;
    const char *text;
    const struct table *table;
    struct figure *figure;
    bool is_finding;
};

struct attachment {
    const char *name;
    struct text content;
};

/* Starts as {0}. */
struct document {
    struct pool pool;
    const char *title;
    const char *notice; /* what the reader must know first; or NULL */
    const char *pending_heading;
    struct part *item;
    size_t count;
    struct {
        struct attachment **item;
        size_t count;
    } files;
};

/* The heading appears only if something follows it. */
void document_heading(struct document *document, const char *heading);
void document_paragraph(struct document *document, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void document_code(struct document *document, const char *code);

/* A paragraph that the terminal's closing summary repeats. */
void document_finding(struct document *document, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* The findings from part number `first` on, as lines for a terminal. */
const char *document_findings(struct document *document, size_t first);

/* Shows the table, unless it is empty. With a name, it also goes into that text file. */
void document_table(struct document *document, const struct table *table, const char *file);

/* Shows the figure. If it is empty, the files of an earlier one are removed. */
void document_figure(struct document *document, struct figure *figure);

bool document_has_figure(const struct document *document, const char *name);

/* The content of a file beside the page, to be added to. A file that stays empty is not written. */
struct text *document_file(struct document *document, const char *name);

/* Writes the files, the figures and report.html. Trouble with gnuplot is only a warning. */
bool document_write(struct document *document, const char *folder, struct failure *why);

/* Shows a written file on standard output; of a long one, the beginning. */
void document_print(struct document *document, const char *name, const char *folder);

void document_free(struct document *document);

#endif
