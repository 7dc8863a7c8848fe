/* The sizes along a scaling curve: the process counts that the keys ranks, grids and nodes stand
 * for on one lattice of a series. */
#ifndef HARNESS_STUDY_CURVE_H
#define HARNESS_STUDY_CURVE_H

#include "common/layout.h"
#include "harness/machine/machine.h"
#include "harness/study/study.h"

enum curve_kind {
    CURVE_RANKS, /* as they come, on as few nodes as possible */
    CURVE_NODES, /* whole nodes, with the same number of ranks on each */
    CURVE_CORES, /* within one node */
};

struct size {
    enum curve_kind kind;
    int ranks;
    int nodes;  /* with CURVE_NODES; 0 otherwise */
    shape grid; /* all zero unless the series names it */

    /* On whole nodes under strong scaling, the bytes per node of the hungriest kernel; else 0. */
    double memory;
};

struct curve {
    const struct series *series;
    const struct machine *machine;
    shape lattice; /* the local one under weak scaling */

    /* The bytes that a rank needs for the series' hungriest point of this size. */
    double (*memory)(struct size size, const void *context);
    const void *context;
};

/* Starts as {0}. */
struct sizes {
    struct size *size;
    size_t count;
};

void curve_sizes(const struct curve *curve, struct sizes *sizes);

/* No fewer than curve_sizes gives on any lattice, without going through them. */
double curve_length(const struct series *series, const struct machine *machine);

/* Of a node's memory, what a whole-node point may take. The system and MPI need the rest. */
double curve_usable_memory(const struct machine *machine);

/* The grid on which a local lattice grows to `ranks`, so that copies of `period` fill the global
 * lattice if any grid allows that. `period` may be all zero. */
shape weak_grid(shape local, int ranks, shape period);

/* The largest count up to `most` for which a grid fits; 1 if none does. */
int most_ranks_that_fit(struct layout layout, int most, bool needs_blocks);

#endif
