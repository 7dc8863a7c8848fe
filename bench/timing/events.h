/* One rank's PAPI event sets. No other file calls PAPI, and this one builds without it. */
#ifndef BENCH_TIMING_EVENTS_H
#define BENCH_TIMING_EVENTS_H

#include "common/failure.h"
#include "kernels/meter.h"

enum { MAX_EVENTS = 32, EVENT_TEXT_SIZE = 256 };

/* The meter's counts as software-defined events: add flops, bytes, messages, message_bytes or
 * reductions. */
#define METER_EVENT "sde:::schwarzbench::"

struct event {
    char name[EVENT_TEXT_SIZE];
    char reason[EVENT_TEXT_SIZE]; /* why it cannot be counted, or "" */
    double count;
    int64_t calls; /* of the region, that went into the count */
};

struct event_list {
    int count;
    struct event events[MAX_EVENTS];
};

struct event_sets;

/* Shares the events among as few passes as the hardware allows. The list is borrowed, and gets the
 * reasons. NULL, which the other functions accept, if PAPI is of no use. A process can export only
 * one meter. */
struct event_sets *event_sets_create(struct event_list *list, struct meter *meter);
void event_sets_destroy(struct event_sets *sets);
int event_sets_passes(const struct event_sets *sets);

/* Stopping adds to the count and the calls of the pass's events. */
void event_sets_start(struct event_sets *sets, int pass);
void event_sets_stop(struct event_sets *sets, int pass, int64_t calls);

#endif
