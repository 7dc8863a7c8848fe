#include "harness/simulation/simulate.h"

#include "common/number.h"
#include "harness/machine/programs.h"
#include "harness/util/arguments.h"
#include "harness/util/files.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

static const char help[] =
    "Usage: schwarzbench simulate KERNEL --machine M [--ranks N] [--set machine.KEY=VALUE]...\n"
    "                             [-- BENCHMARK-OPTION...]\n"
    "\n"
    "Runs the benchmark of a kernel, such as gcr, on a cluster that SimGrid simulates on this\n"
    "host. The options after -- are the benchmark's. Unless they say otherwise, it times a single\n"
    "application or solve. `schwarzbench run STUDY --machine M` simulates a whole study.\n"
    "\n"
    "Options:\n"
    "  --machine M      a machine with a section [simulation], such as bern-2003\n"
    "  --ranks N        simulated ranks, at most 8192 unless the run is folded (default: as many\n"
    "                   as the machine holds)\n"
    "  --set machine.KEY=VALUE  override a setting of the machine\n"
    "  --help           print this help\n";

/* ---- For studies ---- */

static char *benchmark_path(enum kernel kernel)
{
    SCOPED(string_free) char *harness = harness_path();
    SCOPED(string_free) char *folder = path_parent(harness);
    return string_format("%s/../lib/schwarzbench/smpi-%s.so", folder, kernel_row(kernel)->program);
}

/* The set-up lines may be what puts it into PATH. If one of them fails, the run says so itself. */
static bool lacks_smpirun(const struct machine *machine)
{
    if (machine->setting[MACHINE_SETUP].count == 0)
        return !program_exists("smpirun");
    SCOPED(string_free) char *setup = machine_setup(machine);
    struct process_result result;
    struct failure ignored;
    return shell_run(setup, "command -v smpirun || exit 127", (struct process){.time_limit = 30},
                     &result, &ignored) &&
           result.status == 127;
}

bool simulate_is_installed(const struct machine *machine, enum kernel kernel, struct failure *why)
{
    static const char package[] = "SimGrid (on Debian: apt-get install libsimgrid-dev)";
    SCOPED(string_free) char *path = benchmark_path(kernel);
    if (!is_file(path))
        return fail(why, STATUS_USAGE,
                    "this build cannot simulate a machine: %s is missing; install %s, then run "
                    "make again, and make install if you use that",
                    path, package);
    return !lacks_smpirun(machine) ||
           fail(why, STATUS_USAGE,
                "a simulated machine needs smpirun, which is not in PATH; install %s or load its "
                "module",
                package);
}

static void add_assignment(struct text *options, enum machine_key key, const char *value)
{
    SCOPED(string_free)
    char *assignment = string_format("machine.%s=%s", machine_key_name(key).text, value);
    text_add_shell_word(options, "--set");
    text_add_shell_word(options, assignment);
}

char *simulate_machine_options(const struct machine *machine, enum machine_key speed)
{
    struct text options = {0};
    add_assignment(&options, MACHINE_NODES, number_format(machine->nodes).text);
    add_assignment(&options, MACHINE_CORES_PER_NODE, number_format(machine->cores_per_node).text);
    if (machine->ranks_per_node != machine->cores_per_node)
        add_assignment(&options, MACHINE_RANKS_PER_NODE,
                       number_format(machine->ranks_per_node).text);
    for (enum machine_key key = MACHINE_LINK_BANDWIDTH_MBS; key < MACHINE_KEYS; key++) {
        const struct setting *setting = &machine->setting[key];
        if (!setting->origin ||
            (key >= MACHINE_DHAT_GFLOPS && key != speed && key != machine_cached_key(speed)))
            continue;
        SCOPED(text_free) struct text list = {0};
        for (size_t i = 0; i < setting->count; i++)
            text_addf(&list, "%s%s", i ? ", " : "", setting->value[i].text);
        if (key == MACHINE_CACHE_PER_NODE || key == MACHINE_LINK_BURST)
            text_add(&list, " B");
        add_assignment(&options, key, text_string(&list));
    }
    return text_take(&options);
}

char *simulate_line(enum kernel kernel, int ranks, const char *machine_options,
                    const char *benchmark_options)
{
    SCOPED(string_free) char *harness = harness_path();
    struct text line = {0};
    text_add_shell_word(&line, harness);
    text_addf(&line, " simulate %s --ranks %d %s -- %s", kernel_name(kernel), ranks,
              machine_options, benchmark_options);
    return text_take(&line);
}

/* ---- The command ---- */

struct simulation {
    const char *kernel_name, *machine_name, *ranks_text;
    struct word_list assignments;
    char **options; /* the benchmark's; ends with NULL */

    struct ini overrides;
    struct machine machine;
    enum kernel kernel;
    enum machine_key speed;
    int ranks;
    struct fold fold;
};

static void simulation_free(struct simulation *s)
{
    word_list_free(&s->assignments);
    ini_free(&s->overrides);
    machine_free(&s->machine);
}

/* As in the benchmark, the last of two settings holds. Empty if there is none. */
static const char *option_value(char *const *options, const char *name)
{
    const char *value = "";
    for (; *options; options++)
        if (strcmp(*options, name) == 0 && options[1])
            value = options[1];
        else if (string_starts_with(*options, name) && (*options)[strlen(name)] == '=')
            value = *options + strlen(name) + 1;
    return value;
}

static int count_options(char *const *options)
{
    int count = 0;
    while (options[count])
        count++;
    return count;
}

/* The benchmark answers these before it knows its rank, so every rank would. */
static bool asks_for_help(char *const *options)
{
    const int count = count_options(options);
    return options_ask_help(count, options) || options_include("--version", count, options);
}

/* `simulate bicgstab -- --mixed` runs another kernel, with a speed of its own. */
static enum kernel kernel_selected(enum kernel named, char *const *options)
{
    for (enum kernel kernel = 0; kernel_is_timed(kernel); kernel++) {
        const struct kernel_row *row = kernel_row(kernel);
        if (row->flag && strcmp(row->program, kernel_row(named)->program) == 0 &&
            options_include(row->flag, count_options(options), options))
            return kernel;
    }
    return named;
}

static bool load_machine(struct simulation *s, struct failure *why)
{
    for (int i = 0; i < s->assignments.count; i++) {
        if (!ini_add_override(&s->overrides, s->assignments.words[i], why))
            return false;
        if (strcmp(s->overrides.entry[s->overrides.count - 1].section, "machine") != 0)
            return fail(why, STATUS_USAGE,
                        "--set %s: write machine.KEY=VALUE; the benchmark's options follow --",
                        s->assignments.words[i]);
    }
    return machine_load(s->machine_name, &s->overrides, &s->machine, why) &&
           (s->machine.is_simulated ||
            fail(why, STATUS_USAGE,
                 "%s is not simulated; give a machine with a section [simulation], as in "
                 "--machine bern-2003",
                 s->machine.name));
}

/* None if the options are faulty: the benchmark then says what is wrong with them. */
static struct fold fold_of(const struct simulation *s)
{
    const int count = count_options(s->options);
    const char *gauge = option_value(s->options, "--gauge");
    struct layout layout = {0};
    struct failure ignored;
    if (!options_include("--replicate", count, s->options) ||
        options_include("--pion", count, s->options) ||
        (*gauge && strcmp(gauge, "thermalised") != 0))
        return (struct fold){0};
    const char *grid = option_value(s->options, "--grid"),
               *block = option_value(s->options, "--block");
    if (!shape_parse(option_value(s->options, "--lattice"), &layout.lattice, &ignored) ||
        (*grid && !shape_parse(grid, &layout.grid, &ignored)) ||
        (*block && !shape_parse(block, &layout.block, &ignored)) ||
        !layout_complete(&layout, s->ranks, kernel_has_blocks(s->kernel), &ignored))
        return (struct fold){0};
    return folding_of(&s->machine, s->kernel, &layout, machine_place(&s->machine, s->ranks));
}

static int simulated_ranks(const struct simulation *s)
{
    return s->fold.ranks ? s->fold.ranks : s->ranks;
}

static bool prepare(struct simulation *s, struct failure *why)
{
    if (!kernel_find(s->kernel_name, &s->kernel) || !kernel_is_timed(s->kernel))
        return fail(why, STATUS_USAGE, "cannot simulate '%s'; choose %s", s->kernel_name,
                    kernel_names(TIMED_KERNELS).text);
    if (!load_machine(s, why))
        return false;
    int64_t ranks = machine_capacity(&s->machine);
    if (s->ranks_text && !number_parse_integer(s->ranks_text, 1, INT32_MAX, &ranks, why))
        return fail(why, STATUS_USAGE, "--ranks: %s", why->message);
    s->kernel = kernel_selected(s->kernel, s->options);
    s->ranks = asks_for_help(s->options) ? 1 : (int)ranks;
    s->speed = cluster_speed_key(&s->machine, s->kernel,
                                 strcmp(option_value(s->options, "--precision"), "32") == 0);
    if (!kernel_is_in_paper(s->kernel) && s->speed != cluster_own_speed_key(s->kernel, false))
        fprintf(stderr,
                "schwarzbench: warning: the machine states no speed for %s, so its %s is assumed\n",
                kernel_name(s->kernel), machine_key_name(s->speed).text);
    s->fold = fold_of(s);
    if (!cluster_check(&s->machine, s->speed, simulated_ranks(s), why))
        return false;
    if (s->ranks > machine_capacity(&s->machine))
        fprintf(stderr, "schwarzbench: warning: the machine holds %d ranks, so %d share cores\n",
                machine_capacity(&s->machine), s->ranks);
    return simulate_is_installed(&s->machine, s->kernel, why);
}

/* smpirun is a shell script that uses descriptor 3; a shell can name those up to 9. */
enum { PLATFORM_FD = 6, HOSTS_FD, WRAPPER_FD, OUTPUT_FD };

/* A file without a name, which is gone however the run ends. */
static bool hold_in_memory(int fd, const char *text)
{
    const int file = memfd_create("schwarzbench", 0);
    const size_t length = strlen(text);
    return file >= 0 && write(file, text, length) == (ssize_t)length &&
           (file == fd || (dup2(file, fd) == fd && close(file) == 0));
}

/* smpirun splits its program's arguments at blanks, and prints its own remarks among the records.
 * So the arguments and the standard output reach the simulator through this script. */
static char *wrapper_script(const struct simulation *s)
{
    struct text script = {0};
    text_addf(&script, "exec \"$@\" -- --events none %s",
              kernel_is_solver(s->kernel) ? "--repeat 1" : "--samples 1 --sample-time 0");
    if (kernel_row(s->kernel)->flag)
        text_add_shell_word(&script, kernel_row(s->kernel)->flag);
    if (setting_number(&s->machine.setting[MACHINE_OVERLAP]) == 0)
        text_add(&script, " --no-overlap");
    for (char *const *option = s->options; *option; option++)
        text_add_shell_word(&script, *option);
    const struct layout *folded = &s->fold.layout;
    if (s->fold.ranks)
        text_addf(&script, " --lattice %s --grid %s", shape_format(folded->lattice).text,
                  shape_format_long(folded->grid).text);
    if (s->fold.ranks && kernel_has_blocks(s->kernel))
        text_addf(&script, " --block %s", shape_format(folded->block).text);
    text_addf(&script, " >&%d\n", OUTPUT_FD);
    return text_take(&script);
}

static char *smpirun_line(const struct simulation *s)
{
    SCOPED(strings_free) struct strings options = {0};
    SCOPED(string_free) char *benchmark = benchmark_path(s->kernel);
    cluster_add_options(&s->machine, &options);
    struct text line = {0};

    /* The programs have no global state, so the ranks can share one copy of the code. smpirun needs
     * no temporary files then, but stumbles over a blank in TMPDIR. */
    text_addf(&line,
              "unset TMPDIR; exec smpirun -np %d -platform /dev/fd/%d -hostfile /dev/fd/%d "
              "-wrapper 'sh /dev/fd/%d' -no-privatize --log=root.threshold:error",
              simulated_ranks(s), PLATFORM_FD, HOSTS_FD, WRAPPER_FD);
    for (size_t i = 0; i < options.count; i++)
        text_add_shell_word(&line, options.item[i]);
    text_add_shell_word(&line, benchmark);
    text_addf(&line, " %d>&1 >/dev/null", OUTPUT_FD);
    return text_take(&line);
}

static void allow_a_file_per_rank(void)
{
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) != 0)
        return;
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
}

/* A rank's fields are too small for huge pages of their own, so the C library is asked to keep one
 * heap on them. Page faults otherwise take much of this host's time. */
static void prefer_huge_pages(void)
{
    setenv("GLIBC_TUNABLES",
           "glibc.malloc.hugetlb=1:glibc.malloc.mmap_max=0:glibc.malloc.top_pad=0x4000000:"
           "glibc.malloc.trim_threshold=0x10000000000",
           0);
}

/* Returns only if it fails. */
static bool become_simulator(const struct simulation *s, struct failure *why)
{
    const struct placement place = machine_place(&s->machine, s->ranks);
    SCOPED(string_free) char *platform = cluster_platform(&s->machine, s->speed, place, &s->fold);
    SCOPED(string_free) char *hosts = cluster_hosts(place, &s->fold);
    SCOPED(string_free) char *wrapper = wrapper_script(s);
    SCOPED(string_free) char *setup = machine_setup(&s->machine);
    SCOPED(string_free) char *line = smpirun_line(s);
    SCOPED(string_free) char *script = string_format("%s%s", setup, line);
    allow_a_file_per_rank();
    prefer_huge_pages();
    if (hold_in_memory(PLATFORM_FD, platform) && hold_in_memory(HOSTS_FD, hosts) &&
        hold_in_memory(WRAPPER_FD, wrapper))
        execlp("bash", "bash", "-c", script, (char *)NULL);
    return fail(why, STATUS_FAILED, "cannot start the simulator: %s", strerror(errno));
}

bool simulate_command(int argc, char **argv, struct failure *why)
{
    int own = 1;
    while (own < argc && strcmp(argv[own], "--") != 0)
        own++;
    SCOPED(simulation_free) struct simulation s = {.options = argv + own + (own < argc)};
    const struct option_row table[] = {
        {"KERNEL", .text = &s.kernel_name},
        {"--machine", .text = &s.machine_name},
        {"--ranks", .text = &s.ranks_text},
        {"--set", .words = &s.assignments},
        {0},
    };
    bool helped = false;
    if (!arguments_parse(own, argv, table, help, &helped, why))
        return fail(why, STATUS_USAGE, "%s\n%.*s", why->message, (int)(strstr(help, "\n\n") - help),
                    help);
    return helped || (prepare(&s, why) && become_simulator(&s, why));
}
