/* The gauge field that every program carries: --gauge thermalised. It is the same on all machines,
 * which a generated one is not, since the heat bath rounds differently on each vector path. */
#ifndef BENCH_WORKLOAD_THERMALISED_H
#define BENCH_WORKLOAD_THERMALISED_H

#include "kernels/plain.h"

#define THERMALISED_LATTICE ((shape){{8, 8, 8, 8}})

/* g->lattice must be THERMALISED_LATTICE. */
void thermalised_links(const struct geometry *g, su3 *u);

#endif
