/* Batch jobs under the machine's scheduler. A job's folder holds its script NAME.sh, its log
 * NAME.log, its number NAME.id and, unless Slurm has it, the command NAME.queue that finds it. */
#ifndef HARNESS_SCHEDULER_SCHEDULER_H
#define HARNESS_SCHEDULER_SCHEDULER_H

#include "harness/scheduler/job.h"

/* Fails if the machine uses Slurm and this host has none. */
bool scheduler_check(const struct machine *machine, struct failure *why);

/* The script enters the present folder, runs the set-up lines, and then the lines of `body`. */
bool scheduler_write_script(const struct machine *machine, const struct job *job, const char *body,
                            struct failure *why);

/* Writes the script too. `after` is a job that must succeed first, or NULL. */
bool scheduler_submit(const struct machine *machine, struct job job, const char *body,
                      const struct job_state *after, struct job_state *state, struct failure *why);

/* Needs only the job's name and folder. */
struct job_state scheduler_state(const struct job *job);

/* Removes what is known of an earlier submission. */
void scheduler_forget(const struct job *job);

#endif
