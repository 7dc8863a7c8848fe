/* Any other scheduler, through the commands that the machine file gives: submit and queue. */
#ifndef HARNESS_SCHEDULER_COMMANDS_H
#define HARNESS_SCHEDULER_COMMANDS_H

#include "harness/scheduler/job.h"

/* `after` is a job that must succeed first, or NULL. A failure's message is the command's own. */
bool commands_submit(const struct machine *machine, const struct job *job,
                     const struct job_state *after, struct job_state *state, struct failure *why);

/* Completes a state that has its id. `queue` lists unfinished jobs, each line starting with one. */
void commands_query(const char *queue, struct job_state *state);

#endif
