#include "harness/scheduler/commands.h"

#include "harness/machine/programs.h"
#include "harness/util/template.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const char digits[] = "0123456789";

static void add_quoted(struct strings *values, const char *value)
{
    SCOPED(text_free) struct text word = {0};
    text_add_shell_word(&word, value);
    strings_add(values, text_string(&word));
}

static char *submit_line(const struct machine *machine, const struct job *job,
                         const struct job_state *after)
{
    SCOPED(strings_free) struct strings id = {0};
    add_quoted(&id, after ? after->id : "");
    const char *option = after ? setting_text(&machine->setting[MACHINE_SUBMIT_AFTER]) : "";
    SCOPED(string_free) char *dependency = template_fill(option, after_placeholders, &id);

    SCOPED(strings_free) struct strings values = {0}; /* in the order of submit_placeholders */
    strings_addf(&values, "./%s.sh", job->name);
    strings_addf(&values, "schwarzbench-%s", job->name);
    strings_addf(&values, "%s.log", job->name);
    strings_addf(&values, "%d", job->place.nodes);
    strings_addf(&values, "%d", job->place.nodes * job->place.ranks_per_node);
    strings_addf(&values, "%d", job->place.ranks_per_node);
    strings_add(&values, job_time(job).text);
    strings_addf(&values, "%.0f", ceil(job->time_limit / 60));
    strings_addf(&values, "%ld", job_mebibytes(job));
    add_quoted(&values, setting_text(&machine->setting[MACHINE_PARTITION]));
    add_quoted(&values, setting_text(&machine->setting[MACHINE_ACCOUNT]));
    strings_add(&values, dependency);
    return template_fill(setting_text(&machine->setting[MACHINE_SUBMIT]), submit_placeholders,
                         &values);
}

/* "123.server", or "Job <123> is submitted", in the last line that has a number. */
static void read_id(char *output, struct job_state *state)
{
    for (char *rest = output; rest;) {
        const char *id = strpbrk(strsep(&rest, "\n"), digits);
        if (id)
            snprintf(state->id, sizeof state->id, "%.*s", (int)strcspn(id, " \t\r>;"), id);
    }
}

bool commands_submit(const struct machine *machine, const struct job *job,
                     const struct job_state *after, struct job_state *state, struct failure *why)
{
    SCOPED(string_free) char *line = submit_line(machine, job, after);
    SCOPED(text_free) struct text output = {0}, errors = {0};
    const struct process process = {NULL, job->folder, &output, &errors, .time_limit = 300};
    struct process_result result;
    if (!shell_run("", line, process, &result, why))
        return false;
    text_add(&errors, text_string(&output));
    read_id(output.data, state);
    if (!process_succeeded(&result))
        return fail(why, STATUS_FAILED, "%s\n$ %s", string_trim(errors.data), line);
    return *state->id || fail(why, STATUS_FAILED,
                              "it printed no job number, but may have queued the job\n$ %s", line);
}

/* Only the numbers are compared: a listing may shorten the server's name. */
void commands_query(const char *queue, struct job_state *state)
{
    SCOPED(text_free) struct text output = {0}, errors = {0};
    const struct process process = {.output = &output, .errors = &errors, .time_limit = 60};
    struct process_result result;
    struct failure ignored;
    const bool started = shell_run("", queue, process, &result, &ignored);
    if (started && result.status == 127)
        return; /* the folder has been copied off the cluster */
    state->is_unknown = !started || !process_succeeded(&result);
    const size_t length = strspn(state->id, digits);
    for (char *rest = state->is_unknown ? NULL : output.data; rest;) {
        char *line = string_trim(strsep(&rest, "\n"));
        if (strspn(line, digits) != length || strncmp(line, state->id, length) != 0)
            continue;
        const char *words = string_trim(line + strcspn(line, " \t"));
        snprintf(state->state, sizeof state->state, "%s", *words ? words : "in the queue");
    }
}
