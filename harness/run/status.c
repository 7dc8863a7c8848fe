#include "harness/run/status.h"

#include "harness/machine/programs.h"
#include "harness/report/data/records.h"
#include "harness/run/batch.h"
#include "harness/run/store.h"
#include "harness/util/arguments.h"
#include "harness/util/files.h"
#include "harness/util/lock.h"

#include <stdio.h>
#include <stdlib.h>

enum { LOG_LINES = 16, MOST_LOGS = 10 };

static const char help[] =
    "Usage: schwarzbench status DIR [--all]\n"
    "\n"
    "Shows how many points of the study in DIR are pending, running, done and failed, the\n"
    "state of its batch jobs, and the log of each failed point. Of a folder with records\n"
    "but no plan, it counts the records.\n"
    "\n"
    "Options:\n"
    "  --all   list every point\n"
    "  --help  print this help\n";

static const char *const state_names[POINT_STATES] = {"pending", "running", "done", "failed"};

/* The end of the last attempt. */
static void print_log_tail(const char *path)
{
    SCOPED(text_free) struct text log = {0};
    SCOPED(strings_free) struct strings lines = {0};
    struct failure ignored;
    if (!file_read(path, &log, &ignored))
        return;
    for (char *rest = log.data; rest;) {
        const char *line = strsep(&rest, "\n");
        if (string_starts_with(line, "$ "))
            strings_free(&lines);
        if (line[strspn(line, "- ")] != '\0' && !string_starts_with(line, "--- "))
            strings_add(&lines, line);
    }
    for (size_t i = lines.count > LOG_LINES ? lines.count - LOG_LINES : 0; i < lines.count; i++)
        printf("    | %.1000s\n", lines.item[i]);
}

void status_print_failures(const char *folder, const struct plan *plan, int most_logs)
{
    int count = 0;
    for (size_t i = 0; i < plan->count; i++) {
        const struct point *point = &plan->point[i];
        if (store_state(folder, point) != POINT_FAILED)
            continue;
        SCOPED(string_free) char *marker = store_path(folder, FILE_FAILED, point->name);
        SCOPED(string_free) char *log = store_path(folder, FILE_LOG, point->name);
        SCOPED(text_free) struct text reason = {0};
        struct failure ignored;
        if (!file_read(marker, &reason, &ignored))
            text_add(&reason, "a record is not valid");
        printf("%s  %s: %s\n    log: %s\n", count ? "" : "\nFailed:\n", point->title,
               string_trim(reason.data), log);
        if (count++ < most_logs)
            print_log_tail(log);
    }
}

static void print_counts(const int count[POINT_STATES])
{
    for (int state = 0; state < POINT_STATES; state++)
        printf("%s%d %s", state ? ", " : "", count[state], state_names[state]);
}

/* Describes a submitted job, and corrects the states of its points by what Slurm knows. Returns
 * whether it is in the queue. */
static bool describe_job(const char *folder, const struct plan *plan, const char *job,
                         enum point_state *state)
{
    const struct job_state slurm = batch_job_state(folder, job);
    if (!*slurm.id)
        return false;
    int count[POINT_STATES] = {0};
    for (size_t i = 0; i < plan->count; i++) {
        if (strcmp(plan->point[i].job, job) != 0)
            continue;
        /* Some file systems keep each host's locks to itself. */
        SCOPED(string_free) char *running = store_path(folder, FILE_RUNNING, plan->point[i].name);
        if (string_starts_with(slurm.state, "RUNNING") && is_file(running))
            state[i] = POINT_RUNNING;
        count[state[i]]++;
    }
    const bool is_queued = *slurm.state || slurm.is_unknown;
    printf("  job %s, %s: %s; ", slurm.id, job,
           slurm.is_unknown ? "the scheduler gives no answer"
           : is_queued      ? slurm.state
                            : "ended");
    print_counts(count);
    putchar('\n');
    SCOPED(string_free) char *log = batch_path(folder, job, "log");
    if (!is_queued && count[POINT_PENDING] > 0 && is_file(log)) {
        printf("    it ended early; log: %s\n", log);
        print_log_tail(log);
    } else if (!is_queued && count[POINT_PENDING] > 0) {
        printf("    it never started: it was cancelled, or the ensemble's job failed\n");
    }
    return is_queued;
}

static void print_status(const char *folder, const struct plan *plan, bool all)
{
    printf("Study %s on %s, in %s\n", plan->study, plan->machine, folder);
    enum point_state *state = allocate(plan->count, sizeof *state);
    for (size_t i = 0; i < plan->count; i++)
        state[i] = store_state(folder, &plan->point[i]);

    SCOPED(string_free) char *lock = store_lock_path(folder, "study");
    SCOPED(strings_free) struct strings jobs = {0};
    bool is_active = lock_is_taken(lock);
    batch_jobs(plan, &jobs);
    for (size_t i = 0; i < jobs.count; i++)
        is_active = describe_job(folder, plan, jobs.item[i], state) || is_active;

    int count[POINT_STATES] = {0};
    for (size_t i = 0; i < plan->count; i++)
        count[state[i]]++;
    printf("%zu point%s: ", plan->count, plural((int)plan->count));
    print_counts(count);
    putchar('\n');
    for (size_t i = 0; i < plan->count; i++)
        if (all || state[i] == POINT_RUNNING)
            printf("  %-8s %s\n", state_names[state[i]], plan->point[i].title);
    free(state);

    if (count[POINT_FAILED])
        status_print_failures(folder, plan, MOST_LOGS);
    SCOPED(text_free) struct text skipped = {0};
    if (plan_list_skipped(plan, "  ", &skipped))
        printf("\nSkipped, because they cannot run there:\n%s", text_string(&skipped));
    if (!is_active && count[POINT_PENDING] + count[POINT_FAILED] > 0)
        printf("\nTo do what is left: %s\n", plan->command);
}

/* Without its plan, a folder tells only what was done. */
static bool print_archive(const char *folder, bool all, struct failure *why)
{
    SCOPED(pool_free) struct pool pool = {0};
    struct records records = {0};
    if (!records_read(&pool, folder, &records, why))
        return false;
    SCOPED(json_release) json_t *failed = json_object(); /* by the name of the point */
    int invalid = 0;
    for (const struct record *r = records.item; r < records.item + records.count; r++) {
        const char *point = record_text(r, "point");
        if (point && !json_is_true(json_object_get(failed, point)))
            json_object_set_new(failed, point, json_boolean(!r->valid));
        invalid += !r->valid;
    }
    printf("%s holds records but no plan, so nothing is pending or running.\n", folder);
    printf("%zu record%s, %d of them invalid", records.count, plural((int)records.count), invalid);
    const int points = (int)json_object_size(failed);
    if (points)
        printf(", from %d point%s", points, plural(points));
    putchar('\n');
    for (void *i = json_object_iter(failed); i; i = json_object_iter_next(failed, i)) {
        const bool has_failed = json_is_true(json_object_iter_value(i));
        if (all || has_failed)
            printf("  %-8s %s\n", state_names[has_failed ? POINT_FAILED : POINT_DONE],
                   text_printable(pool_copy(&pool, json_object_iter_key(i))));
    }
    return true;
}

bool status_command(int argc, char **argv, struct failure *why)
{
    const char *folder = NULL;
    bool all = false, helped = false;
    const struct option_row table[] = {{"DIR", .text = &folder}, {"--all", .flag = &all}, {0}};
    if (!arguments_parse(argc, argv, table, help, &helped, why) || helped)
        return helped;
    if (store_is_archive(folder))
        return print_archive(folder, all, why);
    SCOPED(plan_free) struct plan plan = {0};
    if (!plan_read(folder, &plan, why))
        return false;
    print_status(folder, &plan, all);
    return true;
}
