#include "harness/machine/describe.h"

#include "common/number.h"
#include "harness/machine/host.h"
#include "harness/machine/launcher.h"
#include "harness/util/arguments.h"
#include "harness/util/encoding.h"
#include "harness/util/files.h"

#include <stdio.h>
#include <string.h>

static const char help[] =
    "Usage: schwarzbench machine NAME [--out FILE] [--no-probe] [--force]\n"
    "\n"
    "Describes this host, from hwloc and schwarzbench-probe, in machines/NAME.ini. Edit that file\n"
    "to describe a cluster, and use it with `schwarzbench run STUDY --machine NAME`.\n"
    "\n"
    "Options:\n"
    "  --out FILE  write this file\n"
    "  --no-probe  measure nothing, as on a login node\n"
    "  --force     replace a file that exists\n"
    "  --help      print this help\n";

static const char batch_section[] =
    "\n[batch]\n"
    "scheduler = none            # or slurm; for others, `show pbs-example`\n"
    "# partition = compute\n"
    "# account = my-project\n"
    "# time_limit = 02:00:00     # the most that a job asks for\n";

/* In quotes, where it would not read back as it is. */
static void add_text_setting(struct text *file, const char *key, const char *value)
{
    const size_t length = strlen(value);
    const bool is_plain = !strpbrk(value, "#;") && !strchr("\"' ", value[0]) &&
                          !strchr("\\, ", value[length ? length - 1 : 0]);
    const char *quote = is_plain ? "" : strchr(value, '"') ? "'" : "\"";
    if (length)
        text_addf(file, "%s = %s%s%s\n", key, quote, value, quote);
}

static void add_host(struct text *file, const char *name, const struct host *host)
{
    text_addf(file, "# %s, as `schwarzbench machine` found it\n\n[machine]\n", host->name);
    add_text_setting(file, "name", name);
    add_text_setting(file, "cpu", host->cpu);
    add_text_setting(file, "caches", host->caches);
    text_addf(file, "numa_nodes = %d\nnodes = 1\ncores_per_node = %d\n", host->numa_nodes,
              host->cores);
    if (host->memory > 0)
        text_addf(file, "memory_per_node = %s\n", number_format_bytes(host->memory).text);
    text_addf(file,
              "\n[launch]\n"
              "launcher = mpirun           # or srun, or a template: mpiexec -n {ranks} {command}\n"
              "ranks_per_node = %d\n"
              "binding = packed            # or spread, or none\n"
              "# setup = module load openmpi\n%s",
              host->cores, batch_section);
}

/* The probe's record, or NULL. */
static json_t *probe(struct failure *why)
{
    SCOPED(machine_free) struct machine here = {0};
    struct program program;
    if (!machine_load(NULL, &(struct ini){0}, &here, why) ||
        !program_inspect(KERNEL_PROBE, &program, why))
        return NULL;
    SCOPED(string_free) char *path = program_path(KERNEL_PROBE);
    SCOPED(text_free) struct text words = {0}, output = {0}, errors = {0};
    text_add_shell_word(&words, path);
    text_add(&words, " --bind packed --json");
    const struct launcher launcher = launcher_find(&here, program.library);
    SCOPED(string_free)
    char *command = launcher_line(&launcher, machine_place(&here, here.ranks_per_node), words.data);

    printf("Measuring: %s\n", command);
    struct process_result result;
    const struct process process = {.output = &output, .errors = &errors, .time_limit = 600};
    if (!shell_run("", command, process, &result, why))
        return NULL;
    failure_set(why, STATUS_FAILED, "exit status %d\n%s", result.status, text_string(&errors));
    return process_succeeded(&result) ? first_record(text_string(&output)) : NULL;
}

static void add_figure(struct text *file, const char *key, const json_t *object, const char *field,
                       const char *meaning)
{
    const json_t *value = json_object_get(object, field);
    const double x = json_number_value(value);
    SCOPED(string_free) char *setting = string_format(x < 1000 ? "%s = %.4g" : "%s = %.0f", key, x);
    if (json_is_number(value))
        text_addf(file, "%-27s # %s\n", setting, meaning);
}

static void add_probe(struct text *file)
{
    struct failure why;
    SCOPED(json_release) json_t *record = probe(&why);
    if (!record) {
        fprintf(stderr, "schwarzbench: the probe failed, so its figures are left out: %s\n",
                why.message);
        return;
    }
    text_add(file, "\n[probe]\n");
    const char *const totals[] = {"peak_gflops_32", "peak_gflops_64", "bandwidth_gbs"};
    for (size_t i = 0; i < COUNT_OF(totals); i++)
        add_figure(file, totals[i], json_object_get(record, totals[i]), "all",
                   "all cores together");
    const json_t *network = json_object_get(record, "network");
    add_figure(file, "latency_us", json_array_get(network, 0), "latency_us",
               "MPI, the shortest message");
    add_figure(file, "network_mbs", json_array_get(network, json_array_size(network) - 1),
               "bandwidth_mbs", "MPI, the longest message");
}

bool machine_command(int argc, char **argv, struct failure *why)
{
    const char *name = NULL, *out = NULL;
    bool no_probe = false, force = false, helped = false;
    const struct option_row table[] = {{"NAME", .text = &name},
                                       {"--out", .text = &out},
                                       {"--no-probe", .flag = &no_probe},
                                       {"--force", .flag = &force},
                                       {0}};
    if (!arguments_parse(argc, argv, table, help, &helped, why) || helped)
        return helped;
    if (strpbrk(name, "\r\n") || !encoding_is_utf8(name))
        return fail(why, STATUS_USAGE, "a machine's name is one line of UTF-8; choose another");

    const bool is_path = string_ends_with(name, ".ini");
    SCOPED(string_free) char *stem = is_path ? path_stem(name) : string_copy(name);
    SCOPED(string_free) char *component = path_component(stem);
    SCOPED(string_free) char *usual = string_format("machines/%s.ini", component);
    const char *path = out ? out : is_path ? name : usual;
    if (is_folder(path))
        return fail(why, STATUS_USAGE, "%s is a folder; give --out the name of a file", path);
    if (is_file(path) && !force)
        return fail(why, STATUS_USAGE, "%s exists; add --force to replace it", path);
    SCOPED(string_free) char *folder = path_parent(path);
    if (!folder_make(folder, why))
        return false;

    const struct host host = host_describe();
    SCOPED(text_free) struct text file = {0}, option = {0};
    add_host(&file, stem, &host);
    if (!no_probe)
        add_probe(&file);
    if (!file_write_string(path, text_string(&file), why))
        return false;
    text_add_shell_word(&option, path);
    printf("%s\nWrote %s. Use it with: schwarzbench run quick --machine %s\n", text_string(&file),
           path, text_string(&option));
    return true;
}
