/* A comparison in words. */
#ifndef HARNESS_REPORT_COMPARE_SUMMARY_H
#define HARNESS_REPORT_COMPARE_SUMMARY_H

#include "harness/report/compare/match.h"
#include "harness/report/document/table.h"

/* What to know before any figure: that nothing matches, that the nodes differ in size, or that the
 * versions of the suite do. */
struct lines warnings_on(struct pool *pool, struct sides sides, struct pairings pairings);

/* "B against A: 8 points matched, ...", for each pairing, and the verdict on each pair of ratings.
 * Where there are `only_ratings`, such a verdict stands for the points'. */
struct lines summaries_of(struct pool *pool, struct pairings pairings, bool only_ratings);

#endif
