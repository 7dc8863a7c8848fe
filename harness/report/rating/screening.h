/* Screening: every node has run the same tests by itself, and the nodes are each other's reference.
 */
#ifndef HARNESS_REPORT_RATING_SCREENING_H
#define HARNESS_REPORT_RATING_SCREENING_H

#include "harness/report/rating/rating.h"

/* A node is out of line if its speed in a test is further from the typical node's than this ... */
#define SCREEN_MARGIN 0.10
/* ... and than so many standard deviations of a typical node's repeated runs. */
#define SCREEN_DEVIATIONS 3

/* From the worst to the best. */
enum standing {
    NODE_SILENT,
    NODE_FAILED,
    NODE_SLOW,
    NODE_UNJUDGED,
    NODE_FAST,
    NODE_IN_LINE,
    NODE_STANDINGS
};

struct node {
    const char *host;
    enum standing standing;
    enum mode mode;
    double rating;         /* as SAP+GCR's score, from fewer rounds; or NaN */
    double lowest;         /* its speed over the typical node's, in its worst test; or NaN */
    const char *worst;     /* the name of that test */
    struct lines evidence; /* for its standing, the strongest first */
};

struct screening {
    struct node *item; /* from the worst to the best */
    size_t count;
    size_t nameless;     /* nodes that were planned, gave nothing and are not known by name */
    double widest_limit; /* the least loss of speed that every test would have shown */
};

struct screening screening_of(const struct survey *survey);

#endif
