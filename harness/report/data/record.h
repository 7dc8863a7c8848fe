/* One record, flattened to a list of named texts. */
#ifndef HARNESS_REPORT_DATA_RECORD_H
#define HARNESS_REPORT_DATA_RECORD_H

#include "common/schema.h"
#include "harness/report/data/pool.h"

/* Nested values have dotted names, such as "counters.PAPI_TOT_CYC" and "network.0.bytes". A shape
 * reads "16x16x16x16", any other list has spaces between its items, and what is null or empty is
 * left out. */
struct field {
    const char *name, *text;
    size_t column; /* the place of the name among the struct field_names */
};

struct record {
    const char *file; /* from the folder that was read */
    long line;
    enum kernel kernel;
    enum mode mode;
    bool valid;
    shape lattice, grid, block, aggregate, replicated; /* all zero where there is none */
    const struct field *field;
    size_t field_count;
};

/* Of all fields, as they first appear. */
struct field_names {
    const char **item;
    size_t count;
};

/* Blanks the control characters, in place: every output takes a text as one line, and a terminal
 * must not take it as a command. */
char *text_printable(char *text);

/* NULL, or NaN, where the record has no such field. */
const char *record_text(const struct record *record, const char *name);
double record_number(const struct record *record, const char *name);

/* NaN unless the text, which may be NULL, is one finite number. */
double text_as_number(const char *text);

struct numbers {
    double *item;
    size_t count;
};

/* Adds the items of a list, such as "history". */
void record_add_numbers(struct pool *pool, const struct record *record, const char *name,
                        struct numbers *numbers);

#endif
