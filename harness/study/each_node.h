/* A study with `each_node = yes`: every benchmark runs on each host by itself. */
#ifndef HARNESS_STUDY_EACH_NODE_H
#define HARNESS_STUDY_EACH_NODE_H

#include "harness/machine/machine.h"
#include "harness/study/plan.h"

/* Starts as {0}. */
struct each_node {
    int count;
    struct strings names; /* empty if the machine submits jobs: only the job learns them */
};

bool each_node_find(const struct machine *machine, struct each_node *each, struct failure *why);
void each_node_free(struct each_node *each);

/* Replaces each benchmark's point by one for each host, side by side and all in one job. */
void each_node_spread(const struct each_node *each, struct plan *plan);

#endif
