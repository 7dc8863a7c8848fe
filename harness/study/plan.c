#include "harness/study/plan.h"

#include "common/number.h"
#include "harness/machine/programs.h"
#include "harness/util/files.h"

#include <math.h>
#include <stdlib.h>

/* Later versions may add fields without changing this. */
enum { PLAN_VERSION = 1 };

struct point *plan_add_point(struct plan *plan)
{
    plan->point = array_grow(plan->point, plan->count, sizeof *plan->point);
    return &plan->point[plan->count++];
}

void plan_skip(struct plan *plan, const char *reason, int points, double memory)
{
    for (size_t i = plan->skipped_count; i-- > 0;)
        if (strcmp(plan->skipped[i].reason, reason) == 0) {
            plan->skipped[i].points += points;
            plan->skipped[i].memory = fmax(plan->skipped[i].memory, memory);
            return;
        }
    plan->skipped = array_grow(plan->skipped, plan->skipped_count, sizeof *plan->skipped);
    plan->skipped[plan->skipped_count++] = (struct skipped){string_copy(reason), points, memory};
}

void plan_note(struct plan *plan, const char *note)
{
    if (!strings_contain(&plan->notes, note))
        strings_add(&plan->notes, note);
}

int plan_list_skipped(const struct plan *plan, const char *indent, struct text *lines)
{
    int total = 0;
    for (size_t i = 0; i < plan->skipped_count; i++) {
        const struct skipped *group = &plan->skipped[i];
        text_addf(lines, "%s%s (%d point%s", indent, group->reason, group->points,
                  plural(group->points));
        if (group->memory > 0)
            text_addf(lines, ", up to %s of memory", number_format_bytes(group->memory).text);
        text_add(lines, ")\n");
        total += group->points;
    }
    return total;
}

void plan_describe_nodes(json_t *fields, int ranks, int nodes)
{
    const json_int_t cores = nodes * json_integer_value(json_object_get(fields, "cores_per_node"));
    json_object_set_new(fields, "nodes", json_integer(nodes));
    json_object_set_new(fields, "ranks_per_node", json_integer((ranks + nodes - 1) / nodes));
    json_object_set_new(fields, "idle_cores", json_integer(cores > ranks ? cores - ranks : 0));
}

static json_t *point_to_json(const struct point *p)
{
    return json_pack("{ss ss ss ss ss* ss* ss si si sf sf sf sb sO si si si}", "name", p->name,
                     "title", p->title, "job", p->job, "command", p->command, "gauge", p->gauge,
                     "ensemble", p->ensemble, "kernel", kernel_name(p->kernel), "ranks", p->ranks,
                     "records", p->records, "memory", p->memory, "cost", p->cost, "time_limit",
                     p->time_limit, "tune", p->is_tuning, "fields", p->fields, "nodes", p->nodes,
                     "ranks_per_node", p->ranks_per_node, "host", p->host);
}

bool plan_write(const struct plan *plan, const char *folder, struct failure *why)
{
    json_t *points = json_array(), *skipped = json_array();
    int errors = 0;
    for (size_t i = 0; i < plan->count; i++)
        errors |= json_array_append_new(points, point_to_json(&plan->point[i]));
    for (size_t i = 0; i < plan->skipped_count; i++)
        json_array_append_new(skipped, json_pack("{ss si}", "reason", plan->skipped[i].reason,
                                                 "points", plan->skipped[i].points));
    SCOPED(json_release)
    json_t *all =
        json_pack("{si ss ss ss so so}", "version", PLAN_VERSION, "study", plan->study, "machine",
                  plan->machine, "command", plan->command, "points", points, "skipped", skipped);
    SCOPED(string_free) char *text = all && !errors ? json_dumps(all, JSON_INDENT(1)) : NULL;
    if (!text)
        return fail(why, STATUS_USAGE, "a name or path of this study is not UTF-8; rename it");
    SCOPED(string_free) char *path = path_join(folder, PLAN_FILE);
    return file_write_string(path, text, why);
}

struct point point_copy(const struct point *point)
{
    struct point copy = *point;
    char **strings[] = {&copy.name,    &copy.title, &copy.job,
                        &copy.command, &copy.gauge, &copy.ensemble};
    for (size_t i = 0; i < COUNT_OF(strings); i++)
        *strings[i] = *strings[i] ? string_copy(*strings[i]) : NULL;
    copy.fields = json_copy(point->fields);
    return copy;
}

static bool add_point_from_json(struct plan *plan, json_t *value)
{
    struct point p = {0}; /* it borrows from `value` */
    const char *kernel;
    int tune = 0;
    if (json_unpack(value, "{ss ss ss ss s?s s?s ss si si sF sF sF sb so s?i s?i s?i}", "name",
                    &p.name, "title", &p.title, "job", &p.job, "command", &p.command, "gauge",
                    &p.gauge, "ensemble", &p.ensemble, "kernel", &kernel, "ranks", &p.ranks,
                    "records", &p.records, "memory", &p.memory, "cost", &p.cost, "time_limit",
                    &p.time_limit, "tune", &tune, "fields", &p.fields, "nodes", &p.nodes,
                    "ranks_per_node", &p.ranks_per_node, "host", &p.host) != 0 ||
        !kernel_find(kernel, &p.kernel) || !strchr(p.name, '.') || p.host < 0)
        return false;
    p.is_tuning = tune;
    *plan_add_point(plan) = point_copy(&p);
    return true;
}

static bool plan_from_json(struct plan *plan, json_t *all)
{
    const char *study, *machine, *command, *reason;
    json_t *points, *skipped;
    int version = 0, count = 0;
    if (json_unpack(all, "{si ss ss ss so so}", "version", &version, "study", &study, "machine",
                    &machine, "command", &command, "points", &points, "skipped", &skipped) != 0 ||
        version > PLAN_VERSION)
        return false;
    plan->study = string_copy(study);
    plan->machine = string_copy(machine);
    plan->command = string_copy(command);
    for (size_t i = 0; i < json_array_size(points); i++)
        if (!add_point_from_json(plan, json_array_get(points, i)))
            return false;
    for (size_t i = 0; i < json_array_size(skipped); i++) {
        if (json_unpack(json_array_get(skipped, i), "{ss si}", "reason", &reason, "points", &count))
            return false;
        plan_skip(plan, reason, count, 0);
    }
    return true;
}

bool plan_read(const char *folder, struct plan *plan, struct failure *why)
{
    SCOPED(string_free) char *path = path_join(folder, PLAN_FILE);
    if (!is_file(path))
        return fail(why, STATUS_USAGE,
                    "no study was started in %s (there is no plan.json); name the folder that "
                    "`schwarzbench run` printed, such as results/MACHINE/STUDY",
                    folder);
    SCOPED(json_release) json_t *all = json_load_file(path, 0, NULL);
    if (!all || !plan_from_json(plan, all))
        return fail(why, STATUS_USAGE,
                    "%s is damaged or from a later version; running the study again writes it "
                    "anew and keeps the results",
                    path);
    return true;
}

void plan_free(struct plan *plan)
{
    for (size_t i = 0; i < plan->count; i++) {
        struct point *p = &plan->point[i];
        char *strings[] = {p->name, p->title, p->job, p->command, p->gauge, p->ensemble};
        for (size_t k = 0; k < COUNT_OF(strings); k++)
            free(strings[k]);
        json_decref(p->fields);
    }
    for (size_t i = 0; i < plan->skipped_count; i++)
        free(plan->skipped[i].reason);
    strings_free(&plan->notes);
    free(plan->point);
    free(plan->skipped);
    free(plan->study);
    free(plan->machine);
    free(plan->command);
}
