#include "bench/ensemble/account.h"

#include "bench/program/record.h"
#include "bench/timing/timing.h"

#include <inttypes.h>

void account_heading(const struct folder *f)
{
    const struct session *s = f->session;
    if (s->json)
        return;
    session_print(s, "Ensemble %s\non the process grid %s\n\n", recipe_format(f->recipe).text,
                  shape_format_long(s->layout.grid).text);
    session_print(s, "%9s  %9s  %9s  %9s  %s\n", "updates", "plaquette", "s/update", "us/site",
                  "file");
}

static void print_row(const struct folder *f, int index, const json_t *record)
{
    if (f->session->json)
        return;
    char timing[64] = "    present already";
    if (!json_is_true(json_object_get(record, "reused")))
        snprintf(timing, sizeof timing, "%9.3g  %9.3g",
                 json_number_value(json_object_get(record, "seconds")),
                 json_number_value(json_object_get(record, "us_per_site")));
    session_print(f->session, "%9" PRId64 "  %9.6f  %20s  %s\n", recipe_updates(f->recipe, index),
                  json_number_value(json_object_get(record, "plaquette")), timing,
                  folder_file(f, index).text);
}

static json_t *describe(const struct folder *f, int index, double plaquette, bool valid)
{
    json_t *record = record_new(f->session, KERNEL_GAUGE, valid);
    json_t *recipe = recipe_describe(f->recipe, index);
    json_object_update(record, recipe);
    json_decref(recipe);
    if (valid)
        record_set_text(record, "file", folder_file(f, index).text);
    record_set_real(record, "plaquette", plaquette);
    return record;
}

static void add_timing(json_t *record, struct chain *c)
{
    const struct summary seconds = timing_summarise(c->seconds, c->updates);
    record_set_real(record, "seconds", seconds.median);
    record_set_real(record, "us_per_site", 1e6 * seconds.median / (double)c->geometry->volume);
    record_set_integer(record, "samples", c->updates);
    record_set_real(record, "seconds_min", seconds.least);
    record_set_real(record, "seconds_max", seconds.most);
    record_set_real(record, "spread", seconds.spread);
    record_set_real(record, "comm_share", c->comm_share);
}

bool account_new(const struct folder *f, int index, struct chain *c, bool valid,
                 struct failure *why)
{
    json_t *record = describe(f, index, c->plaquette, valid);
    record_set_flag(record, "reused", false);
    record_set_integer(record, "precision", 32);
    record_set_integer(record, "lanes", heatbath_lanes_used(c->heatbath));
    record_set_real(record, "deviation", c->deviation);
    add_timing(record, c);
    record_set_reals(record, "plaquette_history", c->plaquettes, c->updates);
    record_add_origin(f->session, record);
    if (valid && f->session->rank == 0) {
        folder_keep_record(f, index, record);
        print_row(f, index, record);
    }
    const bool ok = record_print(f->session, record, why);
    json_decref(record);
    return ok;
}

bool account_repeat(const struct folder *f, int index, bool *found, struct failure *why)
{
    const struct session *s = f->session;
    json_t *record = s->rank == 0 ? folder_find_record(f, index) : NULL;
    int exists = record != NULL;
    MPI_Bcast(&exists, 1, MPI_INT, 0, s->comm);
    *found = exists;
    if (record) {
        record_set_text(record, "file", folder_file(f, index).text); /* it may have moved */
        record_set_flag(record, "reused", true);
        print_row(f, index, record);
    }
    const bool ok = !exists || record_print(s, record, why);
    json_decref(record);
    return ok;
}

bool account_bare(const struct folder *f, int index, double plaquette, struct failure *why)
{
    json_t *record = describe(f, index, plaquette, true);
    record_set_flag(record, "reused", true);
    print_row(f, index, record);
    return record_finish(f->session, record, why);
}
