/* Solvers against each other on one problem. */
#ifndef HARNESS_REPORT_SECTIONS_CONTEST_H
#define HARNESS_REPORT_SECTIONS_CONTEST_H

#include "harness/report/sections/views.h"

/* Solvers are rivals even if a study has them in different sections. */
#define KEYS_CONTEST (KEYS_PROBLEM & ~KEY(SERIES))

/* Whether `a` beats `b`, which may be NULL. One that failed on the hardest field must not win by
 * leaving it out. */
bool solves_faster(const struct point *a, const struct point *b);

struct contest {
    const struct point *best[TIMED_KERNELS]; /* of each solver's settings; NULL: not run */
    const struct point *first, *second;
    struct estimate lead; /* the second's time over the first's */
};

struct contest contest_of(struct pool *pool, struct points problem);

/* Whether the 95% interval of a ratio of times holds 1. Not so if it is unknown. */
bool is_within_errors(struct estimate ratio);

/* The rival's time over the solver's, at the kappas of one sweep. */
struct span {
    struct points points; /* that it rests on */
    bool noisy;
    struct estimate least, most;
    size_t solves; /* 0 if no kappa has both */
};

struct span span_of(struct pool *pool, struct points sweep, enum kernel solver, enum kernel rival);

/* The solves of the sweeps over kappa in which a solver beyond the paper's has run. */
struct points solves_beyond_paper(const struct survey *survey);

#endif
