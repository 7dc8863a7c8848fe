/* The global lattice, its division among the ranks, and the operations that involve them all. */
#ifndef KERNELS_GEOMETRY_H
#define KERNELS_GEOMETRY_H

#include "common/shape.h"
#include "kernels/meter.h"

#include <mpi.h>

enum { FORWARD, BACKWARD };

/* A set of directions has the bits 1 << mu. */
enum { ALL_DIMENSIONS = (1 << DIMENSIONS) - 1 };

/* How the tuned kernels' halos travel. It is the same on all ranks. */
struct transport {
    bool overlap;        /* compute the interior meanwhile */
    bool needs_progress; /* messages move only inside calls of MPI, as on all but a simulator */
    bool shared;         /* write them into the memory of a neighbour on the same node */
    unsigned split;      /* directions that have halos even where a rank is its own neighbour */
    unsigned instant;    /* directions whose halos arrive at once, and leave nothing to overlap */
};

struct geometry {
    MPI_Comm comm; /* borrowed; rank r sits at shape_site(grid, r) */
    int rank, ranks;
    shape lattice, grid, local;
    shape origin;                 /* global coordinates of the local site 0, which is even */
    int64_t volume;               /* of the local lattice */
    int neighbour[DIMENSIONS][2]; /* ranks, [mu][FORWARD or BACKWARD] */
    struct transport transport;   /* messages with overlap, unless changed before the first use */
    struct meter *meter;          /* borrowed */
};

/* The grid must fit the lattice and the size of `comm` (common/layout.h). */
struct geometry geometry_make(MPI_Comm comm, shape lattice, shape grid, struct meter *meter);

static inline bool geometry_has_halo(const struct geometry *g, int mu)
{
    return g->grid.n[mu] > 1 || g->transport.split >> mu & 1;
}

/* Whether the neighbour in that direction is on this rank's node. Collective. */
bool geometry_shares_node(const struct geometry *g, int mu, int sense);

/* The directions in which that holds for all ranks. Collective. */
unsigned geometry_within_nodes(const struct geometry *g);

/* Global coordinates of the site with the given local lexicographic index. */
shape geometry_global_site(const struct geometry *g, int64_t index);

/* Replaces each value by its sum over the ranks. */
void geometry_sum(const struct geometry *g, double *values, int count);

/* True if `ok` holds on every rank. Otherwise all ranks get the failure of the first that has one,
 * so that they leave together and one of them can report it. */
bool ranks_agree(MPI_Comm comm, bool ok, struct failure *why);

/* ranks_agree for allocations: the failure says that memory for `what` ran out. */
bool ranks_allocated(MPI_Comm comm, bool ok, const char *what, struct failure *why);

#endif
