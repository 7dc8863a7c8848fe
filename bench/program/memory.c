#include "bench/program/memory.h"

#include "common/number.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

static FILE *open_in(const char *folder, const char *file)
{
    char path[PATH_MAX];
    const int length = snprintf(path, sizeof path, "%s/%s", folder, file);
    return length < (int)sizeof path ? fopen(path, "r") : NULL;
}

/* The number after `key` at the start of a line, or `otherwise`. */
static double read_entry(const char *folder, const char *file, const char *key, double otherwise)
{
    FILE *const in = open_in(folder, file);
    if (!in)
        return otherwise;
    char line[256];
    double value = otherwise;
    while (fgets(line, sizeof line, in))
        if (strncmp(line, key, strlen(key)) == 0) {
            char *end = NULL;
            const double number = (double)strtoull(line + strlen(key), &end, 10);
            value = end > line + strlen(key) ? number : otherwise;
            break;
        }
    fclose(in);
    return value;
}

/* The two versions of control groups differ only in their names. */
static const struct hierarchy {
    const char *marker; /* precedes the group in /proc/self/cgroup */
    const char *mount, *limit, *usage, *active_cache, *inactive_cache;
} hierarchies[] = {
    {"0::", "sys/fs/cgroup", "memory.max", "memory.current", "active_file ", "inactive_file "},
    {":memory:", "sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes",
     "total_active_file ", "total_inactive_file "},
};

/* The least room in a group and in those above it. Cached files give way, so they count as room. */
static double room_in_group(const char *root, const struct hierarchy *h, char *group)
{
    double room = INFINITY;
    for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
        *end = '\0';
        char folder[PATH_MAX];
        if (snprintf(folder, sizeof folder, "%s/%s%s", root, h->mount, group) >= PATH_MAX)
            continue;
        const double used = read_entry(folder, h->usage, "", 0) -
                            read_entry(folder, "memory.stat", h->active_cache, 0) -
                            read_entry(folder, "memory.stat", h->inactive_cache, 0);
        room = fmin(room, read_entry(folder, h->limit, "", INFINITY) - fmax(used, 0));
    }
    return fmax(room, 0);
}

static double room_in_control_groups(const char *root)
{
    FILE *const in = open_in(root, "proc/self/cgroup");
    if (!in)
        return INFINITY;
    double room = INFINITY;
    char line[PATH_MAX];
    while (fgets(line, sizeof line, in))
        for (size_t i = 0; i < sizeof hierarchies / sizeof *hierarchies; i++) {
            const struct hierarchy *h = &hierarchies[i];
            char *const marker = strstr(line, h->marker);
            if (marker)
                room = fmin(room, room_in_group(root, h, marker + strlen(h->marker)));
        }
    fclose(in);
    return room;
}

struct memory_room memory_room_on_node(const char *root)
{
    const double available = 1024 * read_entry(root, "proc/meminfo", "MemAvailable:", INFINITY);
    const double in_group = room_in_control_groups(root);
    return in_group < available ? (struct memory_room){in_group, "the job's control group allows"}
                                : (struct memory_room){available, "the node's free memory is"};
}

static struct memory_room room_in_process(void)
{
    static const struct {
        int resource;
        const char *in_use, *limit;
    } limits[] = {{RLIMIT_AS, "VmSize:", "ulimit -v"}, {RLIMIT_DATA, "VmData:", "ulimit -d"}};

    struct memory_room room = {INFINITY, ""};
    for (size_t i = 0; i < sizeof limits / sizeof *limits; i++) {
        struct rlimit limit;
        if (getrlimit(limits[i].resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
            continue;
        const double left =
            (double)limit.rlim_cur - 1024 * read_entry("/proc/self", "status", limits[i].in_use, 0);
        if (left < room.bytes)
            room = (struct memory_room){fmax(left, 0), limits[i].limit};
    }
    return room;
}

bool memory_check(double bytes_per_rank, int node_ranks, const char *mend, struct failure *why)
{
    const struct memory_room node = memory_room_on_node(""), process = room_in_process();
    const number_name per_rank = number_format_bytes(bytes_per_rank);
    if (bytes_per_rank * node_ranks > node.bytes)
        return fail(why, STATUS_USAGE,
                    "the run needs %s of memory on one node (%d x %s per rank), but %s only %s; %s",
                    number_format_bytes(bytes_per_rank * node_ranks).text, node_ranks,
                    per_rank.text, node.limit, number_format_bytes(node.bytes).text, mend);
    if (bytes_per_rank > process.bytes)
        return fail(why, STATUS_USAGE,
                    "the run needs %s of memory per rank, but %s leaves only %s; raise that limit, "
                    "or %s",
                    per_rank.text, process.limit, number_format_bytes(process.bytes).text, mend);
    return true;
}
