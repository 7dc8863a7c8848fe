/* Where the ranks run: on which nodes and cores, and hence in which mode. */
#ifndef BENCH_PLACEMENT_PLACEMENT_H
#define BENCH_PLACEMENT_PLACEMENT_H

#include "bench/placement/topology.h"
#include "common/layout.h"
#include "common/schema.h"

struct whereabouts {
    char host[72];
    cpu_list cpus;
};

struct placement {
    enum mode mode;
    enum binding binding;
    bool bind_failed;         /* on any rank */
    bool bound_early;         /* every rank had its core during MPI_Init */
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

/* Sets bound_early from what topology_start_mpi has returned. Collective. */
void placement_note_start(struct placement *p, MPI_Comm comm, const cpu_list *at_start);

/* A new communicator for geometry_make, in which the ranks of a node hold neighbouring sublattices.
 * Rank 0 stays rank 0. Collective. */
MPI_Comm placement_arrange(struct placement *p, MPI_Comm comm, const struct layout *layout);

#endif
