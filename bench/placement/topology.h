/* One node as hwloc sees it. No other file of bench/ calls hwloc. */
#ifndef BENCH_PLACEMENT_TOPOLOGY_H
#define BENCH_PLACEMENT_TOPOLOGY_H

#include "common/failure.h"

#include <mpi.h>
#include <stdint.h>

enum binding { BIND_PACKED, BIND_SPREAD, BIND_NONE };
extern const char *const binding_names[]; /* ends with NULL */

enum { MAX_CACHE_LEVELS = 5 };

struct cache {
    int level;
    int64_t bytes;
    int cores; /* that share one such cache */
};

/* In the system's numbering: "0-3,8". */
typedef struct {
    char text[256];
} cpu_list;

struct topology {
    char cpu[128]; /* the model */
    int cores, numa_nodes;
    int cache_levels;
    struct cache caches[MAX_CACHE_LEVELS]; /* for data, from L1 outwards, as this rank has them */

    cpu_list cpus;    /* where this rank may run */
    bool bind_failed; /* for this rank */
    bool shared_core; /* the node's ranks cannot each have a core of their own */
};

/* MPI_Init, in which the library chooses its network card and places its buffers. If the launcher
 * tells the local rank, the process spends it on the core that topology_bind is going to give it.
 * Returns the CPUs that it had meanwhile, or "" if it did not look. */
cpu_list topology_start_mpi(enum binding binding);

/* Binds this rank as asked and finds out what it really got. Together, the ranks of `node` keep to
 * the CPUs that they were started on. Collective over `node`. */
bool topology_bind(MPI_Comm node, enum binding binding, struct topology *found,
                   struct failure *why);

#endif
