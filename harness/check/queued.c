#include "harness/check/queued.h"

#include "harness/machine/programs.h"
#include "harness/scheduler/scheduler.h"
#include "harness/util/files.h"

#include <inttypes.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <unistd.h>

/* The trials take less than a minute; set-up lines and the scheduler's own start may add to it. */
static const double job_seconds = 180;

/* Hidden, and named after all that the outcome depends on. The caller frees it. */
static char *job_folder(const struct trials *trials, const char *command)
{
    const char *file = trials->machine->ini.text;
    SCOPED(text_free) struct text identity = {0};
    text_addf(&identity, "%s\n%s\n%s", harness_version(), file ? file : "", command);
    return string_format("%s/.schwarzbench-check-%08" PRIx32, trials->folders->item[0],
                         text_hash(&identity));
}

static void remove_job(const struct job *job)
{
    const char *const suffixes[] = {"sh", "log", "part", "txt"};
    for (size_t i = 0; i < COUNT_OF(suffixes); i++) {
        SCOPED(string_free) char *path = job_path(job, suffixes[i]);
        unlink(path);
    }
    scheduler_forget(job);
    rmdir(job->folder);
}

/* check.part shows that the trials have begun, and becomes check.txt when they end with a verdict.
 */
static bool submit(const struct machine *machine, struct job job, const char *command,
                   struct job_state *state, struct failure *why)
{
    const int nodes = machine->nodes > 1 ? 2 : 1;
    job.place = machine_place_on(machine, nodes * machine->ranks_per_node, nodes);
    job_reckon(&job, machine, 0, 0);
    job.time_limit = fmin(job.time_limit, job_seconds);

    SCOPED(string_free) char *part = job_path(&job, "part"), *whole = job_path(&job, "txt");
    SCOPED(text_free) struct text body = {0};
    text_addf(&body, "%s >", command);
    text_add_shell_word(&body, part);
    text_add(&body, "\n[ $? -le 1 ] && mv");
    text_add_shell_word(&body, part);
    text_add_shell_word(&body, whole);
    text_add(&body, "\n");
    return scheduler_check(machine, why) && folder_make(job.folder, why) &&
           scheduler_submit(machine, job, text_string(&body), NULL, state, why);
}

static bool is_queued(const struct job_state *state)
{
    return *state->state || state->is_unknown;
}

/* The scheduler is asked ever more rarely. */
static struct job_state await(const struct job *job, double patience)
{
    SCOPED(string_free) char *part = job_path(job, "part");
    const double start = seconds_now();
    struct job_state state = scheduler_state(job);
    while (is_queued(&state)) {
        const double waited = seconds_now() - start;
        if (waited >= patience + (is_file(part) ? job_seconds : 0))
            break;
        poll(NULL, 0, (int)fmin(200 + 100 * waited, 5000));
        state = scheduler_state(job);
    }
    return state;
}

static void explain_silence(const struct job *job, const struct job_state *state,
                            struct findings *findings)
{
    SCOPED(string_free) char *path = job_path(job, "log"), *parent = path_parent(job->folder);
    SCOPED(text_free) struct text log = {0};
    struct failure ignored;
    const bool has_log = file_read(path, &log, &ignored);
    SCOPED(string_free) char *cause = telling_line(text_string(&log));
    if (has_log)
        finding(findings, GRADE_FAILED, "scheduler",
                "job %s ended early (%s); mend the setup lines, and keep the programs and the "
                "present folder where the nodes see them",
                state->id, cause);
    else
        finding(findings, GRADE_FAILED, "scheduler",
                "job %s ended without a log; unless it was cancelled, the nodes do not see %s: "
                "choose an --out that they share",
                state->id, parent);
}

void trials_queue(const struct trials *trials, const char *command, double patience,
                  struct findings *findings)
{
    SCOPED(string_free) char *folder = job_folder(trials, command);
    const struct job job = {.name = "check", .folder = folder};
    struct job_state state = scheduler_state(&job);
    struct failure why;
    if (!*state.id && !submit(trials->machine, job, command, &state, &why)) {
        finding(findings, GRADE_FAILED, "scheduler", "%s%s", why.message,
                why.status == STATUS_USAGE ? "" : "; mend [batch] in the machine file");
        trials_skip(findings, "it needs a job");
        remove_job(&job);
        return;
    }
    fprintf(stderr, "Waiting for job %s, which takes less than a minute once it starts.\n",
            state.id);
    state = await(&job, patience);

    SCOPED(string_free) char *path = job_path(&job, "txt");
    SCOPED(text_free) struct text lines = {0};
    if (file_read(path, &lines, &why) && lines.length > 0) {
        finding(findings, GRADE_OK, "scheduler", "job %s was submitted, and ran", state.id);
        findings_take_over(findings, text_string(&lines));
    } else if (is_queued(&state)) {
        finding(findings, GRADE_FAILED, "scheduler",
                "job %s is still waiting: %s; the same command takes it up later, or add --wait 1h",
                state.id, state.is_unknown ? "the scheduler gives no answer" : state.state);
        trials_skip(findings, "the job has not run yet");
        return;
    } else {
        explain_silence(&job, &state, findings);
        trials_skip(findings, "the job did not get so far");
    }
    remove_job(&job);
}
