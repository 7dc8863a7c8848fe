/* The packages under way at one node of a folded run, whose nodes all do the same. Each takes its
 * way's latency, and then shares the bandwidth equally with the others, as in SimGrid. */
#ifndef BENCH_SIMULATION_TRAFFIC_H
#define BENCH_SIMULATION_TRAFFIC_H

#include <stdbool.h>

enum way { BY_CARD, BY_MEMORY, WAYS };

struct link {
    double latency, bandwidth; /* seconds, and bytes per second for the whole node */
    double burst; /* the most bytes that an idle link saves up, and then lets pass at once */
    double saved; /* of those, by now */
};

/* One that is sent stands for `copies` on each way. It has arrived when they all have. */
struct package {
    int sender, direction;
    double sent;
    double copies[WAYS], bytes_left[WAYS];
};

struct traffic {
    struct link link[WAYS];
    double now;
    int count;
    struct package package[]; /* the oldest first; the owner provides the room */
};

/* Time never runs backwards from one of these calls to the next. */
void traffic_add(struct traffic *t, double now, int sender, int direction, double bytes,
                 const double copies[WAYS]);

/* Takes the sender's oldest package in that direction, if it has arrived. Otherwise `again` is the
 * time at which to ask once more. */
bool traffic_take(struct traffic *t, double now, int sender, int direction, double *again);

#endif
