#include "harness/study/each_node.h"

#include "harness/machine/hosts.h"
#include "harness/machine/launcher.h"

#include <inttypes.h>
#include <stdlib.h>

bool each_node_find(const struct machine *machine, struct each_node *each, struct failure *why)
{
    if (machine->is_simulated)
        return fail(why, STATUS_USAGE,
                    "the nodes of a simulated machine are all alike; try each node of a real one");
    if (machine->uses_scheduler ? !launcher_check_pinning(machine, why)
                                : !machine_hosts(machine, &each->names, why))
        return false;
    each->count = each->names.count ? (int)each->names.count : machine->nodes;
    return true;
}

void each_node_free(struct each_node *each)
{
    strings_free(&each->names);
}

/* In another allocation the same number stands for another host, so the name enters the hash. */
static char *name_on_host(const struct point *point, int host, const char *host_name)
{
    const char *build = point_build(point);
    const char *hash = memrchr(point->name, '.', (size_t)(build - 1 - point->name));
    SCOPED(text_free) struct text identity = {0};
    text_addf(&identity, "%.*s\n%s", (int)(build - hash), hash, host_name ? host_name : "");
    return string_format("%.*s-host%d.%08" PRIx32 ".%s", (int)(hash - point->name), point->name,
                         host, text_hash(&identity), build);
}

static void pin(struct point *point, const struct each_node *each, int host)
{
    const char *host_name = each->names.count ? each->names.item[host - 1] : NULL;
    const struct point general = *point;
    point->name = name_on_host(&general, host, host_name);
    point->title = host_name ? string_format("%s, %s", host_name, general.title)
                             : string_format("node %d, %s", host, general.title);
    point->job = string_copy("each-node");
    point->host = host;
    point->nodes = each->count;
    if (host_name)
        json_object_set_new(point->fields, "screened", json_string(host_name));
    free(general.name);
    free(general.title);
    free(general.job);
}

void each_node_spread(const struct each_node *each, struct plan *plan)
{
    SCOPED(plan_free) struct plan general = {.point = plan->point, .count = plan->count};
    plan->point = NULL;
    plan->count = 0;
    for (size_t i = 0; i < general.count; i++) {
        const bool is_benchmark = kernel_is_timed(general.point[i].kernel);
        for (int host = 1; host <= (is_benchmark ? each->count : 1); host++) {
            struct point *point = plan_add_point(plan);
            *point = point_copy(&general.point[i]);
            if (is_benchmark)
                pin(point, each, host);
        }
    }
}
