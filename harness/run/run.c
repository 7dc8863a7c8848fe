#include "harness/run/run.h"

#include "harness/machine/programs.h"
#include "harness/run/batch.h"
#include "harness/run/execute.h"
#include "harness/run/preview.h"
#include "harness/run/store.h"
#include "harness/scheduler/scheduler.h"
#include "harness/study/planner.h"
#include "harness/util/arguments.h"
#include "harness/util/encoding.h"
#include "harness/util/files.h"
#include "harness/util/lock.h"
#include "harness/util/suggest.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static const char run_help[] =
    "Usage: schwarzbench run STUDY [--machine M] [--out DIR] [--set KEY=VALUE]... [--dry-run]\n"
    "\n"
    "Runs the points of a study that are missing or have failed, and writes the report. STUDY is\n"
    "a file or a built-in study (`schwarzbench list`). On a Slurm cluster it submits jobs and\n"
    "returns. A study has at most 20000 points.\n"
    "\n"
    "Options:\n"
    "  --machine M      a machine file, machines/M.ini or a built-in machine (default: this host)\n"
    "  --out DIR        the study's folder (default: results/MACHINE/STUDY)\n"
    "  --set KEY=VALUE  override a setting, as in --set configurations=10; SECTION.KEY changes\n"
    "                   one section of the study, and machine.KEY the machine\n"
    "  --ensembles DIR  where generated gauge fields are kept (default: results/ensembles)\n"
    "  --dry-run        show what the study would cost, then every command; write nothing\n"
    "  --no-submit      write the batch scripts to DIR/jobs, and neither submit nor run them\n"
    "  --help           print this help\n";

static const char job_help[] =
    "Usage: schwarzbench job DIR JOB\n"
    "\n"
    "Runs what is left of one batch job of the study in DIR, such as ensemble or ranks-16, and\n"
    "brings the report up to date. The scripts that `schwarzbench run` writes call it.\n";

struct run {
    const char *study_name, *machine_name, *out, *ensembles;
    struct word_list assignments;
    bool dry_run, no_submit;

    struct ini overrides;
    struct study study;
    struct machine machine;
    struct plan plan;
    char *folder;
};

static void run_free(struct run *run)
{
    word_list_free(&run->assignments);
    ini_free(&run->overrides);
    study_free(&run->study);
    machine_free(&run->machine);
    plan_free(&run->plan);
    free(run->folder);
}

/* ---- Planning ---- */

/* NULL after a failure. */
static char *ensembles_folder(const struct run *run, struct failure *why)
{
    const struct setting *setting = run->study.common.setting[STUDY_ENSEMBLES];
    if (setting->count == 0)
        setting = &run->machine.setting[MACHINE_ENSEMBLES];
    return run->ensembles ? path_absolute(run->ensembles) : ensembles_folder_in(setting, why);
}

static char *study_folder(const struct run *run)
{
    if (run->out) {
        size_t length = strlen(run->out);
        while (length > 1 && run->out[length - 1] == '/')
            length--;
        return string_format("%.*s", (int)length, run->out);
    }
    SCOPED(string_free) char *machine = path_component(run->machine.name);
    SCOPED(string_free) char *study = path_component(run->study.name);
    SCOPED(string_free) char *usual = string_format("results/%s/%s", machine, study);
    if (!store_is_archive(usual))
        return string_copy(usual);
    printf("%s holds records that were not run here; it changes only if --out names it.\n", usual);
    return string_format("results/%s-own/%s", machine, study);
}

static char *repeating_command(int argc, char **argv)
{
    struct text command = {0};
    text_add(&command, "schwarzbench");
    for (int i = 0; i < argc; i++)
        text_add_shell_word(&command, argv[i]);
    return text_take(&command);
}

static bool make_plan(struct run *run, const char *command, struct failure *why)
{
    if (!encoding_is_utf8(command))
        return fail(why, STATUS_USAGE, "an argument is not UTF-8, as records must be; rename it");
    for (int i = 0; i < run->assignments.count; i++)
        if (!ini_add_override(&run->overrides, run->assignments.words[i], why))
            return false;
    if (!study_load(run->study_name, &run->overrides, &run->study, why) ||
        !machine_load(run->machine_name, &run->overrides, &run->machine, why))
        return false;
    if (run->machine.is_simulated)
        study_simulate(&run->study);

    SCOPED(string_free) char *ensembles = ensembles_folder(run, why);
    if (!ensembles)
        return false;
    run->folder = study_folder(run);
    const bool runs_now = !run->dry_run && !run->no_submit && !run->machine.uses_scheduler;
    const struct request request = {&run->study, &run->machine, ensembles, command, runs_now};
    return plan_make(&request, &run->plan, why);
}

static void print_heading(const struct run *run)
{
    const struct machine *machine = &run->machine;
    printf("Study %s on %s (%s%d node%s of %d core%s), in %s\n", run->study.name, machine->name,
           machine->is_simulated ? "simulated, " : "", machine->nodes, plural(machine->nodes),
           machine->cores_per_node, plural(machine->cores_per_node), run->folder);
}

static void print_remarks(const struct run *run)
{
    const struct machine *machine = &run->machine;
    if (machine->uses_scheduler) {
        bool *unfinished = store_unfinished(run->folder, &run->plan);
        batch_print_overruns(&run->plan, machine, unfinished);
        free(unfinished);
    }
    for (size_t i = 0; i < run->plan.notes.count; i++)
        printf("%s\n", run->plan.notes.item[i]);
    SCOPED(text_free) struct text lines = {0};
    const int skipped = plan_list_skipped(&run->plan, "  ", &lines);
    if (skipped)
        printf("Skipped, because they cannot run there: %d point%s\n%s", skipped, plural(skipped),
               text_string(&lines));
    if (run->plan.lacks_cores)
        printf("For fewer ranks add --set ranks=%d (or --set SECTION.ranks=%d). To let ranks share "
               "cores,\nwhich checks the answers but gives no real timings, add --set "
               "oversubscribe=yes.\nFor a cluster add --machine FILE.\n",
               machine_capacity(machine), machine_capacity(machine));
}

static void print_dry_run(const struct run *run)
{
    bool *unfinished = store_unfinished(run->folder, &run->plan);
    const struct preview preview = {&run->plan, &run->machine, unfinished};
    preview_print_bill(&preview);
    if (run->plan.skipped_count + run->plan.notes.count > 0)
        putchar('\n');
    print_remarks(run);
    preview_print_points(&preview);
    free(unfinished);
}

/* ---- Running ---- */

/* No text removes what an earlier run left there. */
static bool keep_text(const char *folder, const char *name, const char *text, struct failure *why)
{
    SCOPED(string_free) char *path = path_join(folder, name);
    SCOPED(string_free) char *parent = path_parent(path);
    if (text)
        return folder_make(parent, why) && file_write_string(path, text, why);
    unlink(path);
    return true;
}

static bool write_plan(const struct run *run, struct failure *why)
{
    SCOPED(text_free) struct text skipped = {0};
    plan_list_skipped(&run->plan, "", &skipped);
    return plan_write(&run->plan, run->folder, why) &&
           store_reconcile(run->folder, &run->plan, why) &&
           keep_text(run->folder, "inputs/study.ini", run->study.ini.text, why) &&
           keep_text(run->folder, "inputs/machine.ini", run->machine.ini.text, why) &&
           keep_text(run->folder, "skipped.txt", skipped.data, why) &&
           keep_text(run->folder, "tune.txt", NULL, why);
}

static bool has_work(const struct run *run)
{
    size_t i = 0;
    while (i < run->plan.count && store_state(run->folder, &run->plan.point[i]) == POINT_DONE)
        i++;
    return i < run->plan.count;
}

static bool start(const struct run *run, struct failure *why)
{
    if (run->plan.count == 0)
        return fail(why, STATUS_USAGE, "no point of %s can run on %s: %s", run->study.name,
                    run->machine.name, run->plan.skipped[0].reason);
    if (!run->no_submit && !scheduler_check(&run->machine, why))
        return false;

    SCOPED(string_free) char *lock_path = store_lock_path(run->folder, "study");
    SCOPED(lock_release) struct lock lock = {0};
    if (!store_create(run->folder, why) || !lock_take(&lock, lock_path, LOCK_OR_FAIL, why) ||
        !batch_check_idle(run->folder, why) || !write_plan(run, why))
        return false;
    if ((run->machine.uses_scheduler || run->no_submit) && has_work(run))
        return batch_start(&(struct batch){run->folder, &run->plan, &run->machine, !run->no_submit},
                           why);
    SCOPED(string_free) char *setup = machine_setup(&run->machine);
    return execute(&(struct execution){run->folder, &run->plan, NULL, setup}, why);
}

bool run_command(int argc, char **argv, struct failure *why)
{
    SCOPED(run_free) struct run run = {0};
    const struct option_row table[] = {
        {"STUDY", .text = &run.study_name},
        {"--machine", .text = &run.machine_name},
        {"--out", .text = &run.out},
        {"--set", .words = &run.assignments, .sets_keys = true},
        {"--ensembles", .text = &run.ensembles},
        {"--dry-run", .flag = &run.dry_run},
        {"--no-submit", .flag = &run.no_submit},
        {0},
    };
    bool helped = false;
    if (!arguments_parse(argc, argv, table, run_help, &helped, why) || helped)
        return helped;
    SCOPED(string_free) char *command = repeating_command(argc, argv);
    if (!make_plan(&run, command, why))
        return false;
    print_heading(&run);
    if (run.dry_run) {
        print_dry_run(&run);
        return true;
    }
    print_remarks(&run);
    return start(&run, why);
}

bool job_command(int argc, char **argv, struct failure *why)
{
    const char *folder = NULL, *job = NULL;
    const struct option_row table[] = {{"DIR", .text = &folder}, {"JOB", .text = &job}, {0}};
    bool helped = false;
    if (!arguments_parse(argc, argv, table, job_help, &helped, why) || helped)
        return helped;

    /* The plan is read again under the lock: `run` may just be replacing it. */
    SCOPED(plan_free) struct plan first = {0}, plan = {0};
    SCOPED(string_free) char *study_path = store_lock_path(folder, "study");
    SCOPED(string_free) char *job_path = store_lock_path(folder, job);
    SCOPED(lock_release) struct lock study_lock = {0}, job_lock = {0};
    if (!plan_read(folder, &first, why) || !store_create(folder, why) ||
        !lock_take(&study_lock, study_path, LOCK_WITH_OTHERS, why) ||
        !plan_read(folder, &plan, why))
        return false;
    SCOPED(strings_free) struct strings jobs = {0};
    batch_jobs(&plan, &jobs);
    SCOPED(string_free) char *advice = suggest(job, &jobs);
    if (!strings_contain(&jobs, job))
        return fail(why, STATUS_USAGE, "the study in %s has no job '%s'; %s", folder, job, advice);
    return lock_take(&job_lock, job_path, LOCK_OR_FAIL, why) &&
           execute(&(struct execution){folder, &plan, job, ""}, why);
}
