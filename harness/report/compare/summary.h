/* A comparison in words. */
#ifndef HARNESS_REPORT_COMPARE_SUMMARY_H
#define HARNESS_REPORT_COMPARE_SUMMARY_H

#include "harness/report/compare/match.h"
#include "harness/report/document/document.h"

/* What to know before any figure: that nothing matches, that the nodes differ in size, or that the
 * versions of the suite do. */
void add_warnings(struct document *document, struct sides sides, struct pairings pairings);

/* The verdict on each pair of ratings, and on the points of each pairing.
 * Where there are `only_ratings`, such a verdict stands for the points'. */
void add_findings(struct document *document, struct pairings pairings, bool only_ratings);

#endif
