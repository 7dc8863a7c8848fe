/* Scaling curves that count whole nodes, or the cores of one. A study marks their points by the
 * field `curve`. */
#ifndef HARNESS_REPORT_SECTIONS_NODES_H
#define HARNESS_REPORT_SECTIONS_NODES_H

#include "harness/report/sections/views.h"

/* The points of one kind of curve. */
struct scaling {
    struct points points;
    key_set along;
    enum key count;    /* KEY_NODES or KEY_RANKS */
    enum key fixed;    /* KEY_LOCAL or KEY_LATTICE */
    const char *unit;  /* "node" or "core" */
    const char *title; /* "Weak scaling" */
};

static inline struct groups scaling_curves(struct pool *pool, const struct scaling *scaling)
{
    return points_group(pool, scaling->points, ~(scaling->along | KEY(MODE)));
}

/* The smallest run that had cores of its own, or NULL. */
const struct point *scaling_baseline(const struct scaling *scaling, struct points curve);

/* The baseline's cost per site, in time by nodes or by cores, over this point's. So a core that
 * idles is paid for. NaN for an oversubscribed point. */
struct estimate scaling_efficiency(struct pool *pool, const struct scaling *scaling,
                                   struct points curve, const struct point *point);

/* The first point whose efficiency is below `level`, and the last before it. Either may be NULL. */
struct crossing {
    const struct point *above, *below;
};

struct crossing scaling_crossing(struct pool *pool, const struct scaling *scaling,
                                 struct points curve, double level);

/* Scaling ends where the efficiency falls below this. */
#define GOOD_EFFICIENCY 0.8

/* Each adds to the document. */
void add_scaling_findings(const struct survey *survey, const struct scaling *scaling,
                          enum topic topic);
void add_weak_figure(const struct survey *survey, const struct scaling *weak);
void add_strong_figure(const struct survey *survey, const struct scaling *strong);
void add_cores_figure(const struct survey *survey, const struct scaling *cores);
void add_efficiency_figure(const struct survey *survey, const struct scaling *scaling,
                           const char *name);
void add_scaling_limits(const struct survey *survey, const struct scaling *scaling);
void add_scaling_points(const struct survey *survey, const struct scaling *scaling);

#endif
