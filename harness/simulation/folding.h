/* Copies of one field make the ranks of a large run do the same work on the same numbers. So a few
 * of them can stand for all (docs/simulation.md). */
#ifndef HARNESS_SIMULATION_FOLDING_H
#define HARNESS_SIMULATION_FOLDING_H

#include "common/kernel.h"
#include "common/layout.h"
#include "harness/machine/machine.h"

struct fold {
    int ranks;            /* that are simulated; 0 if the run is not folded */
    struct layout layout; /* theirs: the least part of the whole that repeats */
    shape whole_grid;
};

/* For a complete layout, which copies of the thermalised field are to fill. */
struct fold folding_of(const struct machine *machine, enum kernel kernel,
                       const struct layout *whole, struct placement place);

#endif
