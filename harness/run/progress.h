/* Progress and the time remaining: a line for each finished point and, on a terminal, one that
 * follows the point that is running. No line is wider than 80 columns. */
#ifndef HARNESS_RUN_PROGRESS_H
#define HARNESS_RUN_PROGRESS_H

#include "harness/run/attempt.h"

struct progress {
    int total, finished, failed;
    bool has_warned; /* of a narrow vector path */
    const struct point *current;
    double started; /* the current point */

    /* For each kernel, the guessed costs of what is left and of what is done, and the real time. */
    double cost_left[KERNELS], cost_done[KERNELS], seconds_done[KERNELS];
};

/* For each point that will run. `progress` starts as {0}. */
void progress_expect(struct progress *progress, const struct point *point);
double progress_seconds_left(const struct progress *progress);

void progress_begin(struct progress *progress, const struct point *point);

/* Fits the tick of struct attempt. */
void progress_tick(void *context, int records);
void progress_end(struct progress *progress, const struct point *point,
                  const struct outcome *outcome);

#endif
