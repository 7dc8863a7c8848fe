#include "harness/check/trials.h"

#include "harness/check/ranks.h"
#include "harness/machine/launcher.h"
#include "harness/util/files.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct site {
    const struct machine *machine; /* that runs for real: this host, for a simulated one */
    struct launcher launcher;
    double deadline;
};

/* What launchers and loaders print, and the mend. The first that matches is taken. */
static const char *const symptoms[][2] = {
    {"a set-up line failed", "mend that line of the machine file"},
    {"error while loading shared", "load the build's modules in setup lines"},
    {"Illegal instruction", "the build is for another CPU; run make on such a node"},
    {"not enough slots",
     "the nodes offer fewer cores than cores_per_node; lower it, or name hosts"},
    {"more processes than the ppr", "the launcher knows of too few nodes; name them in hosts"},
    {"More processors requested", "the allocation is smaller than the machine file says"},
    {"Could not resolve", "mend the names in hosts"},
    {"Permission denied", "let ssh reach the hosts without a password, and run the programs there"},
    {"Host key verification", "log in to each host once with ssh"},
    {"not found", "load its module in a setup line, or name another launcher"},
    {"PMI", "choose one of `srun --mpi=list` in launcher_options, or set launcher = mpirun"},
    {"No such file", "install the programs in a folder that all nodes see"},
    {"executable", "install the programs in a folder that all nodes see"},
};

/* The row, or -1. */
static int symptom_in(const char *messages)
{
    for (size_t i = 0; i < COUNT_OF(symptoms); i++)
        if (strstr(messages, symptoms[i][0]))
            return (int)i;
    return -1;
}

char *telling_line(const char *all)
{
    SCOPED(string_free) char *copy = string_copy(all);
    SCOPED(text_free) struct text kept = {0};
    for (char *rest = copy; rest;) {
        const char *line = strsep(&rest, "\n");
        if (!strstr(line, ": warning: "))
            text_addf(&kept, "%s\n", line);
    }
    const char *messages = text_string(&kept);
    const char *const signs[] = {"schwarzbench: ", "schwarzbench-dhat: ", "fatal", "fail", "error"};
    const int symptom = symptom_in(messages);
    const char *line = symptom < 0 ? NULL : strstr(messages, symptoms[symptom][0]);
    for (size_t i = 0; i < COUNT_OF(signs) && !line; i++)
        line = strcasestr(messages, signs[i]);
    if (!line)
        line = messages + strspn(messages, "- \n");
    while (line > messages && line[-1] != '\n')
        line--;
    return string_format("%.*s", (int)fmin((double)strcspn(line, "\n"), 300), line);
}

/* `share` is its part of the time that is left. A failure names the cause and the mend. */
static bool run(const struct site *site, const char *line, double share, struct text *output,
                struct failure *why)
{
    SCOPED(string_free) char *setup = machine_setup(site->machine);
    SCOPED(text_free) struct text errors = {0};
    const struct process process = {.output = output,
                                    .errors = &errors,
                                    .time_limit =
                                        fmax(1, share * (site->deadline - seconds_now()))};
    struct process_result result;
    if (!shell_run(setup, line, process, &result, why))
        return false;
    if (result.end == PROCESS_TIMED_OUT)
        return fail(
            why, STATUS_FAILED,
            "no end within %.0f s; look for a password prompt, a firewall or a wrong network "
            "interface with: %s",
            process.time_limit, line);
    if (result.status == 0)
        return true;
    const int symptom = symptom_in(text_string(&errors));
    SCOPED(string_free) char *cause = telling_line(text_string(&errors));
    if (string_starts_with(cause, "schwarzbench")) /* ours name their mend */
        return fail(why, STATUS_FAILED, "%s", string_trim(cause + strcspn(cause, " ")));
    return fail(why, STATUS_FAILED, "exit status %d (%s); %s%s", result.status, cause,
                symptom < 0 ? "see all it says with: " : symptoms[symptom][1],
                symptom < 0 ? line : "");
}

/* ---- Benchmarks ---- */

static int integer_of(const json_t *record, const char *field)
{
    return (int)json_integer_value(json_object_get(record, field));
}

/* A ring of 4^4 lattices suits any number of ranks, up to the longest extent. */
static struct placement ring_on(const struct machine *machine, int nodes)
{
    const int room = SHAPE_MAX_EXTENT / 4 / nodes;
    const int each = machine->ranks_per_node < room ? machine->ranks_per_node : room;
    return machine_place_on(machine, nodes * each, nodes);
}

static bool judge(const json_t *record, struct placement place, struct failure *why)
{
    if (!record)
        return fail(why, STATUS_FAILED,
                    "no record arrived; the launcher must pass the program's output on unchanged");
    if (integer_of(record, "ranks") != place.ranks)
        return fail(why, STATUS_FAILED,
                    "%d ranks were asked for, but the program saw %d; use the launcher of the MPI "
                    "library that it was built with, and under srun the right --mpi",
                    place.ranks, integer_of(record, "ranks"));
    if (place.nodes > 1 && integer_of(record, "nodes") != place.nodes)
        return fail(why, STATUS_FAILED,
                    "all ranks ran on one node; name the nodes in hosts, and give a template "
                    "{hosts} and {ranks_per_node}");
    if (!json_is_true(json_object_get(record, "valid")))
        return fail(why, STATUS_FAILED, "Dhat gave a wrong result; run `make test` on such a node");
    return true;
}

/* The record, or NULL after a failure. */
static json_t *try_line(const struct site *site, const char *line, struct placement place,
                        struct failure *why)
{
    SCOPED(text_free) struct text output = {0};
    const bool has_run = run(site, line, 0.45, &output, why);
    SCOPED(json_release) json_t *record = first_record(text_string(&output));
    return (has_run || record) && judge(record, place, why) && has_run ? json_incref(record) : NULL;
}

/* The grid is left to the program: ranks that each start alone must still print a record. */
static json_t *try_launcher(const struct site *site, int nodes, const char *subject,
                            struct findings *findings)
{
    const struct placement place = ring_on(site->machine, nodes);
    SCOPED(string_free) char *path = program_path(KERNEL_DHAT);
    SCOPED(text_free) struct text program = {0};
    text_add_shell_word(&program, path);
    text_addf(&program,
              " --lattice %dx4^3 --gauge random --samples 3 --sample-time 0.01 --bind %s --json",
              4 * place.ranks, setting_text(&site->machine->setting[MACHINE_BINDING]));
    SCOPED(string_free) char *line = launcher_line(&site->launcher, place, text_string(&program));
    struct failure why;
    json_t *record = try_line(site, line, place, &why);
    const char *library = json_string_value(json_object_get(record, "mpi"));
    if (!record)
        finding(findings, GRADE_FAILED, subject, "%s", why.message);
    else if (nodes > 1)
        finding(findings, GRADE_OK, subject, "%d ranks on two nodes exchange their halos correctly",
                place.ranks);
    else
        finding(findings, GRADE_OK, subject, "%s starts %d rank%s of %s",
                *site->launcher.command ? site->launcher.command : "the template", place.ranks,
                plural(place.ranks), library ? library : "MPI");
    return record;
}

static void try_simulator(const struct site *site, const struct trials *trials,
                          struct findings *findings)
{
    const struct machine *machine = trials->machine;
    const struct placement place =
        machine_place(machine, machine->nodes > 1 ? machine->ranks_per_node + 1 : 1);
    SCOPED(string_free) char *harness = harness_path();
    SCOPED(text_free) struct text line = {0};
    text_add_shell_word(&line, harness);
    text_addf(&line, " simulate dhat %s --ranks %d -- --lattice %dx4^3 --gauge random --json",
              trials->machine_options, place.ranks, 4 * place.ranks);
    struct failure why;
    SCOPED(json_release) json_t *record = try_line(site, text_string(&line), place, &why);
    if (record)
        finding(findings, GRADE_OK, "simulator", "SimGrid runs %d rank%s on %d node%s", place.ranks,
                plural(place.ranks), place.nodes, plural(place.nodes));
    else
        finding(findings, GRADE_FAILED, "simulator", "%s", why.message);
}

/* ---- Folders ---- */

/* A network file system may take a moment to show a new folder. */
static const char visit[] =
    "for d; do [ -d \"$d\" ] || sleep 2; "
    "if [ -d \"$d\" ] && touch \"$d/$$\" && rm -f \"$d/$$\"; then echo seen; "
    "else echo \"unseen $(uname -n) cannot write to ${d%/*}\"; fi; done";

/* `has_run` tells a folder's fault from the launcher's. */
static bool visit_folders(const struct site *site, const struct strings *tokens, int nodes,
                          bool *has_run, struct failure *why)
{
    SCOPED(text_free) struct text program = {0}, output = {0};
    text_add(&program, "sh -c");
    text_add_shell_word(&program, visit);
    text_add(&program, " sh");
    for (size_t i = 0; i < tokens->count; i++)
        text_add_shell_word(&program, tokens->item[i]);
    const struct placement place = machine_place_on(site->machine, nodes, nodes);
    SCOPED(string_free) char *line = launcher_line(&site->launcher, place, text_string(&program));
    *has_run = run(site, line, 0.9, &output, why);
    if (!*has_run)
        return false;
    const char *unseen = strstr(text_string(&output), "unseen ");
    const char *what = unseen ? unseen + strlen("unseen ") : "";
    if (unseen)
        return fail(why, STATUS_FAILED,
                    "%.*s; put --out and the key ensembles on a file system that all nodes share",
                    (int)strcspn(what, "\n"), what);
    size_t seen = 0;
    for (const char *at = text_string(&output); (at = strstr(at, "seen")); at++)
        seen++;
    return seen >= (size_t)nodes * tokens->count ||
           fail(why, STATUS_FAILED, "not every node answered; see why with: %s", line);
}

/* With `nodes` 0, only this host is tried. */
static void try_folders(const struct site *site, const struct strings *folders, int nodes,
                        struct findings *findings)
{
    SCOPED(strings_free) struct strings tokens = {0};
    struct failure why;
    bool is_shared = true, has_run = true;
    for (size_t i = 0; i < folders->count && is_shared; i++) {
        SCOPED(string_free) char *token = path_join(folders->item[i], ".schwarzbench-XXXXXX");
        if (mkdtemp(token))
            strings_add(&tokens, token);
        else
            is_shared = fail(&why, STATUS_FAILED,
                             "cannot write to %s: %s; choose another --out, or key ensembles",
                             folders->item[i], strerror(errno));
    }
    is_shared = is_shared && (nodes == 0 || visit_folders(site, &tokens, nodes, &has_run, &why));
    for (size_t i = 0; i < tokens.count; i++)
        rmdir(tokens.item[i]);
    SCOPED(string_free) char *names = strings_join(folders, " and ");
    if (!is_shared && (has_run || findings->count[GRADE_FAILED] == 0))
        finding(findings, GRADE_FAILED, "shared folder", "%s", why.message);
    else if (nodes == 0 || !has_run)
        finding(findings, GRADE_SKIPPED, "shared folder",
                "this host writes to %s; the nodes need a launcher that works", names);
    else
        finding(findings, GRADE_OK, "shared folder", "%s to %s",
                nodes > 1 ? "both nodes write" : "the node writes", names);
}

/* ---- All of them ---- */

void trials_run(const struct trials *trials, struct findings *findings)
{
    const struct machine *machine = trials->machine;
    SCOPED(machine_free) struct machine host = {0};
    struct site site = {machine->is_simulated ? &host : machine,
                        .deadline = seconds_now() + trials->seconds};
    struct program dhat;
    struct failure why;
    if ((machine->is_simulated && !machine_load(NULL, &(struct ini){0}, &host, &why)) ||
        !program_inspect(KERNEL_DHAT, &dhat, &why)) {
        finding(findings, GRADE_FAILED, "programs", "%s", why.message);
        trials_skip(findings, "there is nothing to launch");
        return;
    }
    site.launcher = launcher_find(site.machine, dhat.library);
    SCOPED(json_release) json_t *one = try_launcher(&site, 1, "launcher", findings), *two = NULL;
    const bool has_two = one && site.machine->nodes > 1;
    if (machine->is_simulated)
        try_simulator(&site, trials, findings);
    else if (has_two)
        two = try_launcher(&site, 2, "two nodes", findings);
    else
        finding(findings, GRADE_SKIPPED, "two nodes",
                machine->nodes > 1 ? "mend the launcher first" : "the machine has one");
    try_folders(&site, trials->folders, has_two ? 2 : one != NULL, findings);
    if (machine->is_simulated) {
        finding(findings, GRADE_SKIPPED, "binding", "simulated ranks are not bound");
        check_vector_path(findings, one);
        finding(findings, GRADE_SKIPPED, "counters", "a simulated run has none");
        return;
    }
    check_binding(findings, two ? two : one);
    check_vector_path(findings, two ? two : one);
    check_counters(findings, two ? two : one);
}

void trials_skip(struct findings *findings, const char *reason)
{
    const char *const subjects[] = {"launcher", "two nodes",   "shared folder",
                                    "binding",  "vector path", "counters"};
    for (size_t i = 0; i < COUNT_OF(subjects); i++)
        finding(findings, GRADE_SKIPPED, subjects[i], "%s", reason);
}
