/* The tables of a comparison between the baseline and one other side. */
#ifndef HARNESS_REPORT_COMPARE_TABLES_H
#define HARNESS_REPORT_COMPARE_TABLES_H

#include "harness/report/compare/verdict.h"
#include "harness/report/document/table.h"

/* Of the comparisons that are scaled to a node's sites, or of the others: a table has one unit. */
struct table *ratio_table(struct pool *pool, const struct pairing *pairing, enum metric metric,
                          bool scaled);

/* Every ratio of every pairing, for programs. */
struct table *ratio_csv_table(struct pool *pool, struct pairings pairings);

#endif
