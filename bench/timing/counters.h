/* PAPI event counts around a timed region, summed over the ranks, or over the nodes for
 * events of a node, and its energy. Nothing here can fail a run: an event that cannot be counted
 * keeps its place, with the reason instead of a number. */
#ifndef BENCH_TIMING_COUNTERS_H
#define BENCH_TIMING_COUNTERS_H

#include "bench/timing/energy.h"

#include <jansson.h>
#include <mpi.h>

struct counters {
    MPI_Comm comm;
    int passes; /* runs of the region that it takes to count all events; the same on all ranks */
    struct event_list list;
    struct event_sets *sets;
    struct energy energy;
    const char *root; /* NULL, or a folder that stands in for "/" */
};

/* Reads the value of --events: names separated by commas, or "none". NULL or "default" is the
 * default set, whose flop counter is that of `precision` where the CPU tells them apart. */
bool counters_parse(const char *text, int precision, struct event_list *list, struct failure *why);

/* Prepares to count the events of c->list. Collective. */
void counters_open(struct counters *c, MPI_Comm comm, struct meter *meter);
void counters_close(struct counters *c);

/* A measurement is a reset, then start and stop any number of times for each pass, then the
 * collective reduction, which leaves the counts per call in c->list. */
void counters_reset(struct counters *c);
void counters_start(struct counters *c, int pass);
void counters_stop(struct counters *c, int pass, int64_t calls);
void counters_reduce(struct counters *c);

/* Sets counters, joules and the fields that go with them; one call covers `sites` sites. */
void counters_record(const struct counters *c, double sites, json_t *record);

#endif
