/* What differs when the ranks run on SimGrid's SMPI (docs/simulation.md). The MPI calls are the
 * same, and MPI_Wtime gives the simulated time. No other file calls SimGrid. */
#ifndef BENCH_PLACEMENT_SIMULATION_H
#define BENCH_PLACEMENT_SIMULATION_H

#include "bench/placement/topology.h"
#include "kernels/meter.h"

#include <jansson.h>

/* If so, all ranks live in one process of this host, and hwloc knows nothing of their nodes. */
bool simulation_is_running(void);

/* If so, the speed of this host and of this build have no part in the simulated times. */
bool simulation_is_calibrated(void);

/* The others do nothing in a real run. */

void simulation_describe_node(struct topology *node);

/* From now on the metered flops take their time on the simulated core, unless the simulator times
 * the computation on this host. */
void simulation_charge_work(struct meter *meter);

/* The simulated network and core. */
void simulation_add_fields(json_t *record);

#endif
