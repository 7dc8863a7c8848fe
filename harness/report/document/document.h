/* What a report or a comparison consists of: an opening with the answers, then sections of
 * paragraphs, tables and figures, and the files that lie beside the page. Nothing is written until
 * all of it is known. */
#ifndef HARNESS_REPORT_DOCUMENT_DOCUMENT_H
#define HARNESS_REPORT_DOCUMENT_DOCUMENT_H

#include "harness/report/document/figure.h"

enum part_kind { PART_HEADING, PART_PARAGRAPH, PART_CODE, PART_TABLE, PART_FIGURE };

struct part {
    enum part_kind kind;
    const char *text;
    const struct table *table;
    struct figure *figure;
    bool folded; /* of a heading: its section */
};

/* The order of the findings. */
enum topic { TOPIC_ANSWER, TOPIC_SOLVERS, TOPIC_SCALING, TOPIC_LIMITS, TOPIC_CLAIMS, TOPIC_OTHER };

/* So many findings are shown at first, and in a report's terminal. */
enum { MAIN_FINDINGS = 5 };

/* Reads "subject: text." */
struct finding {
    enum topic topic;
    const char *subject, *text;
    struct lines details;
};

struct attachment {
    const char *name;
    struct text content;
};

/* Starts as {0}. */
struct document {
    struct pool pool;
    const char *title;
    struct lines facts;    /* which machine, and when */
    const char *verdict;   /* of an acceptance test; or NULL */
    struct lines warnings; /* what the reader must know before any figure */
    struct {
        struct finding *item;
        size_t count;
    } findings;
    const struct figure *main_figure; /* moves from its section to the opening; or NULL */
    struct strings names;             /* users' words, which are no mathematics */
    struct part pending_heading;
    struct part *item;
    size_t count;
    struct {
        struct attachment **item;
        size_t count;
    } files;
};

/* The heading appears only if something follows it. */
void document_heading(struct document *document, const char *heading);
void document_folded_heading(struct document *document, const char *heading);
void document_paragraph(struct document *document, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void document_code(struct document *document, const char *code);

#define document_warning(document, ...) \
    lines_add(&(document)->pool, &(document)->warnings, __VA_ARGS__)

/* Returns the finding's details, which can be added to until the next finding. */
struct lines *document_finding(struct document *document, enum topic topic, const char *subject,
                               const char *text);

/* The warnings, the facts and the first `most` findings, as lines for a terminal. */
const char *document_summary(struct document *document, size_t most);

/* Shows the table, unless it is empty. With a name, it also goes into that text file. */
void document_table(struct document *document, const struct table *table, const char *file);

/* The same for the file alone. */
void document_table_in_file(struct document *document, const struct table *table, const char *file);

/* Shows the figure, unless it is empty. */
void document_figure(struct document *document, struct figure *figure);

/* NULL unless it is shown. */
const struct figure *document_figure_named(const struct document *document, const char *name);

/* The content of a file beside the page, to be added to. A file that stays empty is not written. */
struct text *document_file(struct document *document, const char *name);

void document_as_html(struct document *document, struct text *out);

/* Writes the files, the figures and report.html. Trouble with gnuplot is only a warning. */
bool document_write(struct document *document, const char *folder, struct failure *why);

/* Shows a written file on standard output; of a long one, the beginning. */
void document_print(struct document *document, const char *name, const char *folder);

void document_free(struct document *document);

#endif
