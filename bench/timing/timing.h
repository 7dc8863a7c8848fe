/* Timing a piece of work in repeated samples (docs/method.md). The only clock is MPI_Wtime. */
#ifndef BENCH_TIMING_TIMING_H
#define BENCH_TIMING_TIMING_H

#include "bench/timing/counters.h"

enum { MAX_SAMPLES = 1000 };

struct task {
    void (*run)(void *context); /* one call does the same work as any other */
    void *context;
    MPI_Comm comm;             /* the ranks that run it together */
    const struct meter *meter; /* or NULL */
    struct counters *counters; /* or NULL */
};

struct sampling {
    int samples;           /* 1 to MAX_SAMPLES */
    bool warm_up;          /* with untimed calls, which also find how many fill a sample */
    double sample_seconds; /* after a warm-up: the length of a sample, which is at least a call */
    double total_seconds;  /* if positive, no sample is begun that would end after this */
};

struct summary {
    double median, least, most;
    double spread; /* half the interquartile range over the median; NaN for a single value */
};

struct timing {
    int samples;
    int64_t calls;          /* per sample */
    struct summary seconds; /* of one call, on the slowest rank of each sample */
    double comm_share;      /* of the time of all ranks */

    /* Per call, averaged over the ranks. */
    double flops, bytes, messages, message_bytes, reductions;
};

/* Collective; all ranks get the same result. Counters that need further passes get untimed runs. */
struct timing timing_measure(const struct task *task, struct sampling sampling);

/* The time since `start` on the slowest rank. Collective. */
double timing_slowest_since(MPI_Comm comm, double start);

/* Sorts the values. */
struct summary timing_summarise(double *values, int count);

#endif
