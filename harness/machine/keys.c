#include "harness/machine/keys.h"

#include "harness/machine/allocation.h"
#include "harness/util/suggest.h"
#include "harness/util/template.h"

#include <stdio.h>
#include <string.h>

/* Sections only guide the reader: a key may stand in any of them. */
static const char *const sections[] = {"machine", "launch", "batch",
                                       "slurm",   "probe",  "simulation"};

static const char *const launchers[LAUNCHER_TEMPLATE] = {"mpirun", "openmpi", "mpich", "srun"};

const char *const launcher_placeholders[] = {"ranks", "nodes",   "ranks_per_node",
                                             "hosts", "command", NULL};
const char *const submit_placeholders[] = {
    "script",    "name",      "log",     "nodes", "ranks", "ranks_per_node", "time", "minutes",
    "memory_mb", "partition", "account", "after", NULL};
const char *const after_placeholders[] = {"id", NULL};

/* Of a rank alone on its node, and of each on a full one. */
#define SPEEDS .type = VALUE_REAL, NULL, 1e-3, 1e9, .is_list = true, .may_repeat = true

static const struct key keys[MACHINE_KEYS + 1] = {
    [MACHINE_NAME] = {"name", .type = VALUE_TEXT},
    [MACHINE_DESCRIPTION] = {"description", .type = VALUE_TEXT},
    [MACHINE_CPU] = {"cpu", .type = VALUE_TEXT},
    [MACHINE_CACHES] = {"caches", .type = VALUE_TEXT},
    [MACHINE_NUMA_NODES] = {"numa_nodes", .type = VALUE_INTEGER, NULL, 1, 4096},
    [MACHINE_NODES] = {"nodes", .type = VALUE_INTEGER, NULL, 1, MAX_NODES},
    [MACHINE_CORES_PER_NODE] = {"cores_per_node cores", .type = VALUE_INTEGER, NULL, 1, 8192},
    [MACHINE_MEMORY_PER_NODE] = {"memory_per_node memory", .type = VALUE_BYTES},
    [MACHINE_LAUNCHER] = {"launcher", .type = VALUE_TEXT, "mpirun"},
    [MACHINE_LAUNCHER_OPTIONS] = {"launcher_options", .type = VALUE_TEXT},
    [MACHINE_RANKS_PER_NODE] = {"ranks_per_node", .type = VALUE_INTEGER, NULL, 1, 8192},
    [MACHINE_HOSTS] = {"hosts", .type = VALUE_NAME, .is_list = true, .may_repeat = true},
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
    [MACHINE_SUBMIT] = {"submit", .type = VALUE_TEXT},
    [MACHINE_SUBMIT_AFTER] = {"submit_after", .type = VALUE_TEXT},
    [MACHINE_QUEUE] = {"queue", .type = VALUE_TEXT},
    [MACHINE_PEAK_GFLOPS_32] = {"peak_gflops_32", .type = VALUE_REAL, NULL, 0, 1e12},
    [MACHINE_PEAK_GFLOPS_64] = {"peak_gflops_64", .type = VALUE_REAL, NULL, 0, 1e12},
    [MACHINE_BANDWIDTH_GBS] = {"bandwidth_gbs", .type = VALUE_REAL, NULL, 0, 1e12},
    [MACHINE_LATENCY_US] = {"latency_us", .type = VALUE_REAL, NULL, 0, 1e12},
    [MACHINE_NETWORK_MBS] = {"network_mbs", .type = VALUE_REAL, NULL, 0, 1e12},
    [MACHINE_LINK_BANDWIDTH_MBS] = {"link_bandwidth_mbs", .type = VALUE_REAL, NULL, 0.01, 1e9},
    [MACHINE_LINK_LATENCY_US] = {"link_latency_us", .type = VALUE_REAL, NULL, 0, 1e7},
    [MACHINE_LINK_BURST] = {"link_burst", .type = VALUE_BYTES},
    [MACHINE_INTRANODE_BANDWIDTH_MBS] = {"intranode_bandwidth_mbs", .type = VALUE_REAL, "5000",
                                         0.01, 1e9},
    [MACHINE_INTRANODE_LATENCY_US] = {"intranode_latency_us", .type = VALUE_REAL, "0.5", 0, 1e7},
    [MACHINE_MESSAGE_COST_US] = {"message_cost_us", .type = VALUE_REAL, NULL, 0, 1e7},
    [MACHINE_BYTE_COST_NS] = {"byte_cost_ns", .type = VALUE_REAL, NULL, 0, 1e5},
    [MACHINE_SURFACE_COST_NS] = {"surface_cost_ns", .type = VALUE_REAL, NULL, 0, 1e5},
    [MACHINE_MEMORY_BANDWIDTH_GBS] = {"memory_bandwidth_gbs", .type = VALUE_REAL, NULL, 1e-3, 1e9},
    [MACHINE_CACHE_PER_NODE] = {"cache_per_node", .type = VALUE_BYTES},
    [MACHINE_CACHED_SITES] = {"cached_sites", .type = VALUE_INTEGER, "4096", 1, 1e9},
    [MACHINE_UNCACHED_SITES] = {"uncached_sites", .type = VALUE_INTEGER, "32768", 1, 1e9},
    [MACHINE_FOLD] = {"fold", .type = VALUE_CHOICE, "auto", .words = "auto yes no"},
    [MACHINE_OVERLAP] = {"overlap", .type = VALUE_FLAG, "yes"},
    [MACHINE_COMPUTE] = {"compute", .type = VALUE_CHOICE, "auto", .words = "auto calibrated host"},
    [MACHINE_DHAT_GFLOPS] = {"dhat_gflops", SPEEDS},
    [MACHINE_DHAT32_GFLOPS] = {"dhat32_gflops", SPEEDS},
    [MACHINE_MSAP_GFLOPS] = {"msap_gflops", SPEEDS},
    [MACHINE_GCR_GFLOPS] = {"gcr_gflops", SPEEDS},
    [MACHINE_BICGSTAB_GFLOPS] = {"bicgstab_gflops", SPEEDS},
    [MACHINE_BICGSTAB_MIXED_GFLOPS] = {"bicgstab_mixed_gflops", SPEEDS},
    [MACHINE_DFL_GFLOPS] = {"dfl_gflops", SPEEDS},
    [MACHINE_DHAT_CACHED_GFLOPS] = {"dhat_cached_gflops", SPEEDS},
    [MACHINE_DHAT32_CACHED_GFLOPS] = {"dhat32_cached_gflops", SPEEDS},
    [MACHINE_MSAP_CACHED_GFLOPS] = {"msap_cached_gflops", SPEEDS},
    [MACHINE_GCR_CACHED_GFLOPS] = {"gcr_cached_gflops", SPEEDS},
    [MACHINE_BICGSTAB_CACHED_GFLOPS] = {"bicgstab_cached_gflops", SPEEDS},
    [MACHINE_BICGSTAB_MIXED_CACHED_GFLOPS] = {"bicgstab_mixed_cached_gflops", SPEEDS},
    [MACHINE_DFL_CACHED_GFLOPS] = {"dfl_cached_gflops", SPEEDS},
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

static bool read_entry(struct setting setting[], const struct ini_entry *entry, bool replace,
                       struct failure *why)
{
    if (!entry->key)
        return check_section(entry, why);
    const int key = key_find(keys, entry, why);
    if (key < 0)
        return false;
    if (replace)
        setting_free(&setting[key]);
    return setting_read(&setting[key], &keys[key], entry, why);
}

enum launcher_kind launcher_kind_of(const struct setting *launcher)
{
    enum launcher_kind kind = LAUNCHER_MPIRUN;
    while (kind < LAUNCHER_TEMPLATE && strcasecmp(setting_text(launcher), launchers[kind]) != 0)
        kind++;
    return kind;
}

static bool check_launcher(const struct setting *launcher, struct failure *why)
{
    const char *name = setting_text(launcher);
    if (launcher_kind_of(launcher) != LAUNCHER_TEMPLATE || strchr(name, '{'))
        return template_check(name, launcher_placeholders, launcher->origin, why);
    SCOPED(strings_free) struct strings names = {0};
    for (size_t i = 0; i < COUNT_OF(launchers); i++)
        strings_add(&names, launchers[i]);
    SCOPED(string_free) char *advice = suggest(name, &names);
    return fail(why, STATUS_USAGE,
                "%s: unknown launcher '%s'; %s (its options go in launcher_options), or give a "
                "template such as: mpiexec -n {ranks} {command}",
                launcher->origin, name, advice);
}

/* Without all three keys, jobs would be submitted twice, or start before their ensemble. */
static bool check_submit(const struct setting *setting, struct failure *why)
{
    const struct setting *submit = &setting[MACHINE_SUBMIT],
                         *after = &setting[MACHINE_SUBMIT_AFTER];
    const char *template = setting_text(submit);
    if (!submit->count && !after->count && !setting[MACHINE_QUEUE].count)
        return true;
    if (!template_check(template, submit_placeholders, submit->origin, why) ||
        !template_check(setting_text(after), after_placeholders, after->origin, why))
        return false;
    const char *origin = submit->count  ? submit->origin
                         : after->count ? after->origin
                                        : setting[MACHINE_QUEUE].origin;
    if (!template_uses(template, "script") || !template_uses(template, "after") ||
        !template_uses(setting_text(after), "id") || !setting[MACHINE_QUEUE].count)
        return fail(why, STATUS_USAGE,
                    "%s: another scheduler needs submit with {script} and {after}, submit_after "
                    "with {id}, and queue; `schwarzbench show pbs-example` prints them",
                    origin);
    for (int key = MACHINE_PARTITION; key <= MACHINE_ACCOUNT; key++)
        if (template_uses(template, machine_key_name(key).text) && !setting[key].count)
            return fail(why, STATUS_USAGE, "%s: {%s} has no value; give that key too", origin,
                        machine_key_name(key).text);
    return true;
}

bool machine_keys_read(const struct ini *file, const struct ini *overrides,
                       struct setting setting[MACHINE_KEYS], struct failure *why)
{
    for (size_t i = 0; i < file->count; i++)
        if (!read_entry(setting, &file->entry[i], false, why))
            return false;
    for (size_t i = 0; i < overrides->count; i++)
        if (strcmp(overrides->entry[i].section, "machine") == 0 &&
            !read_entry(setting, &overrides->entry[i], true, why))
            return false;
    for (int key = 0; key < MACHINE_KEYS; key++)
        setting_default(&setting[key], &keys[key]);
    return check_launcher(&setting[MACHINE_LAUNCHER], why) && check_submit(setting, why);
}
