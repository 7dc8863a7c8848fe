/* The arithmetic of placing ranks on cores and on the process grid, apart from hwloc and MPI. */
#ifndef BENCH_PLACEMENT_SEATING_H
#define BENCH_PLACEMENT_SEATING_H

#include "common/layout.h"

/* Which of a node's cores, in the order of its topology, one of its ranks gets. */
int seating_core(int rank, int ranks, int cores, bool spread);

/* Whether each rank can have a core to itself. may_use is [ranks][cores]. False also if memory runs
 * out. */
bool seating_is_exclusive(const bool *may_use, int ranks, int cores);

/* The part of the process grid for one node: of all boxes of `ranks` processes that tile the grid,
 * the one that sends least to other tiles. `ranks` divides the grid's volume. */
shape seating_tile(const struct layout *layout, int ranks);

/* The place of a seat in the grid, as shape_index counts, if tile after tile is filled. */
int seating_grid_rank(shape grid, shape tile, int seat);

#endif
