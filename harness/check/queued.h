/* The trials as one short batch job, for a machine whose nodes lie behind a scheduler. */
#ifndef HARNESS_CHECK_QUEUED_H
#define HARNESS_CHECK_QUEUED_H

#include "harness/check/trials.h"

/* `command` runs the trials inside the job. A job that has not started after `patience` seconds
 * stays in the queue, and the next call with the same machine and command takes it up. */
void trials_queue(const struct trials *trials, const char *command, double patience,
                  struct findings *findings);

#endif
