/* The parts of a comparison's document. */
#ifndef HARNESS_REPORT_COMPARE_PARTS_H
#define HARNESS_REPORT_COMPARE_PARTS_H

#include "harness/report/compare/unmatched.h"
#include "harness/report/compare/verdict.h"

/* What to know before any figure: that nothing matches, that the nodes differ in size, or that the
 * versions of the suite do. */
void add_warnings(struct document *document, struct sides sides, struct pairings pairings);

/* The verdict on each pair of ratings, and on the points of each pairing.
 * Where there are `only_ratings`, such a verdict stands for the points'. */
void add_findings(struct document *document, struct pairings pairings, bool only_ratings);

#define ACCEPTANCE_LIST "acceptance.txt"

struct gate {
    enum { GATE_NONE, GATE_ACCEPT, GATE_FAIL_IF_SLOWER } kind;
    double percent;
};

/* Puts its verdict into the document, adds the list of what falls short and, for --accept,
 * junit.xml. Returns whether every side gets through. */
bool section_gate(struct document *document, struct pairings pairings, struct gate gate);

/* Of the comparisons that are scaled to a node's sites, or of the others: a table has one unit. */
struct table *ratio_table(struct pool *pool, const struct pairing *pairing, enum metric metric,
                          bool scaled);

/* Every ratio of every pairing, for programs. */
struct table *ratio_csv_table(struct pool *pool, struct pairings pairings);

/* `matched` surveys the points of all sides that have a partner with as many processes. */
void section_overlays(const struct survey *matched, struct pairings pairings);

#endif
