#include "bench/placement/topology.h"

#include "bench/placement/launch.h"
#include "bench/placement/seating.h"
#include "common/cpu.h"
#include "kernels/geometry.h"

#include <hwloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *const binding_names[] = {"packed", "spread", "none", NULL};

struct node {
    MPI_Comm comm;
    int rank, ranks;
    hwloc_topology_t hwloc;
    int core_depth;      /* hardware threads stand in where the system reports no cores */
    hwloc_bitmap_t cpus; /* this rank's */
};

static void read_binding(const struct node *n)
{
    if (hwloc_get_cpubind(n->hwloc, n->cpus, HWLOC_CPUBIND_THREAD) != 0)
        hwloc_bitmap_fill(n->cpus);
    hwloc_bitmap_and(n->cpus, n->cpus, hwloc_topology_get_topology_cpuset(n->hwloc));
}

static int largest_on_node(const struct node *n, int value)
{
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_INT, MPI_MAX, n->comm);
    return value;
}

/* Widens n->cpus to the CPUs of all the node's ranks. */
static void pool_cpus(const struct node *n)
{
    const int words = largest_on_node(n, hwloc_bitmap_nr_ulongs(n->cpus));
    for (unsigned i = 0; i < (unsigned)words; i++) {
        unsigned long word = hwloc_bitmap_to_ith_ulong(n->cpus, i);
        MPI_Allreduce(MPI_IN_PLACE, &word, 1, MPI_UNSIGNED_LONG, MPI_BOR, n->comm);
        hwloc_bitmap_set_ith_ulong(n->cpus, i, word);
    }
}

static hwloc_obj_t next_core(const struct node *n, hwloc_obj_t previous)
{
    return hwloc_get_next_obj_covering_cpuset_by_depth(n->hwloc, n->cpus, n->core_depth, previous);
}

static int count_cores(const struct node *n)
{
    int cores = 0;
    for (hwloc_obj_t core = next_core(n, NULL); core; core = next_core(n, core))
        cores++;
    return cores;
}

/* To one of the cores in n->cpus. */
static bool bind_to_core(const struct node *n, enum binding binding)
{
    hwloc_obj_t core = next_core(n, NULL);
    for (int i = seating_core(n->rank, n->ranks, count_cores(n), binding == BIND_SPREAD); i > 0;
         i--)
        core = next_core(n, core);
    return core && hwloc_bitmap_and(n->cpus, n->cpus, core->cpuset) == 0 &&
           hwloc_set_cpubind(n->hwloc, n->cpus, HWLOC_CPUBIND_PROCESS) == 0;
}

/* Ranks confined to different control groups number their cores differently, so a core goes by the
 * system's number of its first hardware thread. */
static bool find_sharing(const struct node *n, bool *shared, struct failure *why)
{
    const int names = largest_on_node(n, hwloc_bitmap_last(n->cpus) + 1);
    bool *const may_use = calloc((size_t)n->ranks * (size_t)names + 1, sizeof(bool));
    const bool ok = ranks_allocated(n->comm, may_use != NULL, "the table of cores", why);
    if (ok && may_use) {
        for (hwloc_obj_t core = next_core(n, NULL); core; core = next_core(n, core))
            may_use[n->rank * names + hwloc_bitmap_first(core->complete_cpuset)] = true;
        MPI_Allgather(MPI_IN_PLACE, 0, MPI_BYTE, may_use, names * (int)sizeof(bool), MPI_BYTE,
                      n->comm);
        *shared = !seating_is_exclusive(may_use, n->ranks, names);
    }
    free(may_use);
    return ok;
}

static cpu_list list_cpus(const struct node *n)
{
    cpu_list list = {""};
    const size_t room = sizeof list.text - sizeof "...";
    if ((size_t)hwloc_bitmap_list_snprintf(list.text, room, n->cpus) >= room)
        memcpy(list.text + strlen(list.text), "...", sizeof "...");
    return list;
}

static void describe(const struct node *n, struct topology *found)
{
    const cpu_name model = cpu_model(next_core(n, NULL));
    snprintf(found->cpu, sizeof found->cpu, "%s", model.text[0] ? model.text : "unknown");
    found->cores = (int)hwloc_get_nbobjs_by_depth(n->hwloc, n->core_depth);
    found->numa_nodes = hwloc_get_nbobjs_by_type(n->hwloc, HWLOC_OBJ_NUMANODE);
    found->cpus = list_cpus(n);

    for (hwloc_obj_t above = next_core(n, NULL); above; above = above->parent) {
        if (hwloc_obj_type_is_dcache(above->type) && found->cache_levels < MAX_CACHE_LEVELS)
            found->caches[found->cache_levels++] =
                (struct cache){(int)above->attr->cache.depth, (int64_t)above->attr->cache.size,
                               (int)hwloc_get_nbobjs_inside_cpuset_by_depth(n->hwloc, above->cpuset,
                                                                            n->core_depth)};
    }
}

static bool open_node(struct node *n)
{
    n->cpus = hwloc_bitmap_alloc();
    if (!n->cpus || hwloc_topology_init(&n->hwloc) != 0 || hwloc_topology_load(n->hwloc) != 0)
        return false;
    n->core_depth = hwloc_get_type_or_below_depth(n->hwloc, HWLOC_OBJ_CORE);
    read_binding(n);
    return true;
}

static void close_node(const struct node *n)
{
    if (n->hwloc)
        hwloc_topology_destroy(n->hwloc);
    hwloc_bitmap_free(n->cpus);
}

cpu_list topology_start_mpi(enum binding binding)
{
    struct node n = {.hwloc = NULL};
    const bool known =
        binding != BIND_NONE && launch_local_rank(&n.rank, &n.ranks) && open_node(&n);
    hwloc_bitmap_t given = known ? hwloc_bitmap_dup(n.cpus) : NULL;

    /* With fewer cores than ranks, the launcher has dealt out the node already. */
    if (given && count_cores(&n) >= n.ranks && bind_to_core(&n, binding))
        read_binding(&n);
    MPI_Init(NULL, NULL);

    cpu_list during = {""};
    if (given) {
        during = list_cpus(&n);
        hwloc_set_cpubind(n.hwloc, given, HWLOC_CPUBIND_THREAD);
    }
    hwloc_bitmap_free(given);
    close_node(&n);
    return during;
}

bool topology_bind(MPI_Comm node, enum binding binding, struct topology *found, struct failure *why)
{
    *found = (struct topology){.cores = 0};
    struct node n = {.comm = node};
    MPI_Comm_rank(node, &n.rank);
    MPI_Comm_size(node, &n.ranks);
    bool ok = open_node(&n) ||
              fail(why, STATUS_FAILED, "hwloc cannot read this node's topology; try lstopo there");
    ok = ranks_agree(node, ok, why);
    if (ok) {
        if (binding != BIND_NONE) {
            pool_cpus(&n);
            found->bind_failed = !bind_to_core(&n, binding);
            read_binding(&n);
        }
        describe(&n, found);
        ok = find_sharing(&n, &found->shared_core, why);
    }
    close_node(&n);
    return ok;
}
