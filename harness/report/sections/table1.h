/* Table 1 for one machine, build and lattice: which point stands in which cell. */
#ifndef HARNESS_REPORT_SECTIONS_TABLE1_H
#define HARNESS_REPORT_SECTIONS_TABLE1_H

#include "harness/report/sections/survey.h"

struct table1_row {
    const struct point *any;                 /* gives the processes and the local lattice */
    const struct point *cell[PAPER_KERNELS]; /* in the paper's order; NULL: not run */
};

struct table1 {
    const char *subject; /* the machine and the lattice */
    struct table1_row *item;
    size_t count;
    struct table *table; /* as it is printed */
};

/* For the terminal: the rows alone, if the records make one table and were meant for it; or "". */
const char *table1_in_brief(const struct survey *survey);

/* A file that compiles alone, and that can be \input into a document. */
void table1_as_latex(const struct table1 *tables, size_t count, const struct strings *names,
                     struct text *out);

#endif
