#include "harness/run/preview.h"

#include "harness/machine/launcher.h"
#include "harness/run/batch.h"
#include "harness/util/quantity.h"

#include <math.h>
#include <stdio.h>

enum { LISTED_JOBS = 10 };

/* A record, with its share of the logs and the plan; and the report with its figures. */
static const double record_bytes = 8 << 10, report_bytes = 2 << 20;

struct bill {
    int points, jobs, nodes;
    double seconds, node_seconds, asked_node_seconds;
    double memory; /* per node; of this host under simulation */
    double ensemble_bytes, result_bytes;
};

static void add_job(struct bill *bill, struct job_bill job)
{
    if (job.points == 0)
        return;
    bill->jobs++;
    bill->points += job.points;
    bill->nodes = job.request.place.nodes > bill->nodes ? job.request.place.nodes : bill->nodes;
    bill->seconds += job.seconds;
    bill->node_seconds += job.request.place.nodes * job.seconds;
    bill->asked_node_seconds += job.request.place.nodes * job.request.time_limit;
}

static struct bill bill_of(const struct preview *preview, const struct strings *jobs)
{
    struct bill bill = {.result_bytes = report_bytes};
    for (size_t i = 0; i < jobs->count; i++)
        add_job(&bill,
                batch_bill(preview->plan, preview->machine, preview->unfinished, jobs->item[i]));
    for (size_t i = 0; i < preview->plan->count; i++) {
        const struct point *point = &preview->plan->point[i];
        if (!preview->unfinished[i])
            continue;
        const int together = preview->machine->is_simulated ? point->ranks : point->ranks_per_node;
        bill.memory = fmax(bill.memory, point->memory * together);
        bill.ensemble_bytes += point->disk;
        bill.result_bytes += point->records * record_bytes;
    }
    return bill;
}

static number_name hours(double seconds)
{
    number_name name;
    snprintf(name.text, sizeof name.text, seconds < 10 * 3600 ? "%.2g" : "%.0f", seconds / 3600);
    return name;
}

static void print_totals(const struct preview *preview, const struct bill *bill)
{
    const struct machine *machine = preview->machine;
    printf("  points      %d to run", bill->points);
    if ((size_t)bill->points < preview->plan->count)
        printf(", %zu done", preview->plan->count - (size_t)bill->points);
    SCOPED(text_free) struct text reasons = {0};
    const int skipped = plan_list_skipped(preview->plan, "", &reasons);
    if (skipped)
        printf(", %d skipped (see below)", skipped);
    if (bill->points == 0) {
        putchar('\n');
        return;
    }
    if (machine->uses_scheduler)
        printf("\n  jobs        %d\n", bill->jobs);
    else
        printf("\n  jobs        none: the points are launched from here\n");
    printf("  nodes       up to %d%s\n", bill->nodes, machine->is_simulated ? ", simulated" : "");
    printf("  time        roughly %s%s\n", duration_format(bill->seconds).text,
           machine->is_simulated     ? " on this host"
           : machine->uses_scheduler ? " over all jobs"
                                     : "");
    printf("  node-hours  roughly %s",
           hours(machine->is_simulated ? bill->seconds : bill->node_seconds).text);
    if (machine->uses_scheduler)
        printf("; the jobs' time limits add up to %s", hours(bill->asked_node_seconds).text);
    printf("%s\n  memory      up to %s %s\n", machine->is_simulated ? " of this host" : "",
           number_format_bytes(bill->memory).text,
           machine->is_simulated ? "of this host" : "per node");
    printf("  disk        about %s of results", number_format_bytes(bill->result_bytes).text);
    if (bill->ensemble_bytes > 0)
        printf(", and %s of new ensembles", number_format_bytes(bill->ensemble_bytes).text);
    putchar('\n');
}

/* The last ones, which are the largest. */
static void print_jobs(const struct preview *preview, const struct strings *jobs, int with_work)
{
    printf("\n  %-14s %7s %7s %10s %11s %11s\n", "job", "points", "nodes", "time", "time limit",
           "node-hours");
    int left_out = with_work > LISTED_JOBS ? with_work - LISTED_JOBS + 1 : 0;
    if (left_out)
        printf("  (%d others)\n", left_out);
    for (size_t i = 0; i < jobs->count; i++) {
        const struct job_bill job =
            batch_bill(preview->plan, preview->machine, preview->unfinished, jobs->item[i]);
        if (job.points > 0 && left_out-- <= 0)
            printf("  %-14s %7d %7d %10s %11s %11s\n", jobs->item[i], job.points,
                   job.request.place.nodes, duration_format(job.seconds).text,
                   duration_format(job.request.time_limit).text,
                   hours(job.request.place.nodes * job.seconds).text);
    }
}

void preview_print_bill(const struct preview *preview)
{
    SCOPED(strings_free) struct strings jobs = {0};
    batch_jobs(preview->plan, &jobs);
    const struct bill bill = bill_of(preview, &jobs);
    print_totals(preview, &bill);
    if (preview->machine->uses_scheduler && bill.jobs > 0)
        print_jobs(preview, &jobs, bill.jobs);
}

void preview_print_points(const struct preview *preview)
{
    SCOPED(string_free) char *setup = machine_setup(preview->machine);
    if (*setup)
        printf("\n# set-up\n%s", setup);
    double seconds = 0;
    int count = 0;
    for (size_t i = 0; i < preview->plan->count; i++) {
        const struct point *point = &preview->plan->point[i];
        printf("\n# %s", point->title);
        if (point->memory > 0)
            printf("; memory %s per rank, %s in all", number_format_bytes(point->memory).text,
                   number_format_bytes(point->memory * point->ranks).text);
        if (preview->machine->uses_scheduler)
            printf("; %s job %s", preview->machine->uses_slurm ? "sbatch" : "batch", point->job);
        const char *host = point_planned_host(point);
        SCOPED(string_free)
        char *command = host ? launcher_pin(point->command, host) : string_copy(point->command);
        printf("%s\n%s\n", preview->unfinished[i] ? "" : "; already done", command);
        count += preview->unfinished[i];
        seconds += preview->unfinished[i] ? point_seconds(point) : 0;
    }
    printf("\n%d point%s would run, in roughly %s. Nothing was run or written.\n", count,
           plural(count), duration_format(seconds).text);
}
