/* A node's energy from Linux's powercap files, which hold the RAPL counters of Intel and AMD. */
#ifndef BENCH_TIMING_POWERCAP_H
#define BENCH_TIMING_POWERCAP_H

#include "common/failure.h"

enum { MAX_ZONES = 64 };

struct powercap {
    const char *root;
    int count;
    struct zone {
        char name[32];       /* "intel-rapl:0:1" */
        double range, start; /* in joules; the counter wraps around at `range` */
    } zones[MAX_ZONES];
};

/* Finds the packages and their memory, below root/sys. Fails unless it can read them all. */
bool powercap_open(struct powercap *p, const char *root, struct failure *why);

void powercap_start(struct powercap *p);

/* Adds what the node has used since the start, if no counter has wrapped around twice. */
bool powercap_stop(const struct powercap *p, double *joules, struct failure *why);

#endif
