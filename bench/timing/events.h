/* One rank's PAPI event sets. No other file calls PAPI, and this one builds without it. */
#ifndef BENCH_TIMING_EVENTS_H
#define BENCH_TIMING_EVENTS_H

#include "common/failure.h"
#include "kernels/meter.h"

enum { MAX_EVENTS = 32, EVENT_TEXT_SIZE = 320 };

/* The meter's counts as software-defined events: add flops, bytes, messages, message_bytes or
 * reductions. */
#define METER_EVENT "sde:::schwarzbench::"

struct event {
    /* Or several names with "|" between them, of which the first that can be counted remains. */
    char name[EVENT_TEXT_SIZE];
    char reason[EVENT_TEXT_SIZE]; /* why it cannot be counted, or "" */
    char unit[64];                /* "" for a plain count */
    bool of_node;                 /* it sees more than this process: energy, the uncore */
    double count;
    int64_t calls; /* of the region, that went into the count */
};

struct event_list {
    int count;
    struct event events[MAX_EVENTS];
};

void event_list_reset(struct event_list *list);

struct event_sets;

/* NULL, which the other functions accept, if PAPI is of no use. Events of the node are left to the
 * one rank that `reads_node`. A process can export only one meter. */
struct event_sets *event_sets_create(struct meter *meter, bool reads_node);

/* Shares the events among as few passes as the hardware allows. The list is borrowed, and gets the
 * reasons. There is room for two lists. */
void event_sets_add(struct event_sets *sets, struct event_list *list);

void event_sets_destroy(struct event_sets *sets);
int event_sets_passes(const struct event_sets *sets);

/* Stopping adds to the count and the calls of the pass's events. */
void event_sets_start(struct event_sets *sets, int pass);
void event_sets_stop(struct event_sets *sets, int pass, int64_t calls);

#endif
