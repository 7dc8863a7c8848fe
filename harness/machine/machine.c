#include "harness/machine/machine.h"

#include "harness/machine/host.h"
#include "harness/util/builtin.h"
#include "harness/util/files.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int integer_or(const struct machine *machine, enum machine_key key, int fallback)
{
    return machine->setting[key].count ? (int)setting_number(&machine->setting[key]) : fallback;
}

static char *text_or(const struct machine *machine, enum machine_key key, const char *fallback)
{
    return string_copy(machine->setting[key].count ? setting_text(&machine->setting[key])
                                                   : fallback);
}

static void choose_scheduler(struct machine *machine)
{
    const struct setting *setting = machine->setting;
    const bool is_auto = setting_is(&setting[MACHINE_SCHEDULER], "auto");
    const bool has_template = is_auto && setting[MACHINE_SUBMIT].count;
    const bool hints_at_slurm = setting[MACHINE_PARTITION].count ||
                                setting[MACHINE_ACCOUNT].count ||
                                machine->launcher == LAUNCHER_SRUN;
    if (machine->is_simulated)
        return;
    machine->uses_slurm = is_auto ? hints_at_slurm && !has_template
                                  : setting_is(&setting[MACHINE_SCHEDULER], "slurm");
    machine->uses_scheduler = machine->uses_slurm || has_template;
}

/* Any key of the simulation makes the machine a simulated one: it must never run for real. */
static bool check_simulation(struct machine *machine, struct failure *why)
{
    const char *origin = NULL;
    for (int key = MACHINE_LINK_BANDWIDTH_MBS; key < MACHINE_KEYS; key++) {
        const struct setting *setting = &machine->setting[key];
        origin = origin ? origin : setting->origin;
        if (setting->count > 2)
            return fail(why, STATUS_USAGE,
                        "%s: give one speed, or two: that of a rank alone on its node, and that of "
                        "each rank on a full node",
                        setting->origin);
    }
    machine->is_simulated = origin != NULL;
    for (int key = MACHINE_LINK_BANDWIDTH_MBS; origin && key <= MACHINE_LINK_LATENCY_US; key++)
        if (machine->setting[key].count == 0)
            return fail(why, STATUS_USAGE,
                        "%s: this key makes the machine a simulated one, which also needs %s; "
                        "`schwarzbench show bern-2003` prints an example",
                        origin, machine_key_name(key).text);
    const struct setting *small = &machine->setting[MACHINE_CACHED_SITES],
                         *large = &machine->setting[MACHINE_UNCACHED_SITES];
    return setting_number(small) < setting_number(large) ||
           fail(why, STATUS_USAGE, "%s: cached_sites (%s) must be fewer than uncached_sites (%s)",
                small->origin ? small->origin : large->origin, setting_text(small),
                setting_text(large));
}

static bool list_hosts(struct machine *machine, struct failure *why)
{
    const struct setting *setting = &machine->setting[MACHINE_HOSTS];
    SCOPED(text_free) struct text list = {0};
    SCOPED(strings_free) struct strings sorted = {0};
    for (size_t i = 0; i < setting->count; i++)
        text_addf(&list, "%s%s", i ? "," : "", setting->value[i].text);
    if (!host_list_expand(text_string(&list), &machine->hosts, why) ||
        !host_list_expand(text_string(&list), &sorted, why))
        return fail(why, STATUS_USAGE, "%s: hosts: %s", setting->origin, why->message);
    strings_sort(&sorted);
    for (size_t i = 1; i < sorted.count; i++)
        if (strcmp(sorted.item[i - 1], sorted.item[i]) == 0)
            return fail(why, STATUS_USAGE, "%s: hosts: duplicate value %.60s; list it once",
                        setting->origin, sorted.item[i]);
    const int nodes = integer_or(machine, MACHINE_NODES, 1);
    if (sorted.count && sorted.count < (size_t)nodes)
        return fail(why, STATUS_USAGE, "%s: %zu hosts are too few for %d nodes; name them all",
                    setting->origin, sorted.count, nodes);
    return true;
}

static bool is_among(const struct host *host, const struct strings *hosts)
{
    for (size_t i = 0; i < hosts->count; i++)
        if (strcspn(hosts->item[i], ".") == strlen(host->name) &&
            string_starts_with(hosts->item[i], host->name))
            return true;
    return false;
}

/* A shell from salloc runs on a login node, whose cores are taken to be of the same kind. */
static int allocated_cores(const struct allocation *allocation, const struct host *host)
{
    if (allocation->cpus == 0)
        return host->cores;
    if (is_among(host, &allocation->hosts))
        return allocation->cpus < host->cores ? allocation->cpus : host->cores;
    return (allocation->cpus + host->threads_per_core - 1) / host->threads_per_core;
}

/* A launcher would refuse the points that need more. What a template would do is not known. */
static void keep_within_allocation(struct machine *machine)
{
    const int nodes = (int)machine->allocation.hosts.count, cpus = machine->allocation.cpus;
    const bool lacks_cpus =
        cpus && cpus < machine->ranks_per_node && cpus < machine->cores_per_node;
    if (nodes == 0 || machine->launcher == LAUNCHER_TEMPLATE ||
        (nodes >= machine->nodes && !lacks_cpus))
        return;
    machine->nodes = nodes < machine->nodes ? nodes : machine->nodes;
    machine->ranks_per_node = lacks_cpus ? cpus : machine->ranks_per_node;
    fprintf(stderr,
            "schwarzbench: this allocation holds only %d node%s with %d rank%s each of %s\n",
            machine->nodes, plural(machine->nodes), machine->ranks_per_node,
            plural(machine->ranks_per_node), machine->name);
}

static bool complete(struct machine *machine, const char *file, struct failure *why)
{
    const struct host host = host_describe();
    SCOPED(string_free) char *stem = file ? path_stem(file) : string_copy(host.name);
    machine->name = text_or(machine, MACHINE_NAME, stem);
    machine->launcher = launcher_kind_of(&machine->setting[MACHINE_LAUNCHER]);
    choose_scheduler(machine);
    if (!list_hosts(machine, why))
        return false;
    const bool is_at_hand =
        !machine->uses_scheduler && !machine->is_simulated && machine->hosts.count == 0;
    if (is_at_hand && !allocation_read(&machine->allocation, why))
        return false;

    const struct strings *allocated = &machine->allocation.hosts;
    const size_t named = machine->hosts.count + allocated->count;
    machine->nodes = integer_or(machine, MACHINE_NODES, named ? (int)named : 1);
    const bool is_here =
        is_at_hand && (allocated->count ? is_among(&host, allocated) : machine->nodes == 1);
    const int offered = allocated_cores(&machine->allocation, &host);
    const int cores = is_here ? offered : integer_or(machine, MACHINE_RANKS_PER_NODE, offered);
    machine->cores_per_node = integer_or(machine, MACHINE_CORES_PER_NODE, cores);
    machine->ranks_per_node = integer_or(machine, MACHINE_RANKS_PER_NODE, machine->cores_per_node);
    machine->cpu = text_or(machine, MACHINE_CPU, is_here ? host.cpu : "");
    machine->memory_per_node = setting_number(&machine->setting[MACHINE_MEMORY_PER_NODE]);
    if (is_here && machine->memory_per_node == 0)
        machine->memory_per_node = host.memory;
    keep_within_allocation(machine);
    return true;
}

bool machine_load(const char *name, const struct ini *overrides, struct machine *machine,
                  struct failure *why)
{
    SCOPED(string_free) char *path = NULL;
    if (name && !builtin_or_file(BUILTIN_MACHINES, name, &machine->ini, &path, why))
        return false;
    if (name && machine->ini.count == 0)
        return fail(why, STATUS_USAGE,
                    "%s holds no settings; `schwarzbench machine NAME` writes a file to start from",
                    name);
    return machine_keys_read(&machine->ini, overrides, machine->setting, why) &&
           check_simulation(machine, why) && complete(machine, path ? path : name, why);
}

void machine_free(struct machine *machine)
{
    for (int key = 0; key < MACHINE_KEYS; key++)
        setting_free(&machine->setting[key]);
    ini_free(&machine->ini);
    strings_free(&machine->hosts);
    allocation_free(&machine->allocation);
    free(machine->name);
    free(machine->cpu);
}

bool machine_is_calibrated(const struct machine *machine)
{
    if (!setting_is(&machine->setting[MACHINE_COMPUTE], "auto"))
        return setting_is(&machine->setting[MACHINE_COMPUTE], "calibrated");
    for (int key = MACHINE_DHAT_GFLOPS; key < MACHINE_KEYS; key++)
        if (machine->setting[key].count)
            return true;
    return false;
}

struct placement machine_place_on(const struct machine *machine, int ranks, int nodes)
{
    const int fullest = (ranks + nodes - 1) / nodes;
    return (struct placement){ranks, nodes, fullest,
                              .oversubscribed = fullest > machine->cores_per_node};
}

struct placement machine_place(const struct machine *machine, int ranks)
{
    const int wanted = (ranks + machine->ranks_per_node - 1) / machine->ranks_per_node;
    return machine_place_on(machine, ranks, wanted < machine->nodes ? wanted : machine->nodes);
}

struct placement machine_place_pinned(const struct machine *machine, int ranks)
{
    struct placement place = machine_place_on(machine, ranks, 1);
    place.is_pinned = true;
    return place;
}

char *ensembles_folder_in(const struct setting *setting, struct failure *why)
{
    SCOPED(string_free)
    char *path = path_expand(setting->count ? setting_text(setting) : "results/ensembles");
    if (path[0] != '$' || is_folder(path))
        return path_absolute(path);
    failure_set(why, STATUS_USAGE, "%s: ensembles: %.*s is not set; export it, or name the folder",
                setting->origin, (int)strcspn(path, "/"), path);
    return NULL;
}

char *machine_setup(const struct machine *machine)
{
    const struct setting *setup = &machine->setting[MACHINE_SETUP];
    struct text script = {0};
    /* Not `set -e`, which would also stop at harmless failures inside `module` and its like. */
    if (setup->count)
        text_add(&script, "trap 'echo \"a set-up line failed: $BASH_COMMAND\" >&2; exit 1' ERR\n");
    for (size_t i = 0; i < setup->count; i++)
        text_addf(&script, "%s\n", setup->value[i].text);
    if (setup->count)
        text_add(&script, "trap - ERR\n");
    return text_take(&script);
}
