/* Which points of two folders may be set side by side. */
#ifndef HARNESS_REPORT_COMPARE_MATCH_H
#define HARNESS_REPORT_COMPARE_MATCH_H

#include "harness/report/compare/side.h"

/* These must be equal wherever both points state them. A published point states few. */
#define KEYS_WORKLOAD                                                                        \
    ((KEYS_ALGORITHM & ~KEY(ISA)) | KEY(LATTICE) | KEY(TOL) | KEY(FIELD) | KEY(REPLICATED) | \
     KEY(BETA) | KEY(BOUNDARY) | KEY(SOURCE) | KEY(CSW) | KEY(KAPPA))

enum matching {
    BY_RANKS, /* the same grid: core against core */
    BY_NODE,  /* the same number of nodes, each as full as it was run */
};

static inline key_set keys_matched(enum matching matching)
{
    return KEYS_WORKLOAD |
           (matching == BY_NODE ? KEY(NODES) : KEY(RANKS) | KEY(GRID) | KEY(OVERLAP));
}

/* The parameters that keep two points from matching. */
key_set mismatch(enum matching matching, const struct point *a, const struct point *b);

struct match {
    const struct point *baseline, *other;
    /* `other`, with the parameters that describe the pair, and with `baseline` as its rival. */
    const struct point *both;
};

/* What the other side has for one valid point of the baseline. */
struct counterpart {
    const struct point *baseline;
    struct points valid; /* those that are most alike */
    size_t invalid_runs; /* of all that match */
};

struct matches {
    struct match *item; /* each point of the other side with the most alike of the baseline */
    size_t count;
    struct points only_in_baseline, only_in_other;
    struct {
        struct counterpart *item;
        size_t count;
    } counterparts;
    size_t passed_over; /* by node: points that fill their nodes less than another does */
};

struct pairing {
    const struct side *baseline, *other;
    enum matching matching;
    struct matches matches;
};

struct pairings {
    struct pairing *item;
    size_t count;
};

/* Of the first side with each other one. */
struct pairings pairings_of(struct pool *pool, struct sides sides, enum matching matching);

#endif
