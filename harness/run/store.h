/* A study's folder:
 *
 *     plan.json             every point
 *     records/POINT.jsonl   its records
 *     logs/POINT.log        what it printed, over all attempts
 *     state/POINT.running   locked while it runs
 *     state/POINT.failed    why its last attempt failed
 *     stale/POINT.jsonl.stale   results that are not part of the present plan
 *     stale/POINT.failed.stale  and their failures
 *
 * Each file has one writer and is replaced in one step. There is no index to get out of step: a
 * point's state is read off these files. */
#ifndef HARNESS_RUN_STORE_H
#define HARNESS_RUN_STORE_H

#include "harness/study/plan.h"

enum point_file {
    FILE_RECORDS,
    FILE_LOG,
    FILE_RUNNING,
    FILE_FAILED,
    FILE_STALE,
    FILE_STALE_FAILED
};
enum point_state { POINT_PENDING, POINT_RUNNING, POINT_DONE, POINT_FAILED, POINT_STATES };

/* The caller frees it. */
char *store_path(const char *folder, enum point_file kind, const char *point);
char *store_lock_path(const char *folder, const char *name);

bool store_create(const char *folder, struct failure *why);

/* Whether the folder holds records but no plan, as the curated results of a checkout do. */
bool store_is_archive(const char *folder);

/* An array of the point's readable records; empty if it has none. */
json_t *store_records(const char *folder, const struct point *point);

enum point_state store_state(const char *folder, const struct point *point);

/* Which points have work to do: those that are not done, and the ensembles whose files they miss.
 * The caller frees the array. */
bool *store_unfinished(const char *folder, const struct plan *plan);

/* Sets aside the records and failures that are not the plan's, takes back those that are again, and
 * says so. */
bool store_reconcile(const char *folder, const struct plan *plan, struct failure *why);

#endif
