#include "harness/scheduler/scheduler.h"

#include "harness/scheduler/commands.h"
#include "harness/scheduler/slurm.h"
#include "harness/util/files.h"
#include "harness/util/process.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool scheduler_check(const struct machine *machine, struct failure *why)
{
    return !machine->uses_slurm || program_exists("sbatch") ||
           fail(why, STATUS_USAGE,
                "%s uses Slurm, but sbatch is not in PATH; run this on a login node, write the "
                "scripts with `run --no-submit`, or run here with --set machine.scheduler=none",
                machine->name);
}

bool scheduler_write_script(const struct machine *machine, const struct job *job, const char *body,
                            struct failure *why)
{
    SCOPED(string_free) char *here = path_absolute(".");
    SCOPED(string_free) char *setup = machine_setup(machine);
    SCOPED(text_free) struct text script = {0};
    text_add(&script, "#!/bin/bash\n");
    if (machine->uses_slurm || !machine->uses_scheduler)
        slurm_add_header(&script, machine, job);
    text_add(&script, "\ncd");
    text_add_shell_word(&script, here);
    text_addf(&script, " || exit\n%s\n%s", setup, body);

    SCOPED(string_free) char *path = job_path(job, "sh");
    struct stat status;
    if (!file_write_string(path, text_string(&script), why))
        return false;
    if (stat(path, &status) == 0)
        chmod(path, status.st_mode | S_IXUSR);
    return true;
}

static bool keep(const struct job *job, const char *suffix, const char *text, struct failure *why)
{
    SCOPED(string_free) char *path = job_path(job, suffix);
    return file_write_string(path, text, why);
}

static bool refuse(const struct job *job, const char *who, struct failure *why)
{
    return fail(why, STATUS_FAILED, "%s refused %s/%s.sh: %s", who, job->folder, job->name,
                why->message);
}

/* Some sites do not tell Slurm how much memory their nodes have, and some let no job ask for any.
 * So a request that is refused for its memory gives way to the next kind. */
static bool submit_to_slurm(const struct machine *machine, struct job job, const char *body,
                            const struct job_state *after, struct job_state *state,
                            struct failure *why)
{
    const double limit = machine->setting[MACHINE_TIME_LIMIT].count ? 0 : slurm_time_limit(machine);
    if (limit > 0 && limit < job.time_limit)
        job.time_limit = limit;
    for (;; job.memory_request++) {
        if (!scheduler_write_script(machine, &job, body, why))
            return false;
        if (slurm_submit(machine, &job, after, state, why))
            break;
        if (job.memory_request == MEMORY_DEFAULT ||
            !(strcasestr(why->message, "memory") || strstr(why->message, "--mem")))
            return refuse(&job, "sbatch", why);
        fprintf(stderr, "schwarzbench: sbatch refused the memory of %s, which now asks for %s\n",
                job.name, job.memory_request == MEMORY_ALL ? "the default" : "all of a node's");
    }
    SCOPED(string_free)
    char *id = string_format("%s%s%s", state->id, *state->cluster ? ";" : "", state->cluster);
    return keep(&job, "id", id, why);
}

bool scheduler_submit(const struct machine *machine, struct job job, const char *body,
                      const struct job_state *after, struct job_state *state, struct failure *why)
{
    *state = (struct job_state){0};
    if (machine->uses_slurm)
        return submit_to_slurm(machine, job, body, after, state, why);
    return scheduler_write_script(machine, &job, body, why) &&
           keep(&job, "queue", setting_text(&machine->setting[MACHINE_QUEUE]), why) &&
           (commands_submit(machine, &job, after, state, why) ||
            refuse(&job, "the submit command", why)) &&
           keep(&job, "id", state->id, why);
}

struct job_state scheduler_state(const struct job *job)
{
    struct job_state state = {0};
    SCOPED(string_free) char *id_path = job_path(job, "id");
    SCOPED(string_free) char *queue_path = job_path(job, "queue");
    SCOPED(text_free) struct text id = {0}, queue = {0};
    struct failure ignored;
    if (!file_read(id_path, &id, &ignored) || id.length == 0)
        return state;
    if (file_read(queue_path, &queue, &ignored)) {
        snprintf(state.id, sizeof state.id, "%s", string_trim(id.data));
        commands_query(text_string(&queue), &state);
    } else {
        slurm_read_id(string_trim(id.data), &state);
        slurm_query(&state);
    }
    return state;
}

void scheduler_forget(const struct job *job)
{
    const char *const suffixes[] = {"id", "queue"};
    for (size_t i = 0; i < COUNT_OF(suffixes); i++) {
        SCOPED(string_free) char *path = job_path(job, suffixes[i]);
        unlink(path);
    }
}
