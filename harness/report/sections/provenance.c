/* Where the records come from, and how to take them again. */
#include "common/number.h"
#include "harness/report/sections/views.h"

#include <string.h>

enum { MAX_VALUES = 4, MAX_COMMANDS = 12, MAX_ORIGINS = 50 };

/* The first few distinct values of a field, and one more if there are more. */
static void collect(struct points points, const char *field, size_t most, struct strings *values)
{
    for (size_t i = 0; i < points.count; i++)
        for (size_t j = 0; j < points.item[i]->run_count && values->count <= most; j++) {
            const char *text = record_text(points.item[i]->run[j].record, field);
            if (text && !strings_contain(values, text))
                strings_add(values, text);
        }
}

static void add_field(struct table *table, struct points points, const char *field)
{
    SCOPED(strings_free) struct strings values = {0};
    collect(points, field, MAX_VALUES, &values);
    if (values.count == 0)
        return;
    SCOPED(string_free) char *list = strings_join(&values, "; ");
    table_row(table);
    table_cell(table, "%s", field);
    table_cell(table, "%s%s", list, values.count > MAX_VALUES ? "; ..." : "");
}

static void add_caches(struct table *table, const struct record *record)
{
    struct pool *pool = table->pool;
    const char *caches = record_text(record, "caches");
    for (int i = 0;; i++) {
        const double level = record_number(record, pool_format(pool, "caches.%d.level", i));
        const double bytes = record_number(record, pool_format(pool, "caches.%d.bytes", i));
        if (!(bytes > 0))
            break;
        caches = pool_join(pool, caches, ", ",
                           pool_format(pool, "L%g %s", level, number_format_bytes(bytes).text));
    }
    if (!caches)
        return;
    table_row(table);
    table_cell(table, "caches");
    table_cell(table, "%s", caches);
}

static void add_dates(struct table *table, struct points points)
{
    const char *first = NULL, *last = NULL;
    for (size_t i = 0; i < points.count; i++)
        for (size_t j = 0; j < points.item[i]->run_count; j++) {
            const char *date = record_text(points.item[i]->run[j].record, "date");
            if (date && (!first || strcmp(date, first) < 0))
                first = date;
            if (date && (!last || strcmp(date, last) > 0))
                last = date;
        }
    if (!first || !last)
        return;
    table_row(table);
    table_cell(table, "date");
    table_cell(table, "%s", pool_join(table->pool, first, " to ", strcmp(first, last) ? last : ""));
}

static struct table *origin_table(struct pool *pool, struct points points)
{
    static const char *const fields[] = {
        "machine",      "mode",           "citation",   "study",       "job_id", "host",
        "cpu",          "cores_per_node", "numa_nodes", "virtual",     "smt",    "governor",
        "huge_pages",   "os_kernel",      "modules",    "version",     "commit", "build_id",
        "compiler",     "flags",          "isa",        "isa_offered", "mpi",    "halo",
        "assumed_speed"};
    const struct point *first = points.item[0];
    const char *title = point_describe(pool, first,
                                       point_text(first, KEY_SIDE) ? KEY(SIDE) | KEY(NATURE)
                                                                   : KEYS_ORIGIN & ~KEY(CPU));
    struct table *table = table_create(pool, *title ? title : "The records name no machine");
    table_headings(table, "field|value");
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        add_field(table, points, fields[i]);
    add_caches(table, first->first);
    add_dates(table, points);
    return table;
}

/* For a record that was taken by hand, and so names no command. */
static const char *command_for(struct pool *pool, const struct point *point)
{
    static const char *const options[] = {"lattice",
                                          "grid",
                                          "block",
                                          "precision",
                                          "gauge",
                                          "kappa",
                                          "csw",
                                          "nmr",
                                          "ncy",
                                          "nkv",
                                          "vectors",
                                          "aggregate",
                                          "setup_iterations",
                                          "coarse_tol",
                                          "tol",
                                          "source",
                                          "boundary",
                                          "seed",
                                          "halo"};
    const struct kernel_row *row = kernel_row(point->kernel);
    SCOPED(text_free) struct text command = {0};
    text_addf(&command, "mpirun -n %d schwarzbench-%s", point_ranks(point),
              pool_join(pool, row->program, " ", row->flag));
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        const char *value = record_text(point->first, options[i]);
        if (value && (kernel_takes(point->kernel, TAKES_PRECISION) ||
                      strcmp(options[i], "precision") != 0)) {
            char *option = pool_copy(pool, options[i]);
            if (strchr(option, '_'))
                *strchr(option, '_') = '-';
            text_addf(&command, " --%s", option);
            text_add_shell_word(&command, value);
        }
    }
    text_add(&command, is_replicated(point) ? " --replicate" : "");
    text_add(&command, setting_allows(&point->setting, KEY_OVERLAP, "true")
                           ? " --json"
                           : " --no-overlap --json");
    return pool_copy(pool, text_string(&command));
}

static void add_commands(const struct survey *survey, struct points points)
{
    SCOPED(strings_free) struct strings commands = {0};
    collect(points, "study_command", MAX_COMMANDS, &commands);
    if (commands.count == 0)
        collect(points, "command", MAX_COMMANDS, &commands);
    const bool stated = commands.count > 0;
    for (size_t i = 0; !stated && i < points.count && commands.count <= MAX_COMMANDS; i++)
        if (point_is_timed(points.item[i]) && points.item[i]->mode < MODE_SIMULATED)
            strings_add(&commands, command_for(survey->pool, points.item[i]));
    if (commands.count == 0)
        return;
    SCOPED(string_free) char *lines = strings_join(&commands, "\n");
    document_paragraph(survey->document, "To repeat %s:",
                       commands.count > MAX_COMMANDS ? "the first of these runs" : "the run");
    document_code(survey->document, pool_copy(survey->pool, lines));
}

void section_provenance(const struct survey *survey)
{
    struct points all = {0};
    points_add_all(survey->pool, &all, survey->all);
    points_add_all(survey->pool, &all, survey->screened);
    const struct groups origins = points_group(survey->pool, all, KEYS_ORIGIN);
    document_heading(survey->document, "Machine and build");
    for (size_t i = 0; i < origins.count && i < MAX_ORIGINS; i++) {
        document_table(survey->document, origin_table(survey->pool, origins.item[i]), NULL);
        add_commands(survey, origins.item[i]);
    }
    if (origins.count > MAX_ORIGINS)
        document_paragraph(survey->document, "The records name %zu more.",
                           origins.count - MAX_ORIGINS);
}
