/* Slurm's commands. Sites set SBATCH_* and SQUEUE_* variables for everyone: here they fill in what
 * the machine file leaves open, but neither override it nor hide a job. */
#ifndef HARNESS_SCHEDULER_SLURM_H
#define HARNESS_SCHEDULER_SLURM_H

#include "harness/scheduler/job.h"

/* The lines that follow a script's first. */
void slurm_add_header(struct text *script, const struct machine *machine, const struct job *job);

/* Of the partition that jobs go to, in seconds; 0 if there is none, or it is not known. */
double slurm_time_limit(const struct machine *machine);

/* `after` is a job that must succeed first, or NULL. A failure's message is sbatch's own. */
bool slurm_submit(const struct machine *machine, const struct job *job,
                  const struct job_state *after, struct job_state *state, struct failure *why);

/* Reads "123" or "123;cluster". */
void slurm_read_id(const char *text, struct job_state *state);

/* Completes a state that has its id and cluster. */
void slurm_query(struct job_state *state);

#endif
