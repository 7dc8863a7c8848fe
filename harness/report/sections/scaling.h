/* Scaling curves, over whole nodes or over processes. An efficiency is a ratio of costs per site,
 * so that it means the same in strong and in weak scaling. */
#ifndef HARNESS_REPORT_SECTIONS_SCALING_H
#define HARNESS_REPORT_SECTIONS_SCALING_H

#include "harness/report/sections/views.h"

/* Scaling ends where the efficiency falls below this. */
#define GOOD_EFFICIENCY 0.8

/* The points of one kind of curve. */
struct scaling {
    const char *title; /* "Weak scaling" */
    enum key count;    /* KEY_NODES or KEY_RANKS */
    enum key fixed;    /* KEY_LOCAL or KEY_LATTICE */
    key_set along;
    struct points points;
    enum { FROM_SMALLEST, FROM_ONE, FROM_FULL_NODE } from; /* the baseline */
};

/* It has cores of its own. NULL if the curve has no such point. */
const struct point *scaling_baseline(const struct scaling *scaling, struct points curve);

/* Whether the curve has a point on one full node, and a later one. */
bool passes_full_node(struct points curve);

/* The baseline's cost per site, in time by nodes or by cores, over this point's. So a core that
 * idles is paid for. NaN for an oversubscribed point, and below the baseline. */
struct estimate scaling_efficiency(struct pool *pool, const struct scaling *scaling,
                                   struct points curve, const struct point *point);

/* The same in percent, for a figure or a table whose context is the scaling. */
struct mark efficiency_mark(struct place place);
struct cell efficiency_cell(struct place place);

/* The first point whose efficiency is below `level`, and the last before it. Either may be NULL. */
struct crossing {
    const struct point *above, *below;
};

struct crossing scaling_crossing(struct pool *pool, const struct scaling *scaling,
                                 struct points curve, double level);

/* Each adds to the document. */
void add_scaling_findings(const struct survey *survey, const struct scaling *scaling,
                          enum topic topic);
void add_scaling_limits(const struct survey *survey, const struct scaling *scaling);
void add_scaling_points(const struct survey *survey, const struct scaling *scaling);

#endif
