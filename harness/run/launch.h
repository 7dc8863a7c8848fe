/* Launches points, keeps their logs, and notes their failures. */
#ifndef HARNESS_RUN_LAUNCH_H
#define HARNESS_RUN_LAUNCH_H

#include "harness/run/attempt.h"

/* Runs all at the same time, each after the shell lines `setup`. False only if the study cannot go
 * on, as on a full disk. */
bool attempts_run(const struct attempt *attempts, struct outcome *outcomes, size_t count,
                  const char *setup, struct failure *why);

#endif
