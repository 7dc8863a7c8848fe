/* A folded run (docs/simulation.md): a few ranks solve one period of a replicated problem, and
 * stand for all ranks of a cluster. Their own messages take no time; those of the cluster are timed
 * here. A run over links with a token bucket is timed likewise, even if it has all its ranks.
 */
#ifndef BENCH_SIMULATION_FOLD_H
#define BENCH_SIMULATION_FOLD_H

#include "bench/simulation/traffic.h"
#include "kernels/geometry.h"

#include <jansson.h>

/* Starts as {0}, and stays so if SimGrid times the messages. */
struct fold {
    shape lattice, grid; /* the cluster's */
    shape node_grid;
    int nodes;
    int sum_steps[WAYS];     /* of a global sum */
    bool is_partial;         /* the ranks that run stand for more */
    struct traffic *traffic; /* one for all ranks, which live in one process */
};

/* Gives the geometry a halo wherever the cluster's ranks have one. Both are collective. */
bool fold_create(struct fold *fold, struct geometry *g, struct failure *why);
void fold_destroy(struct fold *fold, const struct geometry *g);

/* Whether the package of a rank in a corner of its node, which is the slowest, leaves the node. */
bool fold_leaves_node(const struct fold *fold, int direction);

/* The last two let the time pass. */
void fold_send(const struct fold *fold, const struct geometry *g, int direction, double bytes);
void fold_receive(const struct fold *fold, const struct geometry *g, int direction);
void fold_sum(const struct fold *fold, double bytes);

/* Makes a part's record one of the whole cluster, which says that it carried no real fields. */
void fold_amend_record(const struct fold *fold, const struct geometry *g, json_t *record);

#endif
