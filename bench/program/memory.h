/* Whether a run fits into the memory, asked before it allocates. */
#ifndef BENCH_PROGRAM_MEMORY_H
#define BENCH_PROGRAM_MEMORY_H

#include "common/failure.h"

struct memory_room {
    double bytes;      /* infinite if nothing is known */
    const char *limit; /* what sets it, for a message */
};

/* What the processes of this node can still take without swapping: MemAvailable, or less if a
 * control group (version 1 or 2) is tighter. /proc and /sys are looked for below `root`. */
struct memory_room memory_room_on_node(const char *root);

/* Refuses, with STATUS_USAGE and the amount needed, if `node_ranks` ranks of this size exceed the
 * node's room or one exceeds its resource limits. `mend` ends the message. */
bool memory_check(double bytes_per_rank, int node_ranks, const char *mend, struct failure *why);

#endif
