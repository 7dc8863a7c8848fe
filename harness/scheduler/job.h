/* What a batch job asks for, and what is known of it afterwards, under any scheduler. */
#ifndef HARNESS_SCHEDULER_JOB_H
#define HARNESS_SCHEDULER_JOB_H

#include "harness/machine/machine.h"

enum memory_request {
    MEMORY_AS_NEEDED,
    MEMORY_ALL,     /* of each node */
    MEMORY_DEFAULT, /* whatever the site gives */
};

struct job {
    const char *name;   /* of its files: NAME.sh, NAME.log, ... */
    const char *folder; /* that holds them */
    struct placement place;
    double time_limit; /* seconds */
    double memory;     /* bytes per node */
    enum memory_request memory_request;
};

struct job_state {
    char id[128];     /* "" if it was never submitted */
    char cluster[64]; /* where Slurm has several; else "" */
    char state[128];  /* in the scheduler's words; "" if it has left the queue */
    bool is_unknown;  /* the scheduler gave no answer */
    bool is_slurm;
};

/* Sets the time and the memory to ask for: the estimates with a margin, within the machine's
 * limits. `memory` is in bytes per node. */
void job_reckon(struct job *job, const struct machine *machine, double seconds, double memory);

/* FOLDER/NAME.SUFFIX, which the caller frees. */
char *job_path(const struct job *job, const char *suffix);

typedef struct {
    char text[32];
} clock_time;

/* The time limit as HH:MM:SS. */
clock_time job_time(const struct job *job);

long job_mebibytes(const struct job *job);

#endif
