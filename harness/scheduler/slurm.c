#include "harness/scheduler/slurm.h"

#include "harness/machine/programs.h"
#include "harness/util/files.h"
#include "harness/util/quantity.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Variables that would turn a job into an array, make sbatch wait, take the errors from the log, or
 * contradict its request. Those that start with SLURM_ come from a job that we are in. */
static const char *const misleading_sbatch[] = {"SBATCH_ARRAY_INX=",    "SBATCH_WAIT=",
                                                "SBATCH_ERROR=",        "SBATCH_MEM_PER_",
                                                "SBATCH_HINT=",         "SBATCH_THREADS_PER_CORE=",
                                                "SBATCH_OVERCOMMIT=",   "SBATCH_EXCLUSIVE=",
                                                "SLURM_HINT=",          "SLURM_MEM_PER_",
                                                "SLURM_CPUS_PER_TASK=", "SLURM_TRES_PER_TASK=",
                                                "SRUN_CPUS_PER_TASK=",  NULL};
static const char *const misleading_squeue[] = {"SQUEUE_", "SLURM_CLUSTERS=", NULL};

/* A command's first words, which rid it of the variables that start with one of `prefixes`. */
static void start_command(struct strings *words, const char *const prefixes[], const char *program)
{
    strings_add(words, "env");
    for (char **variable = environ; *variable; variable++)
        for (const char *const *prefix = prefixes; *prefix; prefix++)
            if (string_starts_with(*variable, *prefix))
                strings_addf(words, "--unset=%.*s", (int)strcspn(*variable, "="), *variable);
    strings_add(words, program);
}

static bool run_words(const struct strings *words, struct process process,
                      struct process_result *result, struct failure *why)
{
    const char **argv = allocate(words->count + 1, sizeof *argv);
    memcpy(argv, words->item, words->count * sizeof *argv);
    process.argv = argv;
    const bool started = process_run(&process, result, why);
    free(argv);
    return started;
}

/* ---- What a job asks for ---- */

/* As sbatch reads an #SBATCH line: quotes and backslashes hold a word together. */
static void add_own_options(struct strings *words, const struct machine *machine)
{
    const char *c = setting_text(&machine->setting[MACHINE_SBATCH_OPTIONS]);
    for (c += strspn(c, " \t"); *c; c += strspn(c, " \t")) {
        SCOPED(text_free) struct text word = {0};
        for (char quote = 0; *c && (quote || !isblank((unsigned char)*c)); c++) {
            if (*c == '\\' && c[1])
                text_add_bytes(&word, ++c, 1);
            else if (quote ? *c == quote : *c == '"' || *c == '\'')
                quote = quote ? '\0' : *c;
            else
                text_add_bytes(&word, c, 1);
        }
        strings_add(words, text_string(&word));
    }
}

/* Whether sbatch_options holds one of the options, which are separated by spaces. */
static bool user_gives(const struct machine *machine, const char *options)
{
    SCOPED(strings_free) struct strings own = {0}, names = {0};
    add_own_options(&own, machine);
    strings_add_words(&names, options);
    for (size_t i = 0; i < own.count; i++) {
        const char *word = own.item[i];
        const int length = string_starts_with(word, "--") ? (int)strcspn(word, "=") : 2;
        SCOPED(string_free) char *name = string_format("%.*s", length, word);
        if (strings_contain(&names, name))
            return true;
    }
    return false;
}

/* Slurm refuses two ways of asking for memory, or for threads, in one job. */
static void add_request(struct strings *options, const struct machine *machine,
                        const struct job *job)
{
    const struct placement place = job->place;
    strings_addf(options, "--job-name=schwarzbench-%s", job->name);
    strings_addf(options, "--nodes=%d", place.nodes);
    strings_addf(options, "--ntasks=%d", place.nodes * place.ranks_per_node);
    strings_addf(options, "--ntasks-per-node=%d", place.ranks_per_node);
    if (!user_gives(machine, "--hint --threads-per-core --ntasks-per-core --extra-node-info -B"))
        strings_add(options, "--threads-per-core=1");
    if (place.oversubscribed)
        strings_add(options, "--overcommit");
    if (setting_number(&machine->setting[MACHINE_EXCLUSIVE]) != 0)
        strings_add(options, "--exclusive");
    if (job->memory_request != MEMORY_DEFAULT &&
        !user_gives(machine, "--mem --mem-per-cpu --mem-per-gpu"))
        strings_addf(options, job->memory_request == MEMORY_ALL ? "--mem=0" : "--mem=%ldM",
                     job_mebibytes(job));
    strings_addf(options, "--time=%s", job_time(job).text);
    if (!user_gives(machine, "--export --export-file"))
        strings_add(options, "--export=ALL");
    for (int key = MACHINE_PARTITION; key <= MACHINE_ACCOUNT; key++)
        if (machine->setting[key].count)
            strings_addf(options, "--%s=%s", machine_key_name(key).text,
                         setting_text(&machine->setting[key]));
}

void slurm_add_header(struct text *script, const struct machine *machine, const struct job *job)
{
    const struct setting *own = &machine->setting[MACHINE_SBATCH_OPTIONS];
    SCOPED(strings_free) struct strings options = {0};
    add_request(&options, machine, job);
    for (size_t i = 0; i < options.count; i++)
        text_addf(script, "#SBATCH %s\n", options.item[i]);
    text_addf(script, "#SBATCH --output=%s.log\n", job->name);
    if (own->count)
        text_addf(script, "#SBATCH %s\n", setting_text(own));
    text_add(script, "\n# Whatever the job was given, its steps get the modules that it loads.\n"
                     "export SLURM_EXPORT_ENV=ALL\n");
}

double slurm_time_limit(const struct machine *machine)
{
    const struct setting *given = &machine->setting[MACHINE_PARTITION];
    const char *partition = given->count ? setting_text(given) : getenv("SBATCH_PARTITION");
    SCOPED(text_free) struct text output = {0}, errors = {0};
    const struct process process = {.output = &output, .errors = &errors, .time_limit = 30};
    struct process_result result;
    struct failure ignored;
    if (user_gives(machine, "--partition -p --clusters -M --qos -q") ||
        !shell_run("unset \"${!SINFO_@}\"\n",
                   BESIDE("sbatch", "sinfo") " --noheader --all --format='%P %l'", process, &result,
                   &ignored))
        return 0;
    SCOPED(strings_free) struct strings words = {0};
    strings_add_words(&words, text_string(&output));
    for (size_t i = 0; i + 1 < words.count; i += 2) {
        const bool is_default = string_ends_with(words.item[i], "*");
        words.item[i][strcspn(words.item[i], "*")] = '\0';
        double seconds = 0;
        if ((partition ? strcmp(words.item[i], partition) == 0 : is_default) &&
            duration_parse(words.item[i + 1], 60, &seconds, &ignored))
            return seconds;
    }
    return 0;
}

/* ---- Submitting and asking ---- */

/* Slurm reads the log's whole path as a pattern, in which % is special unless there is a backslash.
 * Either is escaped by doubling it. */
static void add_output(struct strings *words, const struct job *job)
{
    SCOPED(string_free) char *absolute = path_absolute(job->folder);
    SCOPED(string_free) char *log = string_format("%s/%s.log", absolute, job->name);
    const char special = strchr(log, '\\') ? '\\' : '%';
    SCOPED(text_free) struct text pattern = {0};
    for (const char *c = log; *c; c++)
        for (int copies = *c == special ? 2 : 1; copies > 0; copies--)
            text_add_bytes(&pattern, c, 1);
    strings_addf(words, "--output=%s", text_string(&pattern));
}

void slurm_read_id(const char *text, struct job_state *state)
{
    const int digits = (int)strspn(text, "0123456789");
    const char *cluster = text[digits] == ';' ? text + digits + 1 : "";
    snprintf(state->id, sizeof state->id, "%.*s", digits, text);
    snprintf(state->cluster, sizeof state->cluster, "%.*s", (int)strcspn(cluster, " \t\r\n"),
             cluster);
    state->is_slurm = true;
}

/* A site's wrapper may print around the answer. The last line of just that form is taken, or else
 * the number in the last line. */
static void read_answer(char *output, struct job_state *state)
{
    bool is_exact = false;
    for (char *rest = string_trim(output); rest;) {
        const char *line = string_trim(strsep(&rest, "\n"));
        const size_t digits = strspn(line, "0123456789");
        const bool has_the_form = digits > 0 && (line[digits] == '\0' || line[digits] == ';');
        if (has_the_form || !is_exact)
            slurm_read_id(line + strcspn(line, "0123456789"), state);
        is_exact = is_exact || has_the_form;
    }
}

/* Variables override a script's options, so these are repeated on the command line. */
bool slurm_submit(const struct machine *machine, const struct job *job,
                  const struct job_state *after, struct job_state *state, struct failure *why)
{
    SCOPED(strings_free) struct strings words = {0};
    start_command(&words, misleading_sbatch, "sbatch");
    strings_add(&words, "--parsable");
    add_request(&words, machine, job);
    add_own_options(&words, machine);
    add_output(&words, job);
    if (after) {
        strings_addf(&words, "--dependency=afterok:%s", after->id);
        strings_add(&words, "--kill-on-invalid-dep=yes");
    }
    if (after && *after->cluster)
        strings_addf(&words, "--clusters=%s", after->cluster);
    strings_addf(&words, "%s.sh", job->name);

    SCOPED(text_free) struct text output = {0}, errors = {0};
    const struct process process = {NULL, job->folder, &output, &errors, .time_limit = 300};
    struct process_result result;
    if (!run_words(&words, process, &result, why))
        return false;
    text_add(&output, "");
    text_add(&errors, "");
    read_answer(output.data, state);
    return (process_succeeded(&result) && *state->id) ||
           fail(why, STATUS_FAILED, "%s", string_trim(errors.data));
}

void slurm_query(struct job_state *state)
{
    SCOPED(strings_free) struct strings words = {0};
    start_command(&words, misleading_squeue, "squeue");
    strings_add_words(&words, "--noheader --all --jobs");
    strings_add(&words, state->id);
    strings_add(&words, "--format=%T (%r)");
    if (*state->cluster)
        strings_addf(&words, "--clusters=%s", state->cluster);

    SCOPED(text_free) struct text output = {0}, errors = {0};
    const struct process process = {NULL, NULL, &output, &errors, .time_limit = 60};
    struct process_result result;
    struct failure ignored;
    const bool started = run_words(&words, process, &result, &ignored);
    if (started && result.status == 127)
        return; /* the folder has been copied off the cluster */
    const char *answer = text_string(&output);
    if (string_starts_with(answer, "CLUSTER:"))
        answer += strcspn(answer, "\n");
    answer += strspn(answer, "\n");
    if (started && process_succeeded(&result))
        snprintf(state->state, sizeof state->state, "%.*s",
                 (int)strcspn(answer, strstr(answer, "(None)") ? " " : "\n"), answer);
    else
        state->is_unknown = !strstr(text_string(&errors), "Invalid job id");
}
