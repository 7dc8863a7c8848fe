#include "harness/run/launch.h"

#include "harness/machine/launcher.h"
#include "harness/machine/programs.h"
#include "harness/run/collector.h"
#include "harness/util/files.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static bool append_to_log(const char *path, const char *text, struct failure *why)
{
    FILE *log = fopen(path, "ae");
    if (log)
        fputs(text, log);
    if (!log || fclose(log) != 0)
        return fail(why, STATUS_FAILED, "cannot write %s: %s; mend that and run again", path,
                    strerror(errno));
    return true;
}

static bool start_log(const char *path, const char *command, struct failure *why)
{
    char date[32] = "";
    struct tm parts;
    const time_t now = time(NULL);
    strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts));
    SCOPED(string_free) char *heading = string_format("--- %s\n$ %s\n", date, command);
    return append_to_log(path, heading, why);
}

/* A plan may be days old when its batch job starts. */
static bool check_inputs(const struct point *point, struct failure *why)
{
    struct program program;
    if (!program_inspect(point->kernel, &program, why) ||
        !launcher_supply_hosts(point->command, why))
        return false;
    if (strcmp(program.build, point_build(point)) != 0)
        return fail(why, STATUS_FAILED, "the program was rebuilt after the study was started");
    if (point->gauge && !is_file(point->gauge))
        return fail(why, STATUS_FAILED, "its gauge file %s is missing%s", point->gauge,
                    point->ensemble ? ": the ensemble was not completed" : "");
    return true;
}

static bool note_outcome(const struct attempt *attempt, const char *log,
                         const struct outcome *outcome, struct failure *why)
{
    SCOPED(string_free)
    char *marker = store_path(attempt->folder, FILE_FAILED, attempt->point->name);
    if (outcome->state == POINT_DONE)
        unlink(marker);
    if (outcome->state != POINT_FAILED)
        return true;
    SCOPED(string_free) char *line = string_format("%s\n", outcome->reason.message);
    SCOPED(string_free) char *entry = string_format("--- failed: %s", line);
    return file_write_string(marker, line, why) && append_to_log(log, entry, why);
}

static bool collector_open(struct collector *collector, const struct attempt *attempt,
                           struct outcome *outcome, struct failure *why)
{
    const struct point *point = attempt->point;
    SCOPED(string_free) char *running = store_path(attempt->folder, FILE_RUNNING, point->name);
    SCOPED(json_release) json_t *earlier = store_records(attempt->folder, point);
    *collector =
        (struct collector){.attempt = attempt,
                           .outcome = outcome,
                           .command = attempt->host ? launcher_pin(point->command, attempt->host)
                                                    : string_copy(point->command),
                           .log = store_path(attempt->folder, FILE_LOG, point->name),
                           .stored = (int)json_array_size(earlier)};
    return lock_take(&collector->running, running, LOCK_OR_FAIL, why) &&
           start_log(collector->log, collector->command, why);
}

static void collector_close(struct collector *collector)
{
    if (collector->running.is_held) {
        SCOPED(string_free)
        char *running =
            store_path(collector->attempt->folder, FILE_RUNNING, collector->attempt->point->name);
        unlink(running);
    }
    lock_release(&collector->running);
    free(collector->command);
    free(collector->log);
    text_free(&collector->output);
    text_free(&collector->records);
    text_free(&collector->stray);
}

/* Starts those whose inputs are in order. What one of them stored is kept if another cannot. */
static bool launch(struct collector *collectors, size_t count, const char *setup,
                   struct failure *why)
{
    char **commands = allocate(count, sizeof *commands);
    struct process *processes = allocate(count, sizeof *processes);
    struct process_result *results = allocate(count, sizeof *results);
    size_t ready = 0;
    for (size_t i = 0; i < count; i++) {
        struct collector *collector = &collectors[i];
        if (!check_inputs(collector->attempt->point, &collector->outcome->reason))
            continue;
        commands[ready] = collector->command;
        processes[ready++] = (struct process){.output = &collector->output,
                                              .log = collector->log,
                                              .time_limit = collector->attempt->point->time_limit,
                                              .tick = collector_tick,
                                              .context = collector};
    }
    const bool ran = ready == 0 || shell_run_all(setup, commands, processes, results, ready, why);
    bool is_stored = ran;
    for (size_t k = 0; k < ready && ran; k++)
        is_stored = collector_conclude(processes[k].context, &results[k], why) && is_stored;
    free(commands);
    free(processes);
    free(results);
    return is_stored;
}

bool attempts_run(const struct attempt *attempts, struct outcome *outcomes, size_t count,
                  const char *setup, struct failure *why)
{
    struct collector *collectors = allocate(count, sizeof *collectors);
    bool can_go_on = allow_open_files(count + 16, why); /* a lock for each */
    for (size_t i = 0; i < count && can_go_on; i++) {
        outcomes[i] = (struct outcome){.state = POINT_FAILED};
        can_go_on = collector_open(&collectors[i], &attempts[i], &outcomes[i], why);
    }
    can_go_on = can_go_on && launch(collectors, count, setup, why);
    for (size_t i = 0; i < count; i++) {
        can_go_on = can_go_on &&
                    append_to_log(collectors[i].log, text_string(&collectors[i].stray), why) &&
                    note_outcome(&attempts[i], collectors[i].log, &outcomes[i], why);
        collector_close(&collectors[i]);
    }
    free(collectors);
    return can_go_on;
}
