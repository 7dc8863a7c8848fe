/* What went wrong in a folder, and what its study could not run. */
#ifndef HARNESS_REPORT_SECTIONS_PROBLEMS_H
#define HARNESS_REPORT_SECTIONS_PROBLEMS_H

#include "harness/report/sections/survey.h"

/* A program that dies or hangs leaves no record, only its study's note. These are their POINTs, of
 * state/POINT.failed. */
struct lines failed_points(struct pool *pool, const char *folder);

/* Lists the invalid runs, damaged lines and failed points, with a warning if there are any. `side`
 * may be NULL. */
void add_problems(struct document *document, const char *folder, const struct records *records,
                  const char *side);

/* Lists the points that the plan left out, which is no fault. */
void add_skipped(struct document *document, const char *folder, const char *side);

#endif
