#include "harness/run/attempt.h"

#include "harness/machine/programs.h"
#include "harness/util/files.h"
#include "harness/util/lock.h"
#include "harness/util/quantity.h"

#include <errno.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

/* The state of reading a program's standard output. */
struct collector {
    const struct attempt *attempt;
    struct text output;
    size_t consumed;     /* bytes of it */
    struct text records; /* the lines to store */
    struct text stray;   /* lines that are no records, for the log */
    int count, invalid, unconverged;
    int stored;             /* records in the point's file, perhaps of an earlier attempt */
    struct failure refusal; /* of a line that looked like a record */
};

static bool check_record(const json_t *record, const struct point *point, struct failure *why)
{
    if (!schema_validate(record, why))
        return fail(why, STATUS_FAILED, "it printed a faulty record: %s", why->message);
    /* An ensemble's old records name the ranks that made them. */
    const json_int_t ranks = json_integer_value(json_object_get(record, "ranks"));
    if (point->kernel != KERNEL_GAUGE && ranks != 0 && ranks != point->ranks)
        return fail(why, STATUS_FAILED,
                    "it ran on %lld ranks, not %d; use the launcher of the MPI library that the "
                    "programs were built with",
                    (long long)ranks, point->ranks);
    return true;
}

/* With the fewest digits that keep every number: 0.1566, not 0.15659999999999999. */
static void add_line(struct text *lines, const json_t *record)
{
    for (int digits = 15;; digits++) {
        SCOPED(string_free)
        char *line = json_dumps(record, JSON_COMPACT | JSON_REAL_PRECISION(digits));
        SCOPED(json_release) json_t *back = line ? json_loads(line, 0, NULL) : NULL;
        if (digits == 17 || json_equal(back, record)) {
            text_addf(lines, "%s\n", line ? line : "");
            return;
        }
    }
}

static void replace_text(json_t *record, const char *field, char *(*change)(const char *))
{
    const char *text = json_string_value(json_object_get(record, field));
    SCOPED(string_free) char *changed = text ? change(text) : NULL;
    if (changed)
        json_object_set_new(record, field, json_string(changed));
}

/* Records are shared, so they do not tell where the user's folder lies. The programs still get
 * absolute paths: a set-up line or a launcher may change the folder. */
static void add_context(json_t *record, const struct attempt *attempt)
{
    json_object_update(record, attempt->point->fields);
    json_object_set_new(record, "point", json_string(attempt->point->name));
    json_object_set_new(record, "command", json_string(attempt->point->command));
    json_object_set_new(record, "study_command", json_string(attempt->plan->command));
    replace_text(record, "gauge", path_as_typed);
    replace_text(record, "file", path_as_typed);
    replace_text(record, "command", command_as_typed);
    replace_text(record, "study_command", command_as_typed);
}

static void take_line(struct collector *collector, const char *line, size_t length)
{
    const struct point *point = collector->attempt->point;
    SCOPED(json_release) json_t *record = line[0] == '{' ? json_loadb(line, length, 0, NULL) : NULL;
    if (!record || !check_record(record, point, &collector->refusal)) {
        text_addf(&collector->stray, "%.*s\n", (int)length, line);
        return;
    }
    add_context(record, collector->attempt);
    add_line(&collector->records, record);
    collector->count++;
    collector->invalid += !json_is_true(json_object_get(record, "valid"));
    collector->unconverged += json_is_false(json_object_get(record, "converged"));
}

static void take_complete_lines(struct collector *collector)
{
    while (collector->consumed < collector->output.length) {
        const char *line = collector->output.data + collector->consumed;
        const char *end = memchr(line, '\n', collector->output.length - collector->consumed);
        if (!end)
            return;
        if (end > line)
            take_line(collector, line, (size_t)(end - line));
        collector->consumed += (size_t)(end - line) + 1;
    }
}

static bool store(struct collector *collector, struct failure *why)
{
    const struct attempt *attempt = collector->attempt;
    SCOPED(string_free)
    char *path = store_path(attempt->folder, FILE_RECORDS, attempt->point->name);
    if (!file_write_string(path, text_string(&collector->records), why))
        return false;
    collector->stored = collector->count;
    return true;
}

/* A failure to store is met again, and reported, when the program has ended. */
static void on_tick(void *context)
{
    struct collector *collector = context;
    struct failure ignored;
    take_complete_lines(collector);
    if (collector->count > collector->stored)
        store(collector, &ignored);
    collector->attempt->tick(collector->attempt->context, collector->count);
}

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

static bool start_log(const char *path, const struct point *point, struct failure *why)
{
    char date[32] = "";
    struct tm parts;
    const time_t now = time(NULL);
    strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts));
    SCOPED(string_free) char *heading = string_format("--- %s\n$ %s\n", date, point->command);
    return append_to_log(path, heading, why);
}

/* A plan may be days old when its batch job starts. */
static bool check_inputs(const struct point *point, struct failure *why)
{
    struct program program;
    if (!program_inspect(point->kernel, &program, why))
        return false;
    if (strcmp(program.build, point_build(point)) != 0)
        return fail(why, STATUS_FAILED, "the program was rebuilt after the study was started");
    if (point->gauge && !is_file(point->gauge))
        return fail(why, STATUS_FAILED, "its gauge file %s is missing%s", point->gauge,
                    point->ensemble ? ": the ensemble was not completed" : "");
    return true;
}

static bool judge(const struct collector *collector, const struct process_result *result,
                  struct failure *why)
{
    const struct point *point = collector->attempt->point;
    if (result->end == PROCESS_TIMED_OUT)
        return fail(why, STATUS_FAILED,
                    "timed out: no end within its time limit of %s (--set time_limit=...)",
                    duration_format(point->time_limit).text);
    if (collector->refusal.status != STATUS_OK)
        return fail(why, STATUS_FAILED, "%s", collector->refusal.message);
    if (collector->unconverged)
        return fail(why, STATUS_FAILED, "%d of %d solves did not converge; the records are kept",
                    collector->unconverged, collector->count);
    if (collector->invalid)
        return fail(why, STATUS_FAILED, "%d of %d results failed their check; the records are kept",
                    collector->invalid, collector->count);
    if (result->status > 128 && result->status < 128 + 32)
        return fail(why, STATUS_FAILED, "ended by signal %d (%s)", result->status - 128,
                    strsignal(result->status - 128));
    if (result->status != 0)
        return fail(why, STATUS_FAILED, "exit status %d", result->status);
    if (collector->count != point->records)
        return fail(why, STATUS_FAILED, "it printed %d records, not %d", collector->count,
                    point->records);
    return true;
}

/* A shorter attempt does not replace the records of a longer one. */
static bool store_finally(struct collector *collector, struct failure *why)
{
    const bool is_complete = collector->count == collector->attempt->point->records;
    if (collector->count == 0 || (collector->count < collector->stored && !is_complete) ||
        store(collector, why))
        return true;
    fprintf(stderr, "schwarzbench: these records could not be stored:\n%s",
            text_string(&collector->records));
    return false;
}

static bool launch(struct collector *collector, const char *log, struct outcome *outcome,
                   struct failure *why)
{
    const struct attempt *attempt = collector->attempt;
    const struct process process = {.output = &collector->output,
                                    .log = log,
                                    .time_limit = attempt->point->time_limit,
                                    .tick = on_tick,
                                    .context = collector};
    struct process_result result;
    if (!shell_run(attempt->setup, attempt->point->command, process, &result, why))
        return false;
    text_add(&collector->output, "\n");
    take_complete_lines(collector);
    outcome->seconds = result.seconds;
    if (judge(collector, &result, &outcome->reason))
        outcome->state = POINT_DONE;
    else if (interrupt_pending())
        outcome->state = POINT_PENDING;
    return store_finally(collector, why) && append_to_log(log, text_string(&collector->stray), why);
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

bool attempt_run(const struct attempt *attempt, struct outcome *outcome, struct failure *why)
{
    const struct point *point = attempt->point;
    SCOPED(string_free) char *log = store_path(attempt->folder, FILE_LOG, point->name);
    SCOPED(string_free) char *running = store_path(attempt->folder, FILE_RUNNING, point->name);
    SCOPED(json_release) json_t *earlier = store_records(attempt->folder, point);
    SCOPED(lock_release) struct lock lock = {0};
    if (!lock_take(&lock, running, LOCK_OR_FAIL, why))
        return false;

    *outcome = (struct outcome){.state = POINT_FAILED};
    struct collector collector = {.attempt = attempt, .stored = (int)json_array_size(earlier)};
    const bool can_go_on =
        start_log(log, point, why) &&
        (!check_inputs(point, &outcome->reason) || launch(&collector, log, outcome, why)) &&
        note_outcome(attempt, log, outcome, why);
    unlink(running);
    text_free(&collector.output);
    text_free(&collector.records);
    text_free(&collector.stray);
    return can_go_on;
}
