#include "harness/machine/machine.h"

#include "harness/machine/host.h"
#include "harness/machine/launcher.h"
#include "harness/util/builtin.h"
#include "harness/util/files.h"
#include "harness/util/suggest.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Sections only guide the reader: a key may stand in any of them. */
static const char *const sections[] = {"machine", "launch", "batch",
                                       "slurm",   "probe",  "simulation"};

/* Of a rank alone on its node, and of each on a full one. */
#define SPEEDS .type = VALUE_REAL, NULL, 1e-3, 1e9, .is_list = true, .may_repeat = true

static const struct key keys[MACHINE_KEYS + 1] = {
    [MACHINE_NAME] = {"name", .type = VALUE_TEXT},
    [MACHINE_DESCRIPTION] = {"description", .type = VALUE_TEXT},
    [MACHINE_CPU] = {"cpu", .type = VALUE_TEXT},
    [MACHINE_CACHES] = {"caches", .type = VALUE_TEXT},
    [MACHINE_NUMA_NODES] = {"numa_nodes", .type = VALUE_INTEGER, NULL, 1, 4096},
    [MACHINE_NODES] = {"nodes", .type = VALUE_INTEGER, NULL, 1, 200000},
    [MACHINE_CORES_PER_NODE] = {"cores_per_node cores", .type = VALUE_INTEGER, NULL, 1, 8192},
    [MACHINE_MEMORY_PER_NODE] = {"memory_per_node memory", .type = VALUE_BYTES},
    [MACHINE_LAUNCHER] = {"launcher", .type = VALUE_TEXT, "mpirun"},
    [MACHINE_LAUNCHER_OPTIONS] = {"launcher_options", .type = VALUE_TEXT},
    [MACHINE_RANKS_PER_NODE] = {"ranks_per_node", .type = VALUE_INTEGER, NULL, 1, 8192},
    [MACHINE_HOSTS] = {"hosts", .type = VALUE_NAME, .is_list = true},
    [MACHINE_BINDING] = {"binding bind", .type = VALUE_CHOICE, "packed",
                         .words = "packed spread none"},
    [MACHINE_SETUP] = {"setup set_up", .type = VALUE_SHELL, .may_repeat = true},
    [MACHINE_ENSEMBLES] = {"ensembles", .type = VALUE_TEXT},
    [MACHINE_SCHEDULER] = {"scheduler", .type = VALUE_CHOICE, "auto", .words = "auto slurm none"},
    [MACHINE_PARTITION] = {"partition", .type = VALUE_TEXT},
    [MACHINE_ACCOUNT] = {"account", .type = VALUE_TEXT},
    [MACHINE_TIME_LIMIT] = {"time_limit time", .type = VALUE_MINUTES, NULL, 1, 1e8},
    [MACHINE_EXCLUSIVE] = {"exclusive", .type = VALUE_FLAG, "yes"},
    [MACHINE_SBATCH_OPTIONS] = {"sbatch_options", .type = VALUE_TEXT},
    [MACHINE_PEAK_GFLOPS_32] = {"peak_gflops_32", .type = VALUE_REAL, NULL, 0, 1e12},
    [MACHINE_PEAK_GFLOPS_64] = {"peak_gflops_64", .type = VALUE_REAL, NULL, 0, 1e12},
    [MACHINE_BANDWIDTH_GBS] = {"bandwidth_gbs", .type = VALUE_REAL, NULL, 0, 1e12},
    [MACHINE_LATENCY_US] = {"latency_us", .type = VALUE_REAL, NULL, 0, 1e12},
    [MACHINE_NETWORK_MBS] = {"network_mbs", .type = VALUE_REAL, NULL, 0, 1e12},
    [MACHINE_LINK_BANDWIDTH_MBS] = {"link_bandwidth_mbs", .type = VALUE_REAL, NULL, 0.01, 1e9},
    [MACHINE_LINK_LATENCY_US] = {"link_latency_us", .type = VALUE_REAL, NULL, 0, 1e7},
    [MACHINE_INTRANODE_BANDWIDTH_MBS] = {"intranode_bandwidth_mbs", .type = VALUE_REAL, "5000",
                                         0.01, 1e9},
    [MACHINE_INTRANODE_LATENCY_US] = {"intranode_latency_us", .type = VALUE_REAL, "0.5", 0, 1e7},
    [MACHINE_OVERLAP] = {"overlap", .type = VALUE_FLAG, "yes"},
    [MACHINE_COMPUTE] = {"compute", .type = VALUE_CHOICE, "auto", .words = "auto calibrated host"},
    [MACHINE_DHAT_GFLOPS] = {"dhat_gflops", SPEEDS},
    [MACHINE_DHAT32_GFLOPS] = {"dhat32_gflops", SPEEDS},
    [MACHINE_MSAP_GFLOPS] = {"msap_gflops", SPEEDS},
    [MACHINE_GCR_GFLOPS] = {"gcr_gflops", SPEEDS},
    [MACHINE_BICGSTAB_GFLOPS] = {"bicgstab_gflops", SPEEDS},
};

key_name machine_key_name(enum machine_key key)
{
    key_name name;
    snprintf(name.text, sizeof name.text, "%.*s", (int)strcspn(keys[key].names, " "),
             keys[key].names);
    return name;
}

static bool check_section(const struct ini_entry *entry, struct failure *why)
{
    SCOPED(strings_free) struct strings names = {0};
    for (size_t i = 0; i < COUNT_OF(sections); i++)
        strings_add(&names, sections[i]);
    if (strings_contain(&names, entry->section))
        return true;
    SCOPED(string_free) char *advice = suggest(entry->section, &names);
    return fail(why, STATUS_USAGE, "%s: unknown section [%s]; %s", entry->origin, entry->section,
                advice);
}

static bool read_entry(struct machine *machine, const struct ini_entry *entry, bool replace,
                       struct failure *why)
{
    if (!entry->key)
        return check_section(entry, why);
    const int key = key_find(keys, entry, why);
    if (key < 0)
        return false;
    if (replace)
        setting_free(&machine->setting[key]);
    return setting_read(&machine->setting[key], &keys[key], entry, why);
}

static int integer_or(const struct machine *machine, enum machine_key key, int fallback)
{
    return machine->setting[key].count ? (int)setting_number(&machine->setting[key]) : fallback;
}

static char *text_or(const struct machine *machine, enum machine_key key, const char *fallback)
{
    return string_copy(machine->setting[key].count ? setting_text(&machine->setting[key])
                                                   : fallback);
}

static bool uses_slurm(const struct setting *setting)
{
    if (!setting_is(&setting[MACHINE_SCHEDULER], "auto"))
        return setting_is(&setting[MACHINE_SCHEDULER], "slurm");
    return setting[MACHINE_PARTITION].count || setting[MACHINE_ACCOUNT].count ||
           strcasecmp(setting_text(&setting[MACHINE_LAUNCHER]), "srun") == 0;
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
    return true;
}

static bool complete(struct machine *machine, const char *file, struct failure *why)
{
    const struct host host = host_describe();
    const struct setting *hosts = &machine->setting[MACHINE_HOSTS];
    SCOPED(string_free) char *stem = file ? path_stem(file) : string_copy(host.name);
    machine->name = text_or(machine, MACHINE_NAME, stem);
    machine->uses_slurm = !machine->is_simulated && uses_slurm(machine->setting);
    machine->nodes = integer_or(machine, MACHINE_NODES, hosts->count ? (int)hosts->count : 1);
    if (hosts->count && hosts->count < (size_t)machine->nodes)
        return fail(why, STATUS_USAGE, "%s: %zu hosts are too few for %d nodes; name them all",
                    hosts->origin, hosts->count, machine->nodes);

    const bool is_here =
        machine->nodes == 1 && !machine->uses_slurm && !machine->is_simulated && hosts->count == 0;
    const int cores =
        is_here ? host.cores : integer_or(machine, MACHINE_RANKS_PER_NODE, host.cores);
    machine->cores_per_node = integer_or(machine, MACHINE_CORES_PER_NODE, cores);
    machine->ranks_per_node = integer_or(machine, MACHINE_RANKS_PER_NODE, machine->cores_per_node);
    machine->cpu = text_or(machine, MACHINE_CPU, is_here ? host.cpu : "");
    machine->memory_per_node = setting_number(&machine->setting[MACHINE_MEMORY_PER_NODE]);
    if (is_here && machine->memory_per_node == 0)
        machine->memory_per_node = host.memory;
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
    for (size_t i = 0; i < machine->ini.count; i++)
        if (!read_entry(machine, &machine->ini.entry[i], false, why))
            return false;
    for (size_t i = 0; i < overrides->count; i++)
        if (strcmp(overrides->entry[i].section, "machine") == 0 &&
            !read_entry(machine, &overrides->entry[i], true, why))
            return false;
    for (int key = 0; key < MACHINE_KEYS; key++)
        setting_default(&machine->setting[key], &keys[key]);
    return launcher_check(&machine->setting[MACHINE_LAUNCHER], why) &&
           check_simulation(machine, why) && complete(machine, path ? path : name, why);
}

void machine_free(struct machine *machine)
{
    for (int key = 0; key < MACHINE_KEYS; key++)
        setting_free(&machine->setting[key]);
    ini_free(&machine->ini);
    free(machine->name);
    free(machine->cpu);
}

struct placement machine_place(const struct machine *machine, int ranks)
{
    const int wanted = (ranks + machine->ranks_per_node - 1) / machine->ranks_per_node;
    const int nodes = wanted < machine->nodes ? wanted : machine->nodes;
    const int fullest = (ranks + nodes - 1) / nodes;
    return (struct placement){ranks, nodes, fullest, fullest > machine->cores_per_node};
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
