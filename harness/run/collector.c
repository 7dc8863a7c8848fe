#include "harness/run/collector.h"

#include "harness/machine/programs.h"
#include "harness/util/files.h"
#include "harness/util/quantity.h"

#include <stdio.h>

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
static void add_context(json_t *record, const struct collector *collector)
{
    const struct attempt *attempt = collector->attempt;
    /* The nodes that the program found count, should the launcher not have kept to the plan. */
    const json_int_t nodes = json_integer_value(json_object_get(record, "nodes"));
    json_object_update(record, attempt->point->fields);
    if (nodes >= 1 && nodes <= attempt->point->ranks && attempt->point->kernel != KERNEL_GAUGE)
        plan_describe_nodes(record, attempt->point->ranks, (int)nodes);
    json_object_set_new(record, "point", json_string(attempt->point->name));
    json_object_set_new(record, "command", json_string(collector->command));
    if (attempt->host)
        json_object_set_new(record, "screened", json_string(attempt->host));
    json_object_set_new(record, "study_command", json_string(attempt->plan->command));
    replace_text(record, "gauge", path_as_typed);
    replace_text(record, "file", path_as_typed);
    replace_text(record, "command", command_as_typed);
    replace_text(record, "study_command", command_as_typed);
}

static void note_narrow_path(const json_t *record, struct outcome *outcome)
{
    const char *isa = json_string_value(json_object_get(record, "isa"));
    const char *offered = json_string_value(json_object_get(record, "isa_offered"));
    if (!isa || !offered)
        return;
    snprintf(outcome->isa, sizeof outcome->isa, "%s", isa);
    snprintf(outcome->isa_offered, sizeof outcome->isa_offered, "%s", offered);
}

static void take_line(struct collector *collector, const char *line, size_t length)
{
    const struct point *point = collector->attempt->point;
    SCOPED(json_release) json_t *record = line[0] == '{' ? json_loadb(line, length, 0, NULL) : NULL;
    if (!record || !check_record(record, point, &collector->refusal)) {
        text_addf(&collector->stray, "%.*s\n", (int)length, line);
        return;
    }
    add_context(record, collector);
    add_line(&collector->records, record);
    note_narrow_path(record, collector->outcome);
    collector->count++;
    collector->invalid += !json_is_true(json_object_get(record, "valid"));
    collector->unconverged += json_is_false(json_object_get(record, "converged"));
    collector->diverged += json_is_true(json_object_get(record, "diverged"));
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
void collector_tick(void *context)
{
    struct collector *collector = context;
    struct failure ignored;
    take_complete_lines(collector);
    if (collector->count > collector->stored)
        store(collector, &ignored);
    collector->attempt->tick(collector->attempt->context, collector->count);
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
    if (collector->diverged)
        return fail(why, STATUS_FAILED,
                    "%d of %d solves diverged; take a heavier quark. The records are kept",
                    collector->diverged, collector->count);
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

bool collector_conclude(struct collector *collector, const struct process_result *result,
                        struct failure *why)
{
    struct outcome *outcome = collector->outcome;
    text_add(&collector->output, "\n");
    take_complete_lines(collector);
    outcome->seconds = result->seconds;
    if (judge(collector, result, &outcome->reason))
        outcome->state = POINT_DONE;
    else if (interrupt_pending())
        outcome->state = POINT_PENDING;
    return store_finally(collector, why);
}
