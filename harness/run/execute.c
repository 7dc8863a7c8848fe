#include "harness/run/execute.h"

#include "harness/machine/hosts.h"
#include "harness/report/report.h"
#include "harness/run/launch.h"
#include "harness/run/progress.h"
#include "harness/run/status.h"
#include "harness/run/tune.h"
#include "harness/util/lock.h"
#include "harness/util/process.h"
#include "harness/util/quantity.h"

#include <stdio.h>
#include <stdlib.h>

static bool belongs(const struct execution *execution, const struct point *point)
{
    return !execution->job || strcmp(point->job, execution->job) == 0;
}

static struct progress announce(const struct execution *execution, const bool *unfinished)
{
    struct progress progress = {0};
    int done = 0;
    for (size_t i = 0; i < execution->plan->count; i++) {
        const struct point *point = &execution->plan->point[i];
        if (belongs(execution, point) && unfinished[i])
            progress_expect(&progress, point);
        done += belongs(execution, point) && !unfinished[i];
    }
    if (done)
        printf("Reusing %d point%s already done with the same parameters and build.\n", done,
               plural(done));
    if (progress.total)
        printf("Running %d point%s, roughly %s.\n", progress.total, plural(progress.total),
               duration_format(progress_seconds_left(&progress)).text);
    return progress;
}

/* Where the points that run at the same time as point `first` end. */
static size_t end_of_step(const struct plan *plan, size_t first)
{
    size_t end = first + 1;
    while (end < plan->count && plan->point[first].host &&
           plan->point[end].host > plan->point[end - 1].host)
        end++;
    return end;
}

/* For the points whose hosts only the batch job knows. */
static bool find_hosts(const struct execution *execution, const bool *unfinished,
                       struct strings *hosts, struct failure *why)
{
    int needed = 0;
    for (size_t i = 0; i < execution->plan->count; i++) {
        const struct point *point = &execution->plan->point[i];
        if (unfinished[i] && belongs(execution, point) && !point_planned_host(point) &&
            point->host > needed)
            needed = point->host;
    }
    if (needed && !allocation_hosts(hosts, why))
        return false;
    return hosts->count >= (size_t)needed ||
           fail(why, STATUS_FAILED,
                "this job tries %d nodes, but its allocation names %zu; submit its script, or list "
                "the machine's hosts",
                needed, hosts->count);
}

static const char *host_of(const struct point *point, const struct strings *allocated)
{
    const bool is_allocated = point->host > 0 && (size_t)point->host <= allocated->count;
    return is_allocated && !point_planned_host(point) ? allocated->item[point->host - 1]
                                                      : point_planned_host(point);
}

static bool run_step(const struct attempt *attempts, size_t count, const char *setup,
                     struct progress *progress, struct failure *why)
{
    struct outcome *outcomes = allocate(count, sizeof *outcomes);
    progress_begin(progress, attempts->point);
    const bool can_go_on = attempts_run(attempts, outcomes, count, setup, why);
    for (size_t i = 0; i < count; i++) {
        if (!can_go_on)
            outcomes[i].state = POINT_PENDING;
        progress_end(progress, attempts[i].point, &outcomes[i]);
    }
    free(outcomes);
    return can_go_on;
}

static bool run_points(const struct execution *execution, int *failed, struct failure *why)
{
    const struct plan *plan = execution->plan;
    bool *unfinished = store_unfinished(execution->folder, plan);
    struct attempt *attempts = allocate(plan->count, sizeof *attempts);
    struct progress progress = announce(execution, unfinished);
    SCOPED(strings_free) struct strings hosts = {0};
    bool can_go_on = find_hosts(execution, unfinished, &hosts, why);
    for (size_t i = 0; i < plan->count && can_go_on && !interrupt_pending();) {
        size_t count = 0;
        for (const size_t end = end_of_step(plan, i); i < end; i++) {
            const struct point *point = &plan->point[i];
            if (!unfinished[i] || !belongs(execution, point))
                continue;
            attempts[count++] = (struct attempt){execution->folder,      plan,          point,
                                                 host_of(point, &hosts), progress_tick, &progress};
        }
        can_go_on = count == 0 || run_step(attempts, count, execution->setup, &progress, why);
    }
    *failed = progress.failed;
    free(attempts);
    free(unfinished);
    if (interrupt_pending())
        return fail(why, STATUS_FAILED,
                    "interrupted after %d of %d points; what has finished is kept, and the same "
                    "command goes on from there",
                    progress.finished, progress.total);
    return can_go_on;
}

static bool has_records(const char *folder, const struct plan *plan)
{
    size_t count = 0;
    for (size_t i = 0; i < plan->count && count == 0; i++) {
        json_t *records = store_records(folder, &plan->point[i]);
        count = plan->point[i].kernel == KERNEL_GAUGE ? 0 : json_array_size(records);
        json_decref(records);
    }
    return count > 0;
}

/* Batch jobs take turns, so the last report is drawn from everything. */
static bool conclude(const struct execution *execution, struct failure *why)
{
    if (!has_records(execution->folder, execution->plan))
        return true;
    SCOPED(string_free) char *path = store_lock_path(execution->folder, "report");
    SCOPED(lock_release) struct lock lock = {0};
    putchar('\n');
    return lock_take(&lock, path, LOCK_WHEN_FREE, why) && report_folder(execution->folder, why) &&
           tune_conclude(execution->folder, execution->plan, why);
}

bool execute(const struct execution *execution, struct failure *why)
{
    int failed = 0;
    interrupts_defer(true);
    if (!run_points(execution, &failed, why))
        return false;
    interrupts_defer(false);
    const bool concluded = conclude(execution, why);
    if (failed)
        status_print_failures(execution->folder, execution->plan, 3);
    if (!concluded || !failed)
        return concluded;
    SCOPED(text_free) struct text folder = {0};
    text_add_shell_word(&folder, execution->folder);
    return fail(why, STATUS_FAILED,
                "%d point%s failed; see `schwarzbench status %s`. The same command tries only "
                "what is missing or failed again",
                failed, plural(failed), text_string(&folder));
}
