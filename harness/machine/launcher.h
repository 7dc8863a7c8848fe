/* The shell words that start a program on several ranks. Launchers are told not to bind: the
 * programs bind themselves, the same way under each of them, and before MPI_Init. */
#ifndef HARNESS_MACHINE_LAUNCHER_H
#define HARNESS_MACHINE_LAUNCHER_H

#include "harness/machine/machine.h"
#include "harness/machine/programs.h"

struct launcher {
    const struct machine *machine;
    char command[64]; /* the program and the words that every launch shares */
    void (*add_placement)(struct text *line, const struct machine *machine, struct placement place);
    bool is_missing; /* the program is not on this host */
};

/* Finds the machine's launcher in the dialect that suits the programs' MPI library. */
struct launcher launcher_find(const struct machine *machine, enum mpi_library library);

/* The whole line for `program`, which is already quoted. The caller frees it. */
char *launcher_line(const struct launcher *launcher, struct placement place, const char *program);

/* The line of a pinned placement, for one host. The caller frees it. */
char *launcher_pin(const char *line, const char *host);

/* Before a line is run: gives it the hosts of the present allocation, if it was made without. */
bool launcher_supply_hosts(const char *line, struct failure *why);

/* Fails if the machine has several nodes and a template that cannot be told which to use. */
bool launcher_check_pinning(const struct machine *machine, struct failure *why);

#endif
