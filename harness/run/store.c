#include "harness/run/store.h"

#include "harness/machine/programs.h"
#include "harness/util/files.h"
#include "harness/util/lock.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#define MERGED_FILE "records.jsonl" /* of scripts/curate */

static const struct {
    const char *folder, *suffix;
} kinds[] = {
    [FILE_RECORDS] = {"records", ".jsonl"},   [FILE_LOG] = {"logs", ".log"},
    [FILE_RUNNING] = {"state", ".running"},   [FILE_FAILED] = {"state", ".failed"},
    [FILE_STALE] = {"stale", ".jsonl.stale"}, [FILE_STALE_FAILED] = {"stale", ".failed.stale"},
};

char *store_path(const char *folder, enum point_file kind, const char *point)
{
    return string_format("%s/%s/%s%s", folder, kinds[kind].folder, point, kinds[kind].suffix);
}

char *store_lock_path(const char *folder, const char *name)
{
    return string_format("%s/state/%s.lock", folder, name);
}

bool store_create(const char *folder, struct failure *why)
{
    for (enum point_file kind = FILE_RECORDS; kind < FILE_STALE; kind++) {
        SCOPED(string_free) char *path = path_join(folder, kinds[kind].folder);
        if (!folder_make(path, why))
            return false;
    }
    return true;
}

static bool holds_records(const char *folder)
{
    SCOPED(strings_free) struct strings files = {0};
    struct failure ignored;
    folder_list(folder, &files, &ignored);
    for (size_t i = 0; i < files.count; i++)
        if (string_ends_with(files.item[i], kinds[FILE_RECORDS].suffix))
            return true;
    return false;
}

bool store_is_archive(const char *folder)
{
    SCOPED(string_free) char *plan = path_join(folder, PLAN_FILE);
    SCOPED(string_free) char *records = path_join(folder, kinds[FILE_RECORDS].folder);
    return !is_file(plan) && (holds_records(folder) || holds_records(records));
}

json_t *store_records(const char *folder, const struct point *point)
{
    SCOPED(string_free) char *path = store_path(folder, FILE_RECORDS, point->name);
    SCOPED(text_free) struct text content = {0};
    struct failure ignored;
    json_t *records = json_array();
    if (!file_read(path, &content, &ignored))
        return records;
    for (char *rest = content.data; rest;) {
        json_t *record = json_loads(strsep(&rest, "\n"), 0, NULL);
        if (record)
            json_array_append_new(records, record);
    }
    return records;
}

enum point_state store_state(const char *folder, const struct point *point)
{
    SCOPED(string_free) char *running = store_path(folder, FILE_RUNNING, point->name);
    SCOPED(string_free) char *failed = store_path(folder, FILE_FAILED, point->name);
    if (lock_is_taken(running))
        return POINT_RUNNING;
    if (is_file(failed))
        return POINT_FAILED;
    SCOPED(json_release) json_t *records = store_records(folder, point);
    for (size_t i = 0; i < json_array_size(records); i++)
        if (!json_is_true(json_object_get(json_array_get(records, i), "valid")))
            return POINT_FAILED;
    return json_array_size(records) == (size_t)point->records ? POINT_DONE : POINT_PENDING;
}

bool *store_unfinished(const char *folder, const struct plan *plan)
{
    bool *unfinished = allocate(plan->count, sizeof *unfinished);
    SCOPED(strings_free) struct strings needed = {0};
    /* Backwards: an ensemble stands before its users. */
    for (size_t i = plan->count; i-- > 0;) {
        const struct point *point = &plan->point[i];
        unfinished[i] =
            store_state(folder, point) != POINT_DONE || strings_contain(&needed, point->name);
        if (unfinished[i] && point->ensemble && !strings_contain(&needed, point->ensemble) &&
            !is_file(point->gauge))
            strings_add(&needed, point->ensemble);
    }
    return unfinished;
}

static bool move(const char *from, const char *to, struct failure *why)
{
    SCOPED(string_free) char *folder = path_parent(to);
    if (!folder_make(folder, why))
        return false;
    if (rename(from, to) != 0)
        return fail(why, STATUS_FAILED, "cannot move %s to %s: %s", from, to, strerror(errno));
    return true;
}

/* The length of LABEL.PARAMETERS in a point's name. */
static size_t length_without_build(const char *name)
{
    const char *dot = strrchr(name, '.');
    return dot ? (size_t)(dot - name) : strlen(name);
}

/* The report would count a merged run together with this one. Records taken by hand stay. */
static bool set_aside_merged(const char *folder, struct failure *why)
{
    SCOPED(string_free) char *from = path_join(folder, MERGED_FILE);
    SCOPED(json_release) json_t *first = json_load_file(from, JSON_DISABLE_EOF_CHECK, NULL);
    if (!json_object_get(first, "point"))
        return true;
    SCOPED(string_free) char *to = store_path(folder, FILE_STALE, "records");
    if (is_file(to))
        return fail(why, STATUS_USAGE, "%s holds an earlier run; move it, or give another --out",
                    from);
    printf("Set aside as %s, and left out of the report: an earlier run.\n", to);
    return move(from, to, why);
}

static bool set_aside(const char *folder, const struct plan *plan, struct failure *why)
{
    SCOPED(json_release) json_t *current = json_object();
    for (size_t i = 0; i < plan->count; i++) {
        SCOPED(string_free) char *name = string_copy(plan->point[i].name);
        name[length_without_build(name)] = '\0';
        json_object_set_new(current, name, json_string(plan->point[i].name));
    }
    SCOPED(string_free) char *records = path_join(folder, kinds[FILE_RECORDS].folder);
    SCOPED(strings_free) struct strings files = {0};
    if (!folder_list(records, &files, why))
        return false;

    int other_build = 0, other_parameters = 0;
    for (size_t i = 0; i < files.count; i++) {
        if (!string_ends_with(files.item[i], kinds[FILE_RECORDS].suffix))
            continue;
        SCOPED(string_free) char *name = path_stem(files.item[i]);
        SCOPED(string_free)
        char *key = string_format("%.*s", (int)length_without_build(name), name);
        const char *planned = json_string_value(json_object_get(current, key));
        if (planned && strcmp(planned, name) == 0)
            continue;
        SCOPED(string_free) char *from = store_path(folder, FILE_RECORDS, name);
        SCOPED(string_free) char *to = store_path(folder, FILE_STALE, name);
        if (!move(from, to, why))
            return false;
        other_build += planned != NULL;
        other_parameters += planned == NULL;
    }
    if (other_build + other_parameters > 0)
        printf("Set aside in %s/stale, and left out of the report:\n", folder);
    if (other_build)
        printf("  %d earlier result%s from a different build\n", other_build, plural(other_build));
    if (other_parameters)
        printf("  %d earlier result%s with different parameters\n", other_parameters,
               plural(other_parameters));
    if (other_build + other_parameters > 0)
        printf(
            "They return when they match again. To compare two runs, give each its own --out.\n");
    return true;
}

static bool take_back(const char *folder, const struct plan *plan, struct failure *why)
{
    int count = 0;
    for (size_t i = 0; i < plan->count; i++) {
        SCOPED(string_free) char *from = store_path(folder, FILE_STALE, plan->point[i].name);
        SCOPED(string_free) char *to = store_path(folder, FILE_RECORDS, plan->point[i].name);
        SCOPED(string_free) char *running = store_path(folder, FILE_RUNNING, plan->point[i].name);
        unlink(running); /* left by a harness that was killed */
        if (!is_file(from) || is_file(to))
            continue;
        if (!move(from, to, why))
            return false;
        count++;
    }
    if (count)
        printf("Took back %d result%s from %s/stale: parameters and build match again.\n", count,
               plural(count), folder);
    return true;
}

static bool move_if_present(const char *folder, const char *point, enum point_file old_kind,
                            enum point_file new_kind, struct failure *why)
{
    SCOPED(string_free) char *from = store_path(folder, old_kind, point);
    SCOPED(string_free) char *to = store_path(folder, new_kind, point);
    return !is_file(from) || move(from, to, why);
}

/* The report lists every failure in state/, so only the plan's may stay there. */
static bool reconcile_failures(const char *folder, const struct plan *plan, struct failure *why)
{
    SCOPED(json_release) json_t *planned = json_object();
    for (size_t i = 0; i < plan->count; i++) {
        json_object_set_new(planned, plan->point[i].name, json_true());
        if (!move_if_present(folder, plan->point[i].name, FILE_STALE_FAILED, FILE_FAILED, why))
            return false;
    }
    SCOPED(string_free) char *state = path_join(folder, kinds[FILE_FAILED].folder);
    SCOPED(strings_free) struct strings files = {0};
    if (!folder_list(state, &files, why))
        return false;
    for (size_t i = 0; i < files.count; i++) {
        SCOPED(string_free) char *name = path_stem(files.item[i]);
        if (!json_object_get(planned, name) &&
            !move_if_present(folder, name, FILE_FAILED, FILE_STALE_FAILED, why))
            return false;
    }
    return true;
}

bool store_reconcile(const char *folder, const struct plan *plan, struct failure *why)
{
    return set_aside_merged(folder, why) && set_aside(folder, plan, why) &&
           take_back(folder, plan, why) && reconcile_failures(folder, plan, why);
}
