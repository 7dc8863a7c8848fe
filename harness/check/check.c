#include "harness/check/check.h"

#include "harness/check/queued.h"
#include "harness/machine/programs.h"
#include "harness/util/arguments.h"
#include "harness/util/files.h"
#include "harness/util/quantity.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char help[] =
    "Usage: schwarzbench check [--machine M] [--out DIR] [--set machine.KEY=VALUE]... [--wait "
    "TIME]\n"
    "\n"
    "Tries what a study will need, within a minute: the launcher, two nodes where there are two,\n"
    "the shared folder, binding, the vector path, counters and gnuplot. It prints a line for "
    "each,\n"
    "with the mend, and exits with 1 if one has FAILED. Under a scheduler it submits one short "
    "job\n"
    "on at most two nodes.\n"
    "\n"
    "Options:\n"
    "  --machine M  a machine file, machines/M.ini or a built-in machine (default: this host)\n"
    "  --out DIR    where the studies' folders will be (default: results)\n"
    "  --set machine.KEY=VALUE  override a setting of the machine\n"
    "  --wait TIME  for the job to start (default: 45 s); after that it stays in the queue, and\n"
    "               the same command takes it up later\n"
    "  --help       print this help\n";

/* With the time that a hanging launcher gets to stop, this stays within a minute. */
static const double trial_seconds = 42;

struct check {
    const char *machine_name, *out, *wait;
    struct word_list assignments;
    bool is_job; /* the part that runs on the nodes */

    struct ini overrides;
    struct machine machine;
    struct strings folders;
    struct text machine_options;
};

static void check_free(struct check *check)
{
    word_list_free(&check->assignments);
    ini_free(&check->overrides);
    machine_free(&check->machine);
    strings_free(&check->folders);
    text_free(&check->machine_options);
}

static bool load_machine(struct check *check, struct failure *why)
{
    if (check->machine_name) {
        text_add(&check->machine_options, "--machine");
        text_add_shell_word(&check->machine_options, check->machine_name);
    }
    for (int i = 0; i < check->assignments.count; i++) {
        const char *assignment = check->assignments.words[i];
        if (!ini_add_override(&check->overrides, assignment, why))
            return false;
        if (strcmp(check->overrides.entry[i].section, "machine") != 0)
            return fail(why, STATUS_USAGE, "--set %s: write machine.KEY=VALUE", assignment);
        text_add_shell_word(&check->machine_options, "--set");
        text_add_shell_word(&check->machine_options, assignment);
    }
    return machine_load(check->machine_name, &check->overrides, &check->machine, why);
}

/* The folder, or the nearest above it that exists: a check leaves nothing behind. */
static void add_folder(struct strings *folders, const char *path)
{
    char *folder = path_absolute(path);
    while (!is_folder(folder) && !is_file(folder)) {
        SCOPED(string_free) char *missing = folder;
        folder = path_parent(missing);
    }
    if (!strings_contain(folders, folder))
        strings_add(folders, folder);
    free(folder);
}

static bool find_folders(struct check *check, struct failure *why)
{
    SCOPED(string_free)
    char *ensembles = ensembles_folder_in(&check->machine.setting[MACHINE_ENSEMBLES], why);
    if (!ensembles)
        return false;
    add_folder(&check->folders, check->out);
    add_folder(&check->folders, ensembles);
    return true;
}

/* The job's script has run the set-up lines. The caller frees the line. */
static char *job_command(const struct check *check)
{
    SCOPED(string_free) char *harness = harness_path();
    struct text line = {0};
    text_add_shell_word(&line, harness);
    text_addf(&line, " check --as-job %s --set machine.scheduler=none --set machine.setup=",
              text_string(&check->machine_options));
    text_addf(&line, " --set machine.nodes=%d --set machine.ranks_per_node=%d --out",
              check->machine.nodes > 1 ? 2 : 1, check->machine.ranks_per_node);
    text_add_shell_word(&line, check->folders.item[0]);
    return text_take(&line);
}

static bool gnuplot_accepts(const char *commands)
{
    const struct process process = {(const char *const[]){"gnuplot", "-d", "-e", commands, NULL},
                                    .time_limit = 4};
    struct process_result result;
    struct failure ignored;
    return process_run(&process, &result, &ignored) && process_succeeded(&result);
}

static void check_gnuplot(struct findings *findings)
{
    if (!program_exists("gnuplot"))
        finding(findings, GRADE_FAILED, "gnuplot",
                "it is not in PATH, so reports would have no figures; install it (Debian: "
                "gnuplot-nox) or load its module");
    else if (!gnuplot_accepts("if (GPVAL_VERSION < 5.2) { exit status 1 }; set terminal svg"))
        finding(findings, GRADE_FAILED, "gnuplot",
                "it is too old or does not run, so reports would have no figures; install version "
                "5.2 or later");
    else if (!gnuplot_accepts("set terminal pdfcairo"))
        finding(findings, GRADE_WARNING, "gnuplot",
                "it lacks pdfcairo, so figures would be SVG only; for PDF install one built with "
                "cairo (Debian: gnuplot-nox)");
    else
        finding(findings, GRADE_OK, "gnuplot", "draws SVG and PDF");
}

bool check_command(int argc, char **argv, struct failure *why)
{
    SCOPED(check_free) struct check check = {.out = "results", .wait = "45"};
    const struct option_row table[] = {
        {"--machine", .text = &check.machine_name}, {"--out", .text = &check.out},
        {"--set", .words = &check.assignments},     {"--wait", .text = &check.wait},
        {"--as-job", .flag = &check.is_job},        {0},
    };
    bool helped = false;
    double patience = 0;
    if (!arguments_parse(argc, argv, table, help, &helped, why) || helped)
        return helped;
    if (!duration_parse(check.wait, 1, &patience, why))
        return fail(why, STATUS_USAGE, "--wait: %s", why->message);
    if (!load_machine(&check, why) || !find_folders(&check, why))
        return false;

    const struct machine *machine = &check.machine;
    printf("Checking %s (%s%d node%s of %d core%s)\n", machine->name,
           machine->is_simulated ? "simulated, " : "", machine->nodes, plural(machine->nodes),
           machine->cores_per_node, plural(machine->cores_per_node));
    const struct trials trials = {machine, &check.folders, text_string(&check.machine_options),
                                  trial_seconds};
    struct findings findings = {0};
    SCOPED(string_free) char *command = job_command(&check);
    if (machine->uses_scheduler)
        trials_queue(&trials, command, patience, &findings);
    else
        trials_run(&trials, &findings);
    if (!check.is_job)
        check_gnuplot(&findings);

    const int failed = findings.count[GRADE_FAILED], warnings = findings.count[GRADE_WARNING];
    if (failed)
        return fail(why, STATUS_FAILED, "%d check%s failed", failed, plural(failed));
    printf("Studies can run on %s%s.\n", machine->name, warnings ? "; see the warnings" : "");
    return true;
}
