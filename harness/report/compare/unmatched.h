/* Why a point has no partner: the parameters in which the nearest on the other side differs. */
#ifndef HARNESS_REPORT_COMPARE_UNMATCHED_H
#define HARNESS_REPORT_COMPARE_UNMATCHED_H

#include "harness/report/compare/match.h"
#include "harness/report/document/table.h"

/* Each search passes over the whole of the other side, so a list explains no more points. */
enum { MAX_EXPLAINED = 500 };

/* For a point of either side: "nmr 6, there 4". */
const char *unmatched_reason(struct pool *pool, const struct pairing *pairing,
                             const struct point *point);

/* The reason that keeps most points of the baseline from matching, with an example. */
const char *commonest_reason(struct pool *pool, const struct pairing *pairing);

/* The keys that tell a side's points apart in a list. */
key_set naming_keys(struct pool *pool, const struct pairing *pairing, const struct side *side);

/* By those keys; in weak scaling, with the local lattice for the global. */
const char *point_name(struct pool *pool, const struct point *point, key_set keys);

struct table *unmatched_table(struct pool *pool, const struct pairing *pairing);

#endif
