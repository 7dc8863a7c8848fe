#include "harness/check/ranks.h"

#include "harness/util/text.h"

#include <stdlib.h>
#include <string.h>

static const char unseen[] = "no benchmark ran; mend the lines above first";

static const char *text_of(const json_t *object, const char *field)
{
    const char *text = json_string_value(json_object_get(object, field));
    return text ? text : "";
}

/* A core's hardware threads are at most eight; a rank that may use more was not bound. */
static bool is_one_core(const char *cpus)
{
    long count = 0;
    for (char *at = (char *)cpus; *at; at += strcspn(at, ","), at += *at == ',') {
        const long first = strtol(at, &at, 10);
        count += *at == '-' ? strtol(at + 1, &at, 10) - first + 1 : 1;
    }
    return count >= 1 && count <= 8;
}

/* The first rank that has no CPUs of its own, or NULL. */
static const json_t *first_unbound(const json_t *binding)
{
    for (size_t i = 0; i < json_array_size(binding); i++) {
        const json_t *rank = json_array_get(binding, i);
        if (!is_one_core(text_of(rank, "cpus")) ||
            (i > 0 && json_equal(rank, json_array_get(binding, i - 1))))
            return rank;
    }
    return NULL;
}

void check_binding(struct findings *findings, const json_t *record)
{
    const char *subject = "binding", *bind = text_of(record, "bind");
    const json_t *binding = json_object_get(record, "binding"), *unbound = first_unbound(binding);
    if (!record)
        finding(findings, GRADE_SKIPPED, subject, unseen);
    else if (strcmp(text_of(record, "mode"), "oversubscribed") == 0)
        finding(findings, GRADE_FAILED, subject,
                "ranks share cores, so no timing would count; give cores_per_node in cores, not "
                "threads, ask for whole cores, and turn the launcher's own binding off");
    else if (strcmp(bind, "none") == 0)
        finding(
            findings, GRADE_WARNING, subject,
            "the programs do not bind their ranks; unless the launcher does, set binding = packed");
    else if (unbound)
        finding(findings, GRADE_FAILED, subject,
                "a rank on %s stays on the CPUs %s, not on a core of its own; let jobs set their "
                "affinity, or have the launcher bind them and set binding = none",
                text_of(unbound, "host"), text_of(unbound, "cpus"));
    else if (json_is_false(json_object_get(record, "bound_early")))
        finding(findings, GRADE_WARNING, subject,
                "ranks reach their cores only after MPI_Init, so MPI's buffers may lie far from "
                "them; use mpirun or srun, with the launcher's own binding off");
    else
        finding(findings, GRADE_OK, subject, "%s: each rank has a core of its own", bind);
}

void check_vector_path(struct findings *findings, const json_t *record)
{
    const char *subject = "vector path", *offered = text_of(record, "isa_offered");
    if (!record)
        finding(findings, GRADE_SKIPPED, subject, unseen);
    else if (*offered)
        finding(
            findings, GRADE_FAILED, subject,
            "the build takes %s, but the CPU offers %s; run make on such a node, or make ISA=%s",
            text_of(record, "isa"), offered, offered);
    else
        finding(findings, GRADE_OK, subject, "%s, the widest that the CPU offers",
                text_of(record, "isa"));
}

static const char *counter_mend(const char *reason)
{
    if (strstr(reason, "paranoid") || strcasestr(reason, "permission"))
        return "ask for kernel.perf_event_paranoid of 2 or less";
    if (strstr(reason, "without PAPI"))
        return "load its module before the build";
    if (strstr(reason, "PMU"))
        return "use a newer PAPI, or give a virtual machine the CPU's counters";
    return "see papi_avail, and name others with the study key events";
}

void check_counters(struct findings *findings, const json_t *record)
{
    const char *subject = "counters", *event = NULL, *missing = NULL;
    json_t *counters = json_object_get(record, "counters"), *count = NULL;
    int asked = 0, counted = 0;
    json_object_foreach(counters, event, count)
    {
        if (string_starts_with(event, "sde:")) /* the programs' own counts */
            continue;
        asked++;
        counted += json_is_number(count);
        missing = missing || json_is_number(count) ? missing : event;
    }
    const char *reason =
        missing ? text_of(json_object_get(record, "counter_reasons"), missing) : "";
    const bool has_energy = json_is_number(json_object_get(record, "joules"));
    const char *energy = has_energy ? "and energy" : "but no energy";
    if (!record)
        finding(findings, GRADE_SKIPPED, subject, unseen);
    else if (counted == 0)
        finding(findings, GRADE_WARNING, subject, "no hardware event is counted (%s); %s",
                *reason ? reason : "none was tried", counter_mend(reason));
    else if (missing)
        finding(findings, GRADE_WARNING, subject, "%d of %d events are counted, not %s (%s); %s",
                counted, asked, missing, reason, counter_mend(reason));
    else
        finding(findings, GRADE_OK, subject, "%d hardware events are counted, %s", counted, energy);
}
