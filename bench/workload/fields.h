/* The gauge field and the sources that a benchmark's options ask for. */
#ifndef BENCH_WORKLOAD_FIELDS_H
#define BENCH_WORKLOAD_FIELDS_H

#include "bench/gaugefile/gaugefile.h"

enum { RANDOM_SOURCE = -1 }; /* in the place of a point source's component */

struct fields {
    const char *gauge; /* a file, "unit", "random" or "thermalised" */
    uint64_t seed;
    bool replicate, antiperiodic;

    struct gauge_header header;     /* from fields_inspect; of the last three kinds, the lattice */
    struct gauge_findings findings; /* from fields_make_links; likewise, the plaquette */
};

/* Takes the user's --lattice, or all zero, and leaves the one to run on: still zero if the choice
 * is free. Collective. */
bool fields_inspect(struct fields *f, MPI_Comm comm, shape *lattice, struct failure *why);

/* Collective. Replicated links carry the boundary's signs themselves (kernels/replica.h). */
bool fields_make_links(struct fields *f, const struct geometry *g, su3 *u, struct failure *why);

void fields_make_source(const struct fields *f, const struct geometry *g, int component,
                        spinor *eta);

#endif
