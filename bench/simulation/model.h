/* What a simulated rank's work and its packages cost its processor (docs/simulation.md). The model
 * listens to the meter, and lets the simulated time pass. */
#ifndef BENCH_SIMULATION_MODEL_H
#define BENCH_SIMULATION_MODEL_H

#include "bench/simulation/fold.h"
#include "common/footprint.h"

/* Starts as {0}, and stays so in a real run. Its costs are in seconds. */
struct model {
    struct geometry *geometry;
    double per_flop;         /* 0 if the simulator times the computation on this host */
    double per_memory_byte;  /* the least for a metered byte: this rank's share of the bandwidth */
    double per_surface_byte; /* to gather and scatter an operator's faces */
    double per_message, per_message_byte; /* of those that leave the node */
    unsigned leaving;                     /* the directions in which they do */

    double arithmetic_seconds, memory_seconds; /* so far; the longer one has been spent */
    struct fold fold;
    int checked_cycles; /* of Msap, where the check has taken fewer than were timed */
};

/* Must precede the first halo. The model must not move afterwards. Both are collective. */
bool model_start(struct model *model, struct geometry *g, const struct workload *w, int precision,
                 struct failure *why);
void model_stop(struct model *model);

/* Before a timed region, which is not to use memory bandwidth that the set-up has left unused. */
void model_reset(struct model *model);

void model_amend_record(const struct model *model, json_t *record);

#endif
