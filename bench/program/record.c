#include "bench/program/record.h"

#include "bench/placement/placement.h"
#include "bench/placement/simulation.h"
#include "bench/program/build.h"
#include "bench/program/system.h"
#include "kernels/isa.h"

#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static json_t *real_or_null(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

void record_set_real(json_t *record, const char *field, double value)
{
    json_object_set_new(record, field, real_or_null(value));
}

void record_set_reals(json_t *record, const char *field, const double *values, int count)
{
    json_t *const array = json_array();
    for (int i = 0; i < count; i++)
        json_array_append_new(array, real_or_null(values[i]));
    json_object_set_new(record, field, array);
}

void record_set_integer(json_t *record, const char *field, int64_t value)
{
    json_object_set_new(record, field, json_integer(value));
}

void record_set_flag(json_t *record, const char *field, bool value)
{
    json_object_set_new(record, field, json_boolean(value));
}

void record_set_text(json_t *record, const char *field, const char *value)
{
    if (json_object_set_new(record, field, json_string(value)) == 0)
        return;
    char *const ascii = strdup(value);
    for (char *c = ascii; c && *c; c++)
        if ((unsigned char)*c > 127)
            *c = '?';
    json_object_set_new(record, field, json_string(ascii));
    free(ascii);
}

json_t *record_new(const struct session *session, enum kernel kernel, bool valid)
{
    json_t *const record = json_object();
    record_set_integer(record, "schema", SCHEMA_VERSION);
    record_set_text(record, "kernel", kernel_name(kernel));
    record_set_text(record, "mode", schema_mode_name(session->placement->mode));
    record_set_flag(record, "valid", valid);
    if (session->geometry.ranks > 0) {
        json_object_set_new(record, "lattice", schema_shape_to_json(session->layout.lattice));
        json_object_set_new(record, "grid", schema_shape_to_json(session->layout.grid));
        json_object_set_new(record, "block", schema_shape_to_json(session->layout.block));
    }
    record_set_integer(record, "ranks", session->ranks);
    record_set_text(record, "isa", kernels_isa());
    if (build_wider_isa())
        record_set_text(record, "isa_offered", build_wider_isa());
    return record;
}

static void add_build(json_t *record)
{
    record_set_text(record, "version", this_build.version);
    record_set_text(record, "commit", this_build.commit);
    record_set_text(record, "build_id", this_build.id);
    record_set_text(record, "compiler", this_build.compiler);
    record_set_text(record, "flags", this_build.flags);

    /* The name and the number come first; some libraries go on for pages. */
    char library[MPI_MAX_LIBRARY_VERSION_STRING] = "";
    MPI_Get_library_version(library, &(int){0});
    library[strcspn(library, ",\n")] = '\0';
    for (char *tab = strchr(library, '\t'); tab; tab = strchr(tab, '\t'))
        *tab = ' ';
    record_set_text(record, "mpi", library);
}

static void add_machine(json_t *record, const struct placement *p)
{
    const struct topology *node = &p->topology;
    record_set_text(record, "host", p->whereabouts[0].host);
    record_set_integer(record, "nodes", p->nodes);
    record_set_text(record, "cpu", node->cpu);
    record_set_integer(record, "cores", node->cores);
    if (shape_volume(p->tile) > 0)
        json_object_set_new(record, "node_grid", schema_shape_to_json(p->tile));
}

static void add_memory_hierarchy(json_t *record, const struct topology *node)
{
    record_set_integer(record, "numa_nodes", node->numa_nodes);
    json_t *const caches = json_array();
    for (const struct cache *c = node->caches; c < node->caches + node->cache_levels; c++)
        json_array_append_new(caches, json_pack("{si sI si}", "level", c->level, "bytes",
                                                (json_int_t)c->bytes, "cores", c->cores));
    json_object_set_new(record, "caches", caches);
}

static void add_binding(json_t *record, const struct placement *p, int ranks)
{
    record_set_text(record, "bind", binding_names[p->binding]);
    if (p->binding != BIND_NONE)
        record_set_flag(record, "bound_early", p->bound_early);
    json_t *const binding = json_array();
    for (int r = 0; r < ranks; r++) {
        json_t *const entry = json_object();
        record_set_text(entry, "host", p->whereabouts[r].host);
        record_set_text(entry, "cpus", p->whereabouts[r].cpus.text);
        json_array_append_new(binding, entry);
    }
    json_object_set_new(record, "binding", binding);
}

static void set_text_or_null(json_t *record, const char *field, system_text value)
{
    if (value.text[0] == '\0')
        json_object_set_new(record, field, json_null());
    else
        record_set_text(record, field, value.text);
}

static void add_system(json_t *record)
{
    const struct system system = system_describe("", sched_getcpu());
    set_text_or_null(record, "os_kernel", system.kernel);
    set_text_or_null(record, "governor", system.governor);
    set_text_or_null(record, "smt", system.smt);
    set_text_or_null(record, "huge_pages", system.huge_pages);
    record_set_flag(record, "virtual", system.is_virtual);
    if (system.job_id)
        record_set_text(record, "job_id", system.job_id);
    if (system.modules)
        record_set_text(record, "modules", system.modules);
}

static void add_date(json_t *record)
{
    const time_t now = time(NULL);
    struct tm utc;
    char date[32] = "";
    if (gmtime_r(&now, &utc))
        strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%SZ", &utc);
    record_set_text(record, "date", date);
}

void record_add_origin(const struct session *session, json_t *record)
{
    if (session->rank != 0)
        return;
    add_build(record);
    add_machine(record, session->placement);
    if (simulation_is_running()) {
        simulation_add_fields(record);
    } else {
        add_memory_hierarchy(record, &session->placement->topology);
        add_binding(record, session->placement, session->ranks);
        add_system(record);
    }
    add_date(record);
}

static bool print_line(const json_t *record, struct failure *why)
{
    if (!schema_validate(record, why))
        return fail(why, STATUS_FAILED, "the record is faulty: %s", why->message);

    /* With 15 digits, a kappa of 0.1566 is printed as it was typed. */
    char *const line = json_dumps(record, JSON_COMPACT | JSON_REAL_PRECISION(15));
    if (!line)
        return fail(why, STATUS_FAILED, "out of memory for the record");
    puts(line);
    free(line);
    return true;
}

bool record_print(const struct session *session, const json_t *record, struct failure *why)
{
    const bool printed = session->rank != 0 || !session->json || print_line(record, why);
    return ranks_agree(session->comm, printed, why) && session_flush(session, why);
}

bool record_finish(const struct session *session, json_t *record, struct failure *why)
{
    record_add_origin(session, record);
    const bool printed = record_print(session, record, why);
    json_decref(record);
    return printed;
}
