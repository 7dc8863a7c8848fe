#include "harness/scheduler/job.h"

#include <math.h>
#include <stdio.h>

enum { MIB = 1 << 20 };

/* Estimates are guesses for an unknown CPU. Starting up and the report take their own time. */
static const double time_factor = 3, spare_seconds = 600;

/* Beside the fields: MPI's buffers for each rank, and the probe's arrays or the report. */
static const double memory_factor = 1.2, spare_per_rank = 96.0 * MIB, spare_per_node = 1024.0 * MIB;

/* A scheduler keeps some of a node's memory for the system. */
static const double share_offered = 0.9;

void job_reckon(struct job *job, const struct machine *machine, double seconds, double memory)
{
    const double limit = setting_number(&machine->setting[MACHINE_TIME_LIMIT]);
    job->time_limit = 60 * ceil((time_factor * seconds + spare_seconds) / 60);
    if (limit > 0)
        job->time_limit = fmin(job->time_limit, limit);

    const double offered = share_offered * machine->memory_per_node;
    job->memory =
        memory_factor * memory + spare_per_rank * job->place.ranks_per_node + spare_per_node;
    if (offered > 0 && job->memory > offered) {
        job->memory = fmax(offered, memory);
        job->memory_request = MEMORY_ALL;
    }
}

char *job_path(const struct job *job, const char *suffix)
{
    return string_format("%s/%s.%s", job->folder, job->name, suffix);
}

clock_time job_time(const struct job *job)
{
    const long seconds = lround(job->time_limit);
    clock_time time;
    snprintf(time.text, sizeof time.text, "%02ld:%02ld:%02ld", seconds / 3600, seconds / 60 % 60,
             seconds % 60);
    return time;
}

long job_mebibytes(const struct job *job)
{
    return lround(ceil(job->memory / MIB));
}
