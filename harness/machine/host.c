#include "harness/machine/host.h"

#include "common/cpu.h"
#include "common/number.h"
#include "harness/util/files.h"

#include <hwloc.h>
#include <stdio.h>
#include <unistd.h>

static void keep_allowed_cores(hwloc_topology_t topology)
{
    hwloc_cpuset_t allowed = hwloc_bitmap_alloc();
    if (allowed && hwloc_topology_is_thissystem(topology) &&
        hwloc_get_cpubind(topology, allowed, HWLOC_CPUBIND_PROCESS) == 0)
        hwloc_topology_restrict(topology, allowed, 0);
    hwloc_bitmap_free(allowed);
}

static void describe_caches(hwloc_topology_t topology, struct host *host)
{
    const hwloc_obj_type_t levels[] = {HWLOC_OBJ_L1CACHE, HWLOC_OBJ_L2CACHE, HWLOC_OBJ_L3CACHE};
    SCOPED(text_free) struct text caches = {0};
    for (size_t i = 0; i < COUNT_OF(levels); i++) {
        const struct hwloc_obj *cache = hwloc_get_obj_by_type(topology, levels[i], 0);
        if (cache)
            text_addf(&caches, "%sL%zu %d x %s", caches.length ? ", " : "", i + 1,
                      hwloc_get_nbobjs_by_type(topology, levels[i]),
                      number_format_bytes((double)cache->attr->cache.size).text);
    }
    snprintf(host->caches, sizeof host->caches, "%s", text_string(&caches));
}

static int count_cores(hwloc_topology_t topology)
{
    return (int)hwloc_get_nbobjs_by_depth(topology,
                                          hwloc_get_type_or_below_depth(topology, HWLOC_OBJ_CORE));
}

static void describe_topology(hwloc_topology_t topology, struct host *host)
{
    host->memory = (double)hwloc_get_root_obj(topology)->total_memory;
    host->numa_nodes = hwloc_get_nbobjs_by_type(topology, HWLOC_OBJ_NUMANODE);
    host->threads_per_core =
        hwloc_get_nbobjs_by_type(topology, HWLOC_OBJ_PU) / count_cores(topology);
    keep_allowed_cores(topology);
    host->cores = count_cores(topology);
    hwloc_obj_t package = hwloc_get_obj_by_type(topology, HWLOC_OBJ_PACKAGE, 0);
    snprintf(host->cpu, sizeof host->cpu, "%s", cpu_model(package).text);
    describe_caches(topology, host);
}

/* A container may have less memory than its host. */
static void apply_memory_limit(struct host *host)
{
    SCOPED(text_free) struct text limit = {0};
    struct failure ignored;
    double bytes = 0;
    if (file_read("/sys/fs/cgroup/memory.max", &limit, &ignored) &&
        number_parse_real(string_trim(limit.data), &bytes, &ignored) && bytes < host->memory)
        host->memory = bytes;
}

struct host host_describe(void)
{
    struct host host = {.name = "localhost", .cores = 1, .threads_per_core = 1, .numa_nodes = 1};
    gethostname(host.name, sizeof host.name - 1);
    host.name[strcspn(host.name, ".")] = '\0';

    hwloc_topology_t topology = NULL;
    if (hwloc_topology_init(&topology) != 0)
        return host;
    if (hwloc_topology_load(topology) == 0)
        describe_topology(topology, &host);
    hwloc_topology_destroy(topology);
    apply_memory_limit(&host);
    return host;
}
