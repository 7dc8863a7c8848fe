#include "harness/machine/allocation.h"

#include "harness/util/files.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_HOST_NAME = 255 };

/* ---- Lists of hosts ---- */

static bool read_index(const char **at, long *index)
{
    const size_t digits = strspn(*at, "0123456789");
    *index = strtol(*at, NULL, 10);
    *at += digits;
    return digits > 0 && digits < 10;
}

/* Adds the names that start with `prefix` and go on as `pattern`, which is one item of a list. */
// NOLINTNEXTLINE(misc-no-recursion): once for each bracket, in a name of limited length
static bool expand(const char *prefix, const char *pattern, struct strings *hosts)
{
    const int plain = (int)strcspn(pattern, "[]");
    const char *at = pattern + plain, *closing = strchr(at, ']');
    if (strlen(prefix) + (size_t)plain > MAX_HOST_NAME || hosts->count == MAX_NODES)
        return false;
    if (*at == '\0') {
        SCOPED(string_free) char *name = string_format("%s%s", prefix, pattern);
        strings_add(hosts, name);
        return true;
    }
    if (!closing || at == closing)
        return false;
    do {
        const int width = (int)strspn(++at, "0123456789");
        long first = 0, last = 0;
        if (!read_index(&at, &first))
            return false;
        last = first;
        if (*at == '-' && (at++, !read_index(&at, &last) || last < first))
            return false;
        for (long i = first; i <= last; i++) {
            SCOPED(string_free)
            char *longer = string_format("%s%.*s%0*ld", prefix, plain, pattern, width, i);
            if (!expand(longer, closing + 1, hosts))
                return false;
        }
    } while (*at == ',');
    return at == closing;
}

bool host_list_expand(const char *list, struct strings *hosts, struct failure *why)
{
    for (const char *item = list; *item; item += *item == ',') {
        int length = 0;
        for (bool is_inside = false; item[length] && (is_inside || item[length] != ','); length++)
            is_inside = item[length] == '[' || (is_inside && item[length] != ']');
        SCOPED(string_free) char *pattern = string_format("%.*s", length, item);
        if (length > 0 && !expand("", pattern, hosts))
            return fail(why, STATUS_USAGE,
                        "cannot read '%.60s': write names or ranges such as node[08-10,12], for at "
                        "most %d hosts",
                        pattern, MAX_NODES);
        item += length;
    }
    return true;
}

/* ---- The schedulers' variables ---- */

static const char *variable(const char *name)
{
    const char *value = getenv(name);
    return value ? value : "";
}

static int fewer(int least, long count)
{
    return count > 0 && count < 1000000 && (least == 0 || count < least) ? (int)count : least;
}

/* Of a list such as "72(x2),36". */
static int least_count(const char *list)
{
    int least = 0;
    for (const char *c = list; *c; c += *c == ',') {
        least = fewer(least, strtol(c, NULL, 10));
        c += strcspn(c, ",");
    }
    return least;
}

static bool read_slurm(struct allocation *allocation, struct failure *why)
{
    allocation->slots = least_count(variable("SLURM_TASKS_PER_NODE"));
    allocation->cpus = least_count(variable("SLURM_JOB_CPUS_PER_NODE"));
    return host_list_expand(variable("SLURM_JOB_NODELIST"), &allocation->hosts, why) ||
           fail(why, STATUS_USAGE, "SLURM_JOB_NODELIST: %s", why->message);
}

/* The node file names a host once for each of its tasks. */
static bool read_pbs(struct allocation *allocation, struct failure *why)
{
    SCOPED(text_free) struct text file = {0};
    SCOPED(strings_free) struct strings tasks = {0};
    if (!file_read(variable("PBS_NODEFILE"), &file, why))
        return fail(why, STATUS_USAGE, "PBS_NODEFILE: %s", why->message);
    strings_add_words(&tasks, text_string(&file));
    strings_sort(&tasks);
    for (size_t first = 0, end = 0; first < tasks.count; first = end) {
        while (end < tasks.count && strcmp(tasks.item[end], tasks.item[first]) == 0)
            end++;
        strings_add(&allocation->hosts, tasks.item[first]);
        allocation->slots = fewer(allocation->slots, (long)(end - first));
    }
    const int cpus = least_count(variable("NCPUS"));
    allocation->cpus = cpus > allocation->slots ? cpus : allocation->slots;
    return true;
}

/* "node1 32 node2 32" */
static void read_lsf(struct allocation *allocation)
{
    SCOPED(strings_free) struct strings words = {0};
    strings_add_words(&words, variable("LSB_MCPU_HOSTS"));
    for (size_t i = 0; i + 1 < words.count; i += 2) {
        if (!strings_contain(&allocation->hosts, words.item[i]))
            strings_add(&allocation->hosts, words.item[i]);
        allocation->slots = fewer(allocation->slots, strtol(words.item[i + 1], NULL, 10));
    }
    allocation->cpus = allocation->slots;
}

bool allocation_read(struct allocation *allocation, struct failure *why)
{
    if (*variable("SLURM_JOB_NODELIST"))
        return read_slurm(allocation, why);
    if (is_file(variable("PBS_NODEFILE")))
        return read_pbs(allocation, why);
    read_lsf(allocation);
    return true;
}

void allocation_free(struct allocation *allocation)
{
    strings_free(&allocation->hosts);
}

bool allocation_hosts(struct strings *hosts, struct failure *why)
{
    SCOPED(allocation_free) struct allocation allocation = {0};
    if (!allocation_read(&allocation, why))
        return false;
    for (size_t i = 0; i < allocation.hosts.count; i++)
        strings_add(hosts, allocation.hosts.item[i]);
    return true;
}
