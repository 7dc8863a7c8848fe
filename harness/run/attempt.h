/* One attempt at one point, and how it ended. */
#ifndef HARNESS_RUN_ATTEMPT_H
#define HARNESS_RUN_ATTEMPT_H

#include "harness/run/store.h"

struct attempt {
    const char *folder;
    const struct plan *plan;
    const struct point *point;
    const char *host; /* that it is pinned to, or NULL */

    /* Called about once a second, with the number of records so far. */
    void (*tick)(void *context, int records);
    void *context;
};

struct outcome {
    enum point_state state; /* pending if it was interrupted */
    struct failure reason;  /* if it failed */
    double seconds;
    char isa[16], isa_offered[16]; /* "" unless the CPU offers a wider path than the one that ran */
};

#endif
