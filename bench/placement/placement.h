/* Where the ranks run: on which nodes and cores, and hence in which mode. */
#ifndef BENCH_PLACEMENT_PLACEMENT_H
#define BENCH_PLACEMENT_PLACEMENT_H

#include "bench/placement/topology.h"
#include "common/layout.h"
#include "common/schema.h"

struct whereabouts {
    char host[72];
    char cpus[sizeof(struct topology){0}.cpus];
};

struct placement {
    enum mode mode;
    enum binding binding;
    bool bind_failed;         /* on any rank */
    struct topology topology; /* of this rank's node */

    int nodes;
    int node_ranks; /* on this rank's node */
    int *leader;    /* [ranks]: the lowest rank on the same node */
    shape tile;     /* neighbouring processes that share a node; set by placement_arrange */
    struct whereabouts *whereabouts; /* [ranks], on rank 0 only */
};

/* Binds the ranks, so it must precede the first touch of any field. Collective. */
bool placement_create(struct placement *p, MPI_Comm comm, enum binding binding,
                      struct failure *why);
void placement_destroy(struct placement *p);

/* A new communicator for geometry_make, in which the ranks of a node hold neighbouring sublattices.
 * Rank 0 stays rank 0. Collective. */
MPI_Comm placement_arrange(struct placement *p, MPI_Comm comm, const struct layout *layout);

#endif
