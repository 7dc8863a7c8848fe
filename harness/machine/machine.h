/* A machine: where and how points run (docs/machines.md). */
#ifndef HARNESS_MACHINE_MACHINE_H
#define HARNESS_MACHINE_MACHINE_H

#include "harness/machine/allocation.h"
#include "harness/machine/keys.h"

struct machine {
    struct ini ini; /* empty for this host without a file */
    struct setting setting[MACHINE_KEYS];

    /* The settings, completed from this host or the allocation where the machine is that. */
    char *name, *cpu;
    int nodes, cores_per_node, ranks_per_node;
    double memory_per_node;       /* 0 if unknown */
    struct strings hosts;         /* of the key, with its ranges written out */
    struct allocation allocation; /* that points would run in, if they ran now */
    enum launcher_kind launcher;
    bool uses_scheduler; /* Slurm, or the submit template */
    bool uses_slurm, is_simulated;
};

/* How the ranks of one run lie on the nodes. */
struct placement {
    int ranks, nodes;
    int ranks_per_node; /* on the fullest node */
    bool oversubscribed;
    bool is_pinned; /* to a host that is named later, by launcher_pin */
};

/* `name` is a file, a built-in machine, or NULL for this host. Takes the overrides of the section
 * "machine". `machine` starts as {0}, and is to be freed even after a failure. */
bool machine_load(const char *name, const struct ini *overrides, struct machine *machine,
                  struct failure *why);
void machine_free(struct machine *machine);

static inline int machine_capacity(const struct machine *machine)
{
    return machine->nodes * machine->ranks_per_node;
}

/* Whether simulated work takes its time by the machine's speeds, and not by this host's clock. */
bool machine_is_calibrated(const struct machine *machine);

/* On as few nodes as possible, filled evenly. */
struct placement machine_place(const struct machine *machine, int ranks);

/* Evenly, on just so many nodes. */
struct placement machine_place_on(const struct machine *machine, int ranks, int nodes);

/* On one node, which is chosen for each launch. */
struct placement machine_place_pinned(const struct machine *machine, int ranks);

/* The absolute path that a key `ensembles` stands for, given or not; NULL after a failure. */
char *ensembles_folder_in(const struct setting *setting, struct failure *why);

/* The set-up lines as the start of a shell script, or "". The caller frees it. */
char *machine_setup(const struct machine *machine);

#endif
