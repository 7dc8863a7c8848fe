/* The solvers side by side, where one beyond the paper's has run. A file for each table. */
#ifndef HARNESS_REPORT_SECTIONS_LIGHT_H
#define HARNESS_REPORT_SECTIONS_LIGHT_H

#include "harness/report/sections/views.h"

/* Solvers are rivals even if a study has them in different sections. */
#define KEYS_CONTEST (KEYS_PROBLEM & ~KEY(SERIES))

/* Whether `a` beats `b`, which may be NULL. One that failed on the hardest field must not win by
 * leaving it out. */
static inline bool solves_faster(const struct point *a, const struct point *b)
{
    if (!b || a->failed_count != b->failed_count)
        return !b || a->failed_count < b->failed_count;
    return a->seconds.value < b->seconds.value;
}

void add_fastest_solvers(const struct survey *survey, struct points solves);
void add_exponents(const struct survey *survey, struct points solves);
void add_payback(const struct survey *survey, struct points solves);

#endif
