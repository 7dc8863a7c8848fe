/* The computer that the harness runs on, as hwloc sees it. */
#ifndef HARNESS_MACHINE_HOST_H
#define HARNESS_MACHINE_HOST_H

struct host {
    char name[64]; /* without the domain */
    char cpu[128];
    char caches[128];
    int cores; /* those that this process may use; hardware threads do not count */
    int threads_per_core;
    int numa_nodes;
    double memory; /* bytes; 0 if unknown */
};

struct host host_describe(void);

#endif
