/* A simulated cluster as one run meets it, and as SimGrid reads it (docs/simulation.md). */
#ifndef HARNESS_SIMULATION_CLUSTER_H
#define HARNESS_SIMULATION_CLUSTER_H

#include "common/schema.h"
#include "harness/simulation/folding.h"

/* All ranks live in one process, each with a stack and an open gauge file. */
enum { CLUSTER_MAX_RANKS = 8192 };

/* The key that holds a benchmark's speed. Only dhat has a choice of precision. */
enum machine_key cluster_own_speed_key(enum kernel kernel, bool single_precision);

/* The same, unless a kernel beyond the paper's has no speed on this machine. It then borrows that
 * of the paper's solver with blocks, or without. */
enum machine_key cluster_speed_key(const struct machine *machine, enum kernel kernel,
                                   bool single_precision);

/* Whether the machine can simulate that benchmark on so many ranks. */
bool cluster_check(const struct machine *machine, enum machine_key speed, int ranks,
                   struct failure *why);

/* SimGrid's platform file and its list of each rank's node. The caller frees them. */
char *cluster_platform(const struct machine *machine, enum machine_key speed,
                       struct placement whole, const struct fold *fold);
char *cluster_hosts(struct placement whole, const struct fold *fold);

/* SimGrid's options, which leave the timing of a message to the platform's links alone. */
void cluster_add_options(const struct machine *machine, struct strings *options);

#endif
