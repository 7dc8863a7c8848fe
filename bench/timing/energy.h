/* The energy of a timed region: all packages of the nodes in use, and their memory where the CPU
 * counts it. One rank per node reads it, from the powercap files or else through PAPI. */
#ifndef BENCH_TIMING_ENERGY_H
#define BENCH_TIMING_ENERGY_H

#include "bench/timing/events.h"
#include "bench/timing/powercap.h"

#include <jansson.h>
#include <mpi.h>

struct energy {
    enum { NOT_READ_HERE, FROM_POWERCAP, FROM_PAPI } source;
    struct powercap powercap;
    struct event_list events; /* for the event sets to count, with FROM_PAPI */
    struct failure no_files;  /* why it is not FROM_POWERCAP */

    double started, seconds;
    int64_t calls, samples;
    double joules; /* after energy_reduce: per call, or NaN */
    struct failure why;
};

/* /sys is looked for below `root`. */
void energy_open(struct energy *e, const char *root, bool reads_node);

/* Used as the counters are; the reduction is collective. */
void energy_reset(struct energy *e);
void energy_start(struct energy *e);
void energy_stop(struct energy *e, int64_t calls);
void energy_reduce(struct energy *e, MPI_Comm comm);

/* Sets joules, and joules_source or joules_reason. */
void energy_record(const struct energy *e, json_t *record);

#endif
