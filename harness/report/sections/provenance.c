/* Where the records come from, and how to take them again. */
#include "common/number.h"
#include "harness/report/sections/views.h"

#include <string.h>

enum { MAX_VALUES = 4, MAX_COMMANDS = 12, MAX_ORIGINS = 50 };

static void add_row(struct table *table, const char *field, const char *value)
{
    if (!value || !*value)
        return;
    table_row(table);
    table_text(table, field);
    table_text(table, value);
}

static const char *caches_of(struct pool *pool, const struct record *record)
{
    const char *caches = record_text(record, "caches");
    for (int i = 0;; i++) {
        const double level = record_number(record, pool_format(pool, "caches.%d.level", i));
        const double bytes = record_number(record, pool_format(pool, "caches.%d.bytes", i));
        if (!(bytes > 0))
            return caches;
        caches = pool_join(pool, caches, ", ",
                           pool_format(pool, "L%g %s", level, number_format_bytes(bytes).text));
    }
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
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        const struct lines values = points_values(pool, points, fields[i], MAX_VALUES + 1);
        if (values.count > MAX_VALUES)
            values.item[MAX_VALUES] = "...";
        add_row(table, fields[i], lines_join(pool, values, "; "));
    }
    add_row(table, "caches", caches_of(pool, first->first));
    add_row(table, "date", points_dates(pool, points, INT16_MAX));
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
    struct pool *pool = survey->pool;
    struct lines commands = points_values(pool, points, "study_command", MAX_COMMANDS + 1);
    if (commands.count == 0)
        commands = points_values(pool, points, "command", MAX_COMMANDS + 1);
    const bool stated = commands.count > 0;
    for (size_t i = 0; !stated && i < points.count && commands.count <= MAX_COMMANDS; i++)
        if (point_is_timed(points.item[i]) && points.item[i]->mode < MODE_SIMULATED)
            lines_add_once(pool, &commands, command_for(pool, points.item[i]));
    if (commands.count == 0)
        return;
    document_paragraph(survey->document, "To repeat %s:",
                       commands.count > MAX_COMMANDS ? "the first of these runs" : "the run");
    document_code(survey->document, lines_join(pool, commands, "\n"));
}

void section_provenance(const struct survey *survey)
{
    const struct groups origins =
        points_group(survey->pool, survey_everything(survey), KEYS_ORIGIN);
    for (size_t i = 0; i < origins.count && i < MAX_ORIGINS; i++) {
        document_table(survey->document, origin_table(survey->pool, origins.item[i]), NULL);
        add_commands(survey, origins.item[i]);
    }
    if (origins.count > MAX_ORIGINS)
        document_paragraph(survey->document, "The records name %zu more.",
                           origins.count - MAX_ORIGINS);
}
