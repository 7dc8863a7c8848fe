/* Command lines, described by a table that serves for parsing and for --help alike. */
#ifndef COMMON_OPTIONS_H
#define COMMON_OPTIONS_H

#include "common/shape.h"

#include <stdio.h>

enum { MAX_LIST = 64 };

struct real_list {
    int count;
    double values[MAX_LIST];
};

/* Starts as {0}. The words themselves are borrowed from the command line. */
struct word_list {
    int count;
    const char **words;
};

void word_list_free(struct word_list *list);

/* One row of a table, which ends with an empty row. Exactly one of the targets is set, and it holds
 * the default beforehand:
 *
 *     {"--nmr", "N", "iterations per block solve (default 4)", .integer = &nmr, 1, 1000}
 *     {"--json", NULL, "print JSON Lines", .flag = &json}
 *     {"FILE", NULL, "the gauge field", .text = &path}
 *
 * A name without dashes is an operand. Operands are filled in order and required, except that a
 * last one with `words` takes all that remain, or none. */
struct option_row {
    const char *name;
    const char *value; /* stands for the value in --help; NULL for flags, choices and operands */
    const char *help;  /* NULL hides the row from options_describe */

    bool *flag;
    const char **text;       /* not empty */
    struct word_list *words; /* for an option that may be repeated */
    shape *shape;
    int64_t *seed;              /* from 0 to 2^63 - 1, which a record can hold */
    int *choice;                /* an index into `choices`, in any letter case */
    const char *const *choices; /* ends with NULL */
    struct real_list *reals;    /* this and the next two: from `least` to `most` */
    double *real;
    int *integer;
    double least, most;

    bool once;      /* for a text without a default: a second one is refused */
    bool sets_keys; /* its value is KEY=VALUE, which is then the advice for an unknown --KEY */
};

/* `tables` ends with NULL. Takes "--name value" and "--name=value"; the last of two settings holds
 * (but see `once`), and only operands follow "--". A failure has STATUS_USAGE. */
bool options_parse(const struct option_row *const *tables, int count, char *const *arguments,
                   struct failure *why);

/* Whether `name` stands among the arguments, before any "--". This needs no parsing. */
bool options_include(const char *name, int count, char *const *arguments);

/* The same for --help or -h. */
bool options_ask_help(int count, char *const *arguments);

void options_describe(const struct option_row *const *tables, FILE *out);

#endif
