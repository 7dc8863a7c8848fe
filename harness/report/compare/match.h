/* Which points of two folders may be set side by side, and what their ratio says. */
#ifndef HARNESS_REPORT_COMPARE_MATCH_H
#define HARNESS_REPORT_COMPARE_MATCH_H

#include "harness/report/data/points.h"

/* These must be equal wherever both points state them. A published point states few. */
#define KEYS_MATCHED                                                                       \
    ((KEYS_ALGORITHM & ~KEY(ISA)) | KEY(LATTICE) | KEY(RANKS) | KEY(GRID) | KEY(OVERLAP) | \
     KEY(TOL) | KEY(FIELD) | KEY(REPLICATED) | KEY(CSW) | KEY(BETA) | KEY(BOUNDARY) |      \
     KEY(SOURCE) | KEY(KAPPA))

struct side {
    const char *folder, *label;
    struct records records;
    struct points points; /* of the timed kernels, valid or not */
};

struct match {
    const struct point *baseline, *other;
    /* `other`, with the parameters that only `baseline` states, and with that as its rival. */
    const struct point *both;
};

/* Starts as {0}. */
struct matches {
    struct match *item;
    size_t count;
    struct points only_in_baseline, only_in_other;
    struct points failed_in_other; /* valid in the baseline, and never valid here */
};

struct matches matches_of(struct pool *pool, struct points baseline, struct points other);

/* The parameters that keep two points from matching. */
key_set mismatch(const struct point *a, const struct point *b);

enum difference {
    DIFFERENCE_NONE, /* the interval holds 1 */
    DIFFERENCE_FASTER,
    DIFFERENCE_SLOWER,
    DIFFERENCE_NOT_JUDGED, /* oversubscribed */
};

struct comparison {
    struct estimate ratio;    /* other / baseline; NaN if either lacks the field */
    struct interval interval; /* NaN if a single sample leaves it unknown */
    enum difference difference;
};

struct comparison match_compare(struct pool *pool, const struct match *match, const char *field);

#endif
