/* The short launches that show whether a study would run on a machine's nodes. */
#ifndef HARNESS_CHECK_TRIALS_H
#define HARNESS_CHECK_TRIALS_H

#include "harness/check/finding.h"
#include "harness/machine/machine.h"

struct trials {
    const struct machine *machine;
    const struct strings *folders; /* that exist, and that every node must see */
    const char *machine_options;   /* that name the machine to the harness, already quoted */
    double seconds;                /* for all launches together */
};

/* For a machine whose nodes can be used now, or a simulated one. */
void trials_run(const struct trials *trials, struct findings *findings);

/* In place of them all. */
void trials_skip(struct findings *findings, const char *reason);

/* Of a failed command's messages, the one that most likely names the cause. The caller frees it. */
char *telling_line(const char *all);

#endif
