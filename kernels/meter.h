/* One rank's running account of its work and its communication. Kernels add to it; a benchmark
 * reads it before and after the timed region. */
#ifndef KERNELS_METER_H
#define KERNELS_METER_H

#include <stdint.h>

enum work {
    WORK_DIRAC,     /* D and Dhat, in either precision */
    WORK_MSAP,      /* block solves and their boundaries */
    WORK_LINALG32,  /* GCR's linear algebra */
    WORK_LINALG64,  /* BiCGstab's linear algebra, and GCR's restarts */
    WORK_DEFLATION, /* projections and the coarse solve */
    WORK_KINDS
};

struct occurrence {
    enum { WORKED, GATHERED, SENT, RECEIVED, SUMMED } kind;
    int64_t bytes;  /* of memory traffic, a whole surface, a package or a global sum */
    int64_t flops;  /* of work */
    enum work work; /* likewise */
    int direction;  /* in which a package travels */
};

struct meter {
    int64_t flops;         /* useful ones: no masked lanes (docs/method.md) */
    int64_t bytes;         /* memory traffic, if nothing stays in cache between sweeps */
    int64_t messages;      /* point-to-point packages sent */
    int64_t message_bytes; /* their payload */
    int64_t reductions;    /* global sums */
    int64_t shared_halos;  /* faces that have been mapped from a neighbour's memory */
    double halo_seconds;   /* spent starting and awaiting packages */
    double sum_seconds;    /* spent in global sums */

    /* If set, told of everything in the order in which it happens. A simulator charges its time
     * here. */
    void (*observer)(void *context, struct occurrence what);
    void *context;
};

static inline void meter_tell(const struct meter *meter, struct occurrence what)
{
    if (meter->observer)
        meter->observer(meter->context, what);
}

/* Each piece of work is metered before the communication that follows it. */
static inline void meter_work(struct meter *meter, enum work kind, int64_t flops, int64_t bytes)
{
    meter->flops += flops;
    meter->bytes += bytes;
    meter_tell(meter, (struct occurrence){WORKED, bytes, flops, kind});
}

#endif
