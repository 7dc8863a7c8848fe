/* A global sum by recursive doubling, on nodes that tile the grid of ranks. */
#ifndef BENCH_SIMULATION_DOUBLING_H
#define BENCH_SIMULATION_DOUBLING_H

#include "bench/simulation/traffic.h"
#include "common/shape.h"

/* The messages on each way in the chain that leaves a node most often. False if memory runs out. */
bool doubling_steps(shape grid, shape node_grid, int steps[WAYS]);

#endif
