/* The keys of a machine file (docs/machines.md), and what makes each of them valid. */
#ifndef HARNESS_MACHINE_KEYS_H
#define HARNESS_MACHINE_KEYS_H

#include "harness/util/settings.h"

enum machine_key {
    MACHINE_NAME,
    MACHINE_DESCRIPTION,
    MACHINE_CPU,
    MACHINE_CACHES,
    MACHINE_NUMA_NODES,
    MACHINE_NODES,
    MACHINE_CORES_PER_NODE,
    MACHINE_MEMORY_PER_NODE,
    MACHINE_LAUNCHER,
    MACHINE_LAUNCHER_OPTIONS,
    MACHINE_RANKS_PER_NODE,
    MACHINE_HOSTS,
    MACHINE_BINDING,
    MACHINE_SETUP,
    MACHINE_ENSEMBLES,
    MACHINE_SCHEDULER,
    MACHINE_PARTITION,
    MACHINE_ACCOUNT,
    MACHINE_TIME_LIMIT,
    MACHINE_EXCLUSIVE,
    MACHINE_SBATCH_OPTIONS,
    MACHINE_SUBMIT,
    MACHINE_SUBMIT_AFTER,
    MACHINE_QUEUE,
    MACHINE_PEAK_GFLOPS_32,
    MACHINE_PEAK_GFLOPS_64,
    MACHINE_BANDWIDTH_GBS,
    MACHINE_LATENCY_US,
    MACHINE_NETWORK_MBS,
    MACHINE_LINK_BANDWIDTH_MBS, /* from here on, keys of a simulated machine */
    MACHINE_LINK_LATENCY_US,
    MACHINE_LINK_BURST,
    MACHINE_INTRANODE_BANDWIDTH_MBS,
    MACHINE_INTRANODE_LATENCY_US,
    MACHINE_MESSAGE_COST_US,
    MACHINE_BYTE_COST_NS,
    MACHINE_SURFACE_COST_NS,
    MACHINE_MEMORY_BANDWIDTH_GBS,
    MACHINE_CACHE_PER_NODE,
    MACHINE_CACHED_SITES,
    MACHINE_UNCACHED_SITES,
    MACHINE_OVERLAP, /* the programs read those before this one */
    MACHINE_FOLD,
    MACHINE_COMPUTE,
    MACHINE_DHAT_GFLOPS, /* from here on, its speeds */
    MACHINE_DHAT32_GFLOPS,
    MACHINE_MSAP_GFLOPS,
    MACHINE_GCR_GFLOPS,
    MACHINE_BICGSTAB_GFLOPS,
    MACHINE_BICGSTAB_MIXED_GFLOPS,
    MACHINE_DFL_GFLOPS,
    MACHINE_DHAT_CACHED_GFLOPS, /* and the same on a small local lattice */
    MACHINE_DHAT32_CACHED_GFLOPS,
    MACHINE_MSAP_CACHED_GFLOPS,
    MACHINE_GCR_CACHED_GFLOPS,
    MACHINE_BICGSTAB_CACHED_GFLOPS,
    MACHINE_BICGSTAB_MIXED_CACHED_GFLOPS,
    MACHINE_DFL_CACHED_GFLOPS,
    MACHINE_KEYS,
};

static inline enum machine_key machine_cached_key(enum machine_key speed)
{
    return (enum machine_key)(speed + MACHINE_DHAT_CACHED_GFLOPS - MACHINE_DHAT_GFLOPS);
}

enum launcher_kind {
    LAUNCHER_MPIRUN,
    LAUNCHER_OPEN_MPI,
    LAUNCHER_MPICH,
    LAUNCHER_SRUN,
    LAUNCHER_TEMPLATE,
};

/* The placeholders of the keys launcher, submit and submit_after. Each list ends with NULL. */
extern const char *const launcher_placeholders[];
extern const char *const submit_placeholders[];
extern const char *const after_placeholders[];

typedef struct {
    char text[32];
} key_name;

key_name machine_key_name(enum machine_key key);

/* The file's entries, then the overrides of the section "machine", then the defaults. `setting`
 * starts as {0}, and is to be freed even after a failure. */
bool machine_keys_read(const struct ini *file, const struct ini *overrides,
                       struct setting setting[MACHINE_KEYS], struct failure *why);

/* What the key `launcher` names. Anything but a known name is a template. */
enum launcher_kind launcher_kind_of(const struct setting *launcher);

#endif
