/* Cuts a stream into the texts of its records, without parsing them or holding more than one.
 *
 * It takes JSON Lines, one array of records, and either of them pretty-printed, in UTF-8, UTF-16 or
 * UTF-32. After a piece that is damaged it finds the next record. */
#ifndef HARNESS_REPORT_DATA_SPLITTER_H
#define HARNESS_REPORT_DATA_SPLITTER_H

#include "harness/util/text.h"

#include <stdio.h>

/* Of one record. The `binding` of 4096 nodes of 192 cores fits. */
enum { RECORD_MAX_MIB = 64, RECORD_MAX_VALUES = 2000000, RECORD_MAX_TEXT_KIB = 64 };

struct piece {
    long line;          /* where it begins */
    const char *damage; /* why it cannot be a record; or NULL */
    struct text text;   /* from brace to brace, unless it was cut short */
};

struct splitter;

/* The stream stays the caller's. */
struct splitter *splitter_create(FILE *stream);
void splitter_destroy(struct splitter **splitter);

/* NULL at the end. The piece holds until the next call. */
const struct piece *splitter_next(struct splitter *splitter);

#endif
