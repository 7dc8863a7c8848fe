/* The records below a folder. */
#ifndef HARNESS_REPORT_DATA_RECORDS_H
#define HARNESS_REPORT_DATA_RECORDS_H

#include "harness/report/data/record.h"

/* A line that is no record, or (line 0) a file that cannot be read. */
struct damage {
    const char *file;
    long line;
    const char *reason;
};

/* Starts as {0}. */
struct records {
    struct record *item;
    size_t count;
    struct {
        struct damage *item;
        size_t count;
    } damage;
    struct field_names names;
};

/* Reads every *.jsonl below `folder` (if none has anything, every *.json), in the natural order of
 * their names, and warns of damage on standard error. Fails if there is no record at all. */
bool records_read(struct pool *pool, const char *folder, struct records *records,
                  struct failure *why);

/* The paper's Table 1, which is built in. */
void records_read_published(struct pool *pool, struct records *records);

#endif
