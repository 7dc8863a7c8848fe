/* What differs when the ranks run on SimGrid's SMPI (docs/simulation.md). The MPI calls are the
 * same, and MPI_Wtime gives the simulated time. No other file calls SimGrid. */
#ifndef BENCH_PLACEMENT_SIMULATION_H
#define BENCH_PLACEMENT_SIMULATION_H

#include "bench/placement/topology.h"

#include <jansson.h>

/* If so, all ranks live in one process of this host, and hwloc knows nothing of their nodes. */
bool simulation_is_running(void);

/* If so, the speed of this host and of this build have no part in the simulated times. */
bool simulation_is_calibrated(void);

/* The others do nothing in a real run. */

void simulation_describe_node(struct topology *node);

/* What the platform says of this rank's node: NULL, or 0, if nothing. */
const char *simulation_text(const char *property);
double simulation_number(const char *property);

/* Keeps this rank's core busy for so long. */
void simulation_spend(double seconds);

/* The simulated network. */
void simulation_add_fields(json_t *record);

#endif
