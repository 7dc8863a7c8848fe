#include "bench/timing/timing.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_CALLS = 1 << 24 };

static int compare_reals(const void *a, const void *b)
{
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

/* Interpolates linearly between sorted values. */
static double quantile(const double *sorted, int count, double fraction)
{
    const double place = fraction * (count - 1);
    const int below = (int)place, above = below + 1 < count ? below + 1 : below;
    return sorted[below] + (place - below) * (sorted[above] - sorted[below]);
}

struct summary timing_summarise(double *values, int count)
{
    qsort(values, (size_t)count, sizeof *values, compare_reals);
    const double median = quantile(values, count, 0.5);
    const double range = quantile(values, count, 0.75) - quantile(values, count, 0.25);
    return (struct summary){median, values[0], values[count - 1],
                            count > 1 ? range / 2 / median : NAN};
}

static double slowest(MPI_Comm comm, double seconds)
{
    MPI_Allreduce(MPI_IN_PLACE, &seconds, 1, MPI_DOUBLE, MPI_MAX, comm);
    return seconds;
}

double timing_slowest_since(MPI_Comm comm, double start)
{
    return slowest(comm, MPI_Wtime() - start);
}

/* This rank's time for some calls, begun together with the others. */
static double run_calls(const struct task *task, int64_t calls, struct counters *counters, int pass)
{
    MPI_Barrier(task->comm);
    if (counters)
        counters_start(counters, pass);
    const double start = MPI_Wtime();
    for (int64_t i = 0; i < calls; i++)
        task->run(task->context);
    const double seconds = MPI_Wtime() - start;
    if (counters)
        counters_stop(counters, pass, calls);
    return seconds;
}

/* Returns the calls per sample. The first call pays for page faults and connections, so its time
 * says nothing. */
static int64_t warm_up(const struct task *task, double sample_seconds)
{
    task->run(task->context);
    if (sample_seconds <= 0)
        return 1;
    for (int64_t calls = 1; calls < MAX_CALLS; calls *= 2) {
        const double seconds = slowest(task->comm, run_calls(task, calls, NULL, 0));
        if (seconds >= sample_seconds / 2)
            return (int64_t)ceil((double)calls * sample_seconds / seconds);
    }
    return MAX_CALLS;
}

/* Fills in what the meter has seen since `before`, during which this rank spent `seconds`. */
static void read_meter(const struct task *task, const struct meter *before, double seconds,
                       struct timing *t)
{
    const struct meter *const now = task->meter;
    struct {
        double flops, bytes, messages, message_bytes, reductions, waiting, seconds, calls;
    } sum = {(double)(now->flops - before->flops),
             (double)(now->bytes - before->bytes),
             (double)(now->messages - before->messages),
             (double)(now->message_bytes - before->message_bytes),
             (double)(now->reductions - before->reductions),
             now->halo_seconds - before->halo_seconds + now->sum_seconds - before->sum_seconds,
             seconds,
             (double)(t->calls * t->samples)};
    MPI_Allreduce(MPI_IN_PLACE, &sum, (int)(sizeof sum / sizeof(double)), MPI_DOUBLE, MPI_SUM,
                  task->comm);
    t->flops = sum.flops / sum.calls;
    t->bytes = sum.bytes / sum.calls;
    t->messages = sum.messages / sum.calls;
    t->message_bytes = sum.message_bytes / sum.calls;
    t->reductions = sum.reductions / sum.calls;
    t->comm_share = fmax(sum.waiting, 0) / sum.seconds;
}

struct timing timing_measure(const struct task *task, struct sampling sampling)
{
    struct timing t = {.calls = sampling.warm_up ? warm_up(task, sampling.sample_seconds) : 1};
    const struct meter before = task->meter ? *task->meter : (struct meter){0};
    if (task->counters)
        counters_reset(task->counters);

    double per_call[MAX_SAMPLES], own_total = 0, total = 0, last = 0;
    do {
        const double own = run_calls(task, t.calls, task->counters, 0);
        last = slowest(task->comm, own);
        per_call[t.samples++] = last / (double)t.calls;
        own_total += own;
        total += last;
    } while (t.samples < sampling.samples &&
             (sampling.total_seconds <= 0 || total + last <= sampling.total_seconds));
    t.seconds = timing_summarise(per_call, t.samples);
    if (task->meter)
        read_meter(task, &before, own_total, &t);

    if (task->counters) {
        for (int pass = 1; pass < task->counters->passes; pass++)
            run_calls(task, t.calls, task->counters, pass);
        counters_reduce(task->counters);
    }
    return t;
}
