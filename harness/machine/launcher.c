#include "harness/machine/launcher.h"

#include "harness/util/template.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define HOST_VARIABLE "SCHWARZBENCH_HOST"
#define ALLOCATION_VARIABLE "SCHWARZBENCH_ALLOCATION"

/* Within an allocation, the launchers find their hosts by themselves. */
static bool names_hosts(const struct machine *machine, struct placement place)
{
    return place.is_pinned || machine->hosts.count > 0;
}

/* One shell word: "a,b", or "a:4,b:4" with slots. The caller frees it. */
static char *host_word(const struct machine *machine, struct placement place, bool with_slots)
{
    SCOPED(string_free) char *slots = string_format(":%d", place.ranks_per_node);
    if (place.is_pinned)
        return string_format("\"$" HOST_VARIABLE "\"%s", with_slots ? slots : "");
    const struct strings *hosts =
        machine->hosts.count ? &machine->hosts : &machine->allocation.hosts;
    if (hosts->count == 0 && machine->nodes == 1 && !machine->uses_scheduler)
        return string_copy("localhost");
    if (hosts->count == 0) /* only the batch job will know them */
        return string_format("\"$(echo \"${" ALLOCATION_VARIABLE
                             ":?list the hosts in the machine file}\" | cut -d, -f1-%d)\"",
                             place.nodes);
    SCOPED(text_free) struct text list = {0};
    for (size_t i = 0; i < hosts->count && i < (size_t)place.nodes; i++)
        text_addf(&list, "%s%s%s", i ? "," : "", hosts->item[i], with_slots ? slots : "");
    struct text word = {0};
    text_add_shell_word(&word, text_string(&list));
    return text_take(&word);
}

/* As in an allocation of one task with several CPUs. */
static bool lacks_slots(const struct machine *machine, struct placement place)
{
    return machine->allocation.slots > 0 && machine->allocation.slots < place.ranks_per_node;
}

/* ---- The dialects ---- */

static void place_open_mpi(struct text *line, const struct machine *machine, struct placement place)
{
    text_addf(line, "%s -np %d --bind-to none", geteuid() == 0 ? " --allow-run-as-root" : "",
              place.ranks);
    if (place.oversubscribed || lacks_slots(machine, place))
        text_addf(line, " --oversubscribe --mca mpi_yield_when_idle %d", place.oversubscribed);
    if (place.nodes > 1 || machine->allocation.hosts.count > 1)
        text_addf(line, " --map-by ppr:%d:node", place.ranks_per_node);
    SCOPED(string_free) char *hosts = host_word(machine, place, true);
    if (names_hosts(machine, place))
        text_addf(line, " --host %s", hosts);
}

static void place_mpich(struct text *line, const struct machine *machine, struct placement place)
{
    text_addf(line, " -n %d", place.ranks);
    if (place.nodes > 1 || machine->allocation.hosts.count > 1)
        text_addf(line, " -ppn %d", place.ranks_per_node);
    SCOPED(string_free) char *hosts = host_word(machine, place, false);
    if (names_hosts(machine, place))
        text_addf(line, " -hosts %s", hosts);
}

static void place_srun(struct text *line, const struct machine *machine, struct placement place)
{
    text_addf(line,
              " --nodes=%d --ntasks=%d --distribution=block --cpu-bind=none --kill-on-bad-exit=1",
              place.nodes, place.ranks);
    if (place.ranks == place.nodes * place.ranks_per_node)
        text_addf(line, " --ntasks-per-node=%d", place.ranks_per_node);
    text_add(line, " --export=ALL"); /* a job's --export=NONE is handed down, and loses modules */
    if (place.oversubscribed)
        text_add(line, " --overcommit");
    SCOPED(string_free) char *hosts = host_word(machine, place, false);
    if (place.is_pinned)
        text_addf(line, " --nodelist=%s", hosts);
}

/* What `command` prints after the set-up lines, or NULL if there is no such program. */
static char *ask(const struct machine *machine, const char *command)
{
    SCOPED(string_free) char *setup = machine_setup(machine);
    SCOPED(string_free) char *script = string_format("%s 2>&1", command);
    SCOPED(text_free) struct text answer = {0};
    struct process_result result;
    struct failure ignored;
    const struct process process = {.output = &answer, .time_limit = 30};
    if (!shell_run(setup, script, process, &result, &ignored) || result.status == 127)
        return NULL;
    return text_take(&answer);
}

static enum mpi_library library_of_launcher(const char *version)
{
    if (strstr(version, "Open MPI") || strstr(version, "OpenRTE"))
        return MPI_LIBRARY_OPEN_MPI;
    return strstr(version, "HYDRA") || strstr(version, "Intel(R) MPI") ? MPI_LIBRARY_MPICH
                                                                       : MPI_LIBRARY_UNKNOWN;
}

/* Where two libraries are installed, `mpirun` may be the other one's: it would start each rank as
 * a run of its own. Debian keeps both launchers under longer names. */
static void find_mpirun(struct launcher *launcher, enum mpi_library library)
{
    SCOPED(string_free) char *version = ask(launcher->machine, "mpirun --version");
    const enum mpi_library found = library_of_launcher(version ? version : "");
    const char *own = library == MPI_LIBRARY_MPICH ? "mpirun.mpich" : "mpirun.openmpi";
    const bool is_foreign = library && (!version || (found && found != library));
    const bool use_own = is_foreign && program_exists(own);
    const enum mpi_library dialect = use_own || !found ? library : found;
    snprintf(launcher->command, sizeof launcher->command, "%s", use_own ? own : "mpirun");
    launcher->is_missing = !version && !use_own;
    launcher->add_placement = dialect == MPI_LIBRARY_MPICH ? place_mpich : place_open_mpi;
}

/* Slurm's MpiDefault, such as "pmix_v4". The caller frees it. */
static char *default_interface(const struct machine *machine)
{
    SCOPED(string_free) char *config = ask(machine, BESIDE("srun", "scontrol") " show config");
    const char *line = config ? strstr(config, "\nMpiDefault ") : NULL;
    const char *name = line ? line + strlen("\nMpiDefault ") : "none";
    name += strspn(name, " =");
    return string_format("%.*s", (int)strcspn(name, " \n"), name);
}

/* MPICH speaks PMIx only if it was built with that library. In doubt the site is trusted. */
static bool mpich_lacks_pmix(const struct machine *machine)
{
    SCOPED(string_free) char *path = program_path(KERNEL_DHAT);
    SCOPED(text_free) struct text command = {0};
    text_add(&command, "ldd");
    text_add_shell_word(&command, path);
    SCOPED(string_free) char *libraries = ask(machine, text_string(&command));
    return libraries && strstr(libraries, "libmpi") && !strstr(libraries, "not found") &&
           !strstr(libraries, "libpmix");
}

static bool default_suits(const struct machine *machine, enum mpi_library library)
{
    SCOPED(string_free) char *name = default_interface(machine);
    if (string_starts_with(name, "pmix"))
        return library == MPI_LIBRARY_OPEN_MPI || !mpich_lacks_pmix(machine);
    return library == MPI_LIBRARY_MPICH && *name && strcmp(name, "none") != 0 &&
           strcmp(name, "(null)") != 0;
}

/* Without the right process-management interface, MPI_Init fails under srun. */
static void find_srun(struct launcher *launcher, enum mpi_library library)
{
    const struct machine *machine = launcher->machine;
    SCOPED(string_free) char *setup = machine_setup(machine);
    const bool is_chosen =
        getenv("SLURM_MPI_TYPE") || strstr(setup, "SLURM_MPI_TYPE") ||
        strstr(setting_text(&machine->setting[MACHINE_LAUNCHER_OPTIONS]), "--mpi");
    const char *wanted = library == MPI_LIBRARY_MPICH ? "pmi2" : "pmix";
    SCOPED(string_free)
    char *offered = library && !is_chosen ? ask(machine, "srun --mpi=list") : NULL;
    const bool choose = offered && strstr(offered, wanted) && !default_suits(machine, library);
    snprintf(launcher->command, sizeof launcher->command, "srun%s%s", choose ? " --mpi=" : "",
             choose ? wanted : "");
    launcher->add_placement = place_srun;
}

/* ---- Any launcher ---- */

struct launcher launcher_find(const struct machine *machine, enum mpi_library library)
{
    struct launcher launcher = {.machine = machine};
    if (machine->launcher == LAUNCHER_SRUN)
        find_srun(&launcher, library);
    else if (machine->launcher == LAUNCHER_OPEN_MPI)
        find_mpirun(&launcher, MPI_LIBRARY_OPEN_MPI);
    else if (machine->launcher == LAUNCHER_MPICH)
        find_mpirun(&launcher, MPI_LIBRARY_MPICH);
    else if (machine->launcher == LAUNCHER_MPIRUN)
        find_mpirun(&launcher, library);
    return launcher;
}

static char *fill_template(const struct machine *machine, struct placement place,
                           const char *program)
{
    const char *given = setting_text(&machine->setting[MACHINE_LAUNCHER]);
    SCOPED(string_free)
    char *template =
        string_format("%s%s", given, template_uses(given, "command") ? "" : " {command}");
    SCOPED(string_free) char *hosts = host_word(machine, place, false);
    SCOPED(strings_free) struct strings values = {0}; /* in the order of launcher_placeholders */
    strings_addf(&values, "%d", place.ranks);
    strings_addf(&values, "%d", place.nodes);
    strings_addf(&values, "%d", place.ranks_per_node);
    strings_add(&values, hosts);
    strings_add(&values, program);
    return template_fill(template, launcher_placeholders, &values);
}

char *launcher_line(const struct launcher *launcher, struct placement place, const char *program)
{
    const char *options = setting_text(&launcher->machine->setting[MACHINE_LAUNCHER_OPTIONS]);
    SCOPED(string_free) char *rest = string_format("%s%s%s", options, *options ? " " : "", program);
    if (!launcher->add_placement)
        return fill_template(launcher->machine, place, rest);
    struct text line = {0};
    if (launcher->machine->launcher == LAUNCHER_SRUN && lacks_slots(launcher->machine, place))
        text_add(&line, "env -u SLURM_CPUS_PER_TASK -u SRUN_CPUS_PER_TASK -u SLURM_TRES_PER_TASK ");
    text_add(&line, launcher->command);
    launcher->add_placement(&line, launcher->machine, place);
    text_addf(&line, " %s", rest);
    return text_take(&line);
}

char *launcher_pin(const char *line, const char *host)
{
    SCOPED(text_free) struct text word = {0};
    text_add_shell_word(&word, host);
    return string_format("export " HOST_VARIABLE "=%s; %s", text_string(&word), line);
}

bool launcher_supply_hosts(const char *line, struct failure *why)
{
    SCOPED(strings_free) struct strings hosts = {0};
    if (!strstr(line, ALLOCATION_VARIABLE))
        return true;
    if (!allocation_hosts(&hosts, why))
        return false;
    SCOPED(string_free) char *list = strings_join(&hosts, ",");
    setenv(ALLOCATION_VARIABLE, list, true);
    return true;
}

bool launcher_check_pinning(const struct machine *machine, struct failure *why)
{
    const struct setting *launcher = &machine->setting[MACHINE_LAUNCHER];
    if (machine->launcher != LAUNCHER_TEMPLATE || machine->nodes == 1 ||
        template_uses(setting_text(launcher), "hosts"))
        return true;
    return fail(
        why, STATUS_USAGE,
        "%s: this launcher cannot be sent to one host; add its option for that, with {hosts}",
        launcher->origin);
}
