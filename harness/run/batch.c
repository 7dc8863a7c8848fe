#include "harness/run/batch.h"

#include "harness/machine/programs.h"
#include "harness/run/store.h"
#include "harness/scheduler/scheduler.h"
#include "harness/util/files.h"
#include "harness/util/quantity.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

char *batch_path(const char *folder, const char *job, const char *suffix)
{
    return string_format("%s/jobs/%s.%s", folder, job, suffix);
}

void batch_jobs(const struct plan *plan, struct strings *jobs)
{
    for (size_t i = 0; i < plan->count; i++)
        if (!strings_contain(jobs, plan->point[i].job))
            strings_add(jobs, plan->point[i].job);
    strings_sort(jobs); /* "ensemble", "ranks-1", "ranks-2", ... */
}

static int most(int a, int b)
{
    return a > b ? a : b;
}

struct job_bill batch_bill(const struct plan *plan, const struct machine *machine,
                           const bool *unfinished, const char *job)
{
    struct job_bill bill = {.request.name = job};
    int nodes = 1, ranks_per_node = 1;
    double memory = 0;
    for (size_t i = 0; i < plan->count; i++) {
        const struct point *point = &plan->point[i];
        if (!unfinished[i] || strcmp(point->job, job) != 0)
            continue;
        bill.first = bill.points++ ? bill.first : point;
        bill.needs_ensemble = bill.needs_ensemble || point->ensemble;
        bill.seconds += point_seconds(point);
        bill.longest = fmax(bill.longest, point->kernel == KERNEL_GAUGE ? 0 : point->cost);
        nodes = most(nodes, point->nodes);
        ranks_per_node = most(ranks_per_node, point->ranks_per_node);
        memory = fmax(memory, point->memory * point->ranks_per_node);
    }
    bill.request.place = machine_place_on(machine, nodes * ranks_per_node, nodes);
    job_reckon(&bill.request, machine, bill.seconds, memory);
    return bill;
}

void batch_print_overruns(const struct plan *plan, const struct machine *machine,
                          const bool *unfinished)
{
    SCOPED(strings_free) struct strings jobs = {0};
    batch_jobs(plan, &jobs);
    for (size_t i = 0; i < jobs.count; i++) {
        const struct job_bill bill = batch_bill(plan, machine, unfinished, jobs.item[i]);
        const double limit = bill.request.time_limit;
        if (bill.seconds > limit)
            printf("Warning: job %s needs roughly %s, and time_limit is %s. %s.\n", jobs.item[i],
                   duration_format(bill.seconds).text, duration_format(limit).text,
                   bill.longest > limit ? "One of its points alone needs more; raise the limit"
                                        : "Run the study again when it has ended");
    }
}

/* The first command stands in a comment, for whoever reads or adapts the script. */
static char *script_body(const struct batch *batch, const struct job_bill *bill)
{
    SCOPED(string_free) char *folder = path_absolute(batch->folder);
    SCOPED(string_free) char *harness = harness_path();
    SCOPED(string_free) char *lines = string_copy(bill->first->command);
    struct text body = {0};
    text_add(&body,
             "# Runs this job's points from plan.json that are missing or failed, such as\n");
    for (char *rest = lines; rest;)
        text_addf(&body, "#     %s\n", strsep(&rest, "\n"));
    text_add(&body, "exec");
    text_add_shell_word(&body, harness);
    text_add(&body, " job");
    text_add_shell_word(&body, folder);
    text_addf(&body, " %s\n", bill->request.name);
    return text_take(&body);
}

struct job_state batch_job_state(const char *folder, const char *job)
{
    SCOPED(string_free) char *jobs = path_join(folder, "jobs");
    return scheduler_state(&(struct job){.name = job, .folder = jobs});
}

/* Extends the command that would end the jobs; under another scheduler than Slurm, their list. */
static void add_to_cancel(struct text *line, const struct job_state *job,
                          const struct job_state *previous)
{
    if (job->is_slurm && (line->length == 0 || strcmp(job->cluster, previous->cluster) != 0))
        text_addf(line, "%sscancel%s%s", line->length ? "; " : "",
                  *job->cluster ? " --clusters=" : "", job->cluster);
    text_add_shell_word(line, job->id);
}

bool batch_check_idle(const char *folder, struct failure *why)
{
    SCOPED(string_free) char *jobs = path_join(folder, "jobs");
    SCOPED(strings_free) struct strings files = {0};
    SCOPED(text_free) struct text cancel = {0};
    struct job_state queued = {0};
    if (is_folder(jobs) && !folder_list(jobs, &files, why))
        return false;
    for (size_t i = 0; i < files.count; i++) {
        if (!string_ends_with(files.item[i], ".id"))
            continue;
        SCOPED(string_free) char *job = path_stem(files.item[i]);
        const struct job_state state = batch_job_state(folder, job);
        if (state.is_unknown)
            return fail(
                why, STATUS_FAILED,
                "the scheduler does not say whether job %s has ended; try again later, or remove "
                "%s/%s if it has",
                state.id, jobs, files.item[i]);
        if (*state.state) {
            add_to_cancel(&cancel, &state, &queued);
            queued = state;
        }
    }
    if (cancel.length)
        return fail(why, STATUS_FAILED,
                    "this study's jobs are already queued or running, so nothing was submitted; "
                    "follow them with `schwarzbench status`, or end them %s `%s`",
                    queued.is_slurm ? "with" : "by their numbers", text_string(&cancel));
    return true;
}

/* `ensemble` receives the state of that job, which comes first. */
static bool start_job(const struct batch *batch, struct job_bill bill, struct job_state *ensemble,
                      struct failure *why)
{
    const struct job *job = &bill.request;
    SCOPED(string_free) char *script = job_path(job, "sh");
    SCOPED(string_free) char *log = job_path(job, "log");
    scheduler_forget(job);
    if (bill.points == 0) {
        unlink(script);
        return true;
    }
    unlink(log); /* of an earlier submission; each point keeps its own */
    SCOPED(string_free) char *body = script_body(batch, &bill);
    struct job_state state = {0};
    const struct job_state *after = bill.needs_ensemble && *ensemble->id ? ensemble : NULL;
    if (!batch->submit && !scheduler_write_script(batch->machine, job, body, why))
        return false;
    if (batch->submit && !scheduler_submit(batch->machine, *job, body, after, &state, why))
        return fail(why, STATUS_FAILED,
                    "%s\nMend the machine file; then run again, once any jobs listed above have "
                    "ended or been cancelled",
                    why->message);
    if (batch->submit)
        printf("Submitted job %s%s%s%s%s: ", state.id, *state.cluster ? " on " : "", state.cluster,
               after ? " after " : "", after ? after->id : "");
    printf("%s, %d point%s on %d node%s\n", script, bill.points, plural(bill.points),
           job->place.nodes, plural(job->place.nodes));
    if (strcmp(job->name, ENSEMBLE_JOB) == 0)
        *ensemble = state;
    return true;
}

bool batch_start(const struct batch *batch, struct failure *why)
{
    SCOPED(string_free) char *jobs = path_join(batch->folder, "jobs");
    if (!folder_make(jobs, why))
        return false;
    SCOPED(strings_free) struct strings names = {0};
    batch_jobs(batch->plan, &names);
    bool *unfinished = store_unfinished(batch->folder, batch->plan);
    struct job_state ensemble = {0};
    bool started = true;
    for (size_t i = 0; i < names.count && started; i++) {
        struct job_bill bill = batch_bill(batch->plan, batch->machine, unfinished, names.item[i]);
        bill.request.folder = jobs;
        started = start_job(batch, bill, &ensemble, why);
    }
    const bool has_ensemble =
        batch_bill(batch->plan, batch->machine, unfinished, ENSEMBLE_JOB).points > 0;
    free(unfinished);
    if (!started)
        return false;

    SCOPED(text_free) struct text folder = {0};
    text_add_shell_word(&folder, batch->folder);
    if (!batch->submit)
        printf("Nothing was submitted. The scripts may run in any order%s.\n",
               has_ensemble ? ", but ensemble.sh first" : "");
    printf("Each job brings the report up to date. Follow them with: schwarzbench status %s\n",
           text_string(&folder));
    return true;
}
