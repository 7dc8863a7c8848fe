/* The nodes of the Slurm, PBS or LSF job that the harness runs in, as its environment names them.
 */
#ifndef HARNESS_MACHINE_ALLOCATION_H
#define HARNESS_MACHINE_ALLOCATION_H

#include "common/failure.h"
#include "harness/util/text.h"

enum { MAX_NODES = 200000 };

struct allocation {
    struct strings hosts; /* none outside a job */
    int slots, cpus;      /* tasks and hardware threads, on the node that has fewest; 0: unknown */
};

/* `allocation` starts as {0}, and is to be freed even after a failure. */
bool allocation_read(struct allocation *allocation, struct failure *why);
void allocation_free(struct allocation *allocation);

/* Adds nothing outside a job. */
bool allocation_hosts(struct strings *hosts, struct failure *why);

/* Adds the hosts of a list in Slurm's notation: "login,node[08-10,12]". */
bool host_list_expand(const char *list, struct strings *hosts, struct failure *why);

#endif
