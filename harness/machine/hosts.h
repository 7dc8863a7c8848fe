/* The names of a machine's nodes. */
#ifndef HARNESS_MACHINE_HOSTS_H
#define HARNESS_MACHINE_HOSTS_H

#include "harness/machine/allocation.h"
#include "harness/machine/machine.h"

/* Adds those of its `hosts` key, else those of the allocation, else this host. Fails if the machine
 * has more nodes than that, or several and a launcher that cannot be told which to use. */
bool machine_hosts(const struct machine *machine, struct strings *hosts, struct failure *why);

#endif
