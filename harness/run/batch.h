/* A study as batch jobs: one for the ensembles, and one for each number of ranks or nodes. Their
 * files lie in jobs/ in the study's folder. */
#ifndef HARNESS_RUN_BATCH_H
#define HARNESS_RUN_BATCH_H

#include "harness/scheduler/job.h"
#include "harness/study/plan.h"

/* What a job has left to do, and what it asks for. */
struct job_bill {
    struct job request; /* without its folder */
    int points;
    double seconds; /* estimated, without a margin */
    double longest; /* of those, for one point that cannot go on where it was ended */
    const struct point *first;
    bool needs_ensemble;
};

struct job_bill batch_bill(const struct plan *plan, const struct machine *machine,
                           const bool *unfinished, const char *job);

/* A line on each job that is expected to outlast the machine's time limit. */
void batch_print_overruns(const struct plan *plan, const struct machine *machine,
                          const bool *unfinished);

struct batch {
    const char *folder;
    const struct plan *plan;
    const struct machine *machine;
    bool submit; /* or only write the scripts */
};

/* For the jobs that have work to do. */
bool batch_start(const struct batch *batch, struct failure *why);

/* The names of the plan's jobs, in the order in which they are submitted. */
void batch_jobs(const struct plan *plan, struct strings *jobs);

struct job_state batch_job_state(const char *folder, const char *job);

/* Fails while a job of this folder is in the queue: it would work from a plan that has changed. */
bool batch_check_idle(const char *folder, struct failure *why);

/* jobs/JOB.SUFFIX, which the caller frees. */
char *batch_path(const char *folder, const char *job, const char *suffix);

#endif
