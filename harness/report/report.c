#include "harness/report/report.h"

#include "harness/report/sections/problems.h"
#include "harness/report/sections/table1.h"
#include "harness/report/sections/views.h"
#include "harness/util/arguments.h"
#include "harness/util/files.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "Usage: schwarzbench report DIR [--out DIR]\n"
    "\n"
    "Reads every *.jsonl file below DIR, prints the main findings, and writes\n"
    "Table 1, Figs. 4-6, the paper's claims, the rating, scaling curves, whatever\n"
    "else the records allow, records.csv, and report.html, which shows it all.\n"
    "Invalid runs and damaged lines are listed and left out. Only the figures need\n"
    "gnuplot.\n"
    "\n"
    "Options:\n"
    "  --out DIR  write the report there (default: beside the records)\n"
    "  --help     print this help\n";

static const char *report_title(struct pool *pool, struct points points)
{
    enum { MAX_NAMES = 3 };
    const struct points timings = points_where(pool, points, point_is_timed);
    const struct groups machines =
        points_group(pool, timings.count ? timings : points, KEY(MACHINE));
    const struct lines studies = points_values(pool, timings, "study", 2);
    const char *names = "";
    for (size_t i = 0; i < machines.count && i <= MAX_NAMES; i++)
        names =
            pool_join(pool, names, ", ",
                      i < MAX_NAMES ? point_text(machines.item[i].item[0], KEY_MACHINE) : "...");
    return pool_join(
        pool, pool_format(pool, "schwarzbench %s", studies.count == 1 ? studies.item[0] : "report"),
        " on ", names);
}

static const char *count_by_mode(struct pool *pool, const struct records *records)
{
    size_t count[MODES] = {0};
    for (size_t i = 0; i < records->count; i++)
        count[records->item[i].mode]++;
    const char *names[MODES];
    for (int mode = 0; mode < MODES; mode++)
        names[mode] = schema_mode_name(mode);
    const char *counts = format_tally(pool, count, names, MODES);
    return pool_format(pool, "%s (%s)", format_count(pool, records->count, "record"), counts);
}

static void records_as_csv(const struct records *records, struct text *out)
{
    const size_t columns = records->names.count;
    const char **row = allocate(columns, sizeof *row);
    for (size_t j = 0; j < columns; j++) {
        text_add_csv_field(out, records->names.item[j]);
        text_add(out, ",");
    }
    text_add(out, "record_file,record_line\n");
    for (size_t i = 0; i < records->count; i++) {
        const struct record *record = &records->item[i];
        memset(row, 0, columns * sizeof *row);
        for (size_t j = 0; j < record->field_count; j++)
            row[record->field[j].column] = record->field[j].text;
        for (size_t j = 0; j < columns; j++) {
            text_add_csv_field(out, row[j] ? row[j] : "");
            text_add(out, ",");
        }
        text_add_csv_field(out, record->file);
        text_addf(out, ",%ld\n", record->line);
    }
    free(row);
}

#define SECTION_ROW(name, heading, fold) {section_##name, heading, fold},

static void add_sections(const struct survey *survey)
{
    static const struct {
        void (*add)(const struct survey *);
        const char *heading;
        enum fold fold;
    } sections[] = {SECTIONS(SECTION_ROW)};
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        if (sections[i].heading)
            (sections[i].fold == FOLDED ? document_folded_heading
                                        : document_heading)(survey->document, sections[i].heading);
        sections[i].add(survey);
    }
}

/* That which has the study's name, or else the first of these. */
static const struct figure *main_figure(const struct survey *survey)
{
    static const char *const names[] = {
        "ranking", "screen",         "tune",         "light",           "fig4",
        "fig6",    "link_bandwidth", "link_latency", "strong",          "weak",
        "blocks",  "cores",          "cores_strong", "efficiency_node", "efficiency",
        "fig5",    "roofline_node",  "roofline",     "network",         "plaquette"};
    const struct lines studies = points_values(survey->pool, survey->timings, "study", 2);
    /* The figure `network` is the probe's, and not that study's. */
    const bool is_named = studies.count == 1 && strcmp(studies.item[0], "network") != 0;
    const struct figure *figure =
        is_named ? document_figure_named(survey->document, studies.item[0]) : NULL;
    for (size_t i = 0; !figure && i < COUNT_OF(names); i++)
        figure = document_figure_named(survey->document, names[i]);
    return figure;
}

static bool report_into(const char *folder, const char *out, struct failure *why)
{
    SCOPED(document_free) struct document document = {0};
    struct pool *pool = &document.pool;
    struct records records = {0};
    struct points points = {0};
    if (!records_read(pool, folder, &records, why))
        return false;
    points_add_records(pool, &points, &records, (struct value){0});

    struct survey survey = survey_of(&document, points);
    survey.folder = folder;
    document.title = report_title(pool, points);
    add_sections(&survey);
    document_heading(&document, "Problems");
    add_problems(&document, folder, &records, NULL);
    document_folded_heading(&document, "Not run");
    add_skipped(&document, folder, NULL);
    document.main_figure = main_figure(&survey);
    records_as_csv(&records, document_file(&document, "records.csv"));
    if (!document_write(&document, out, why))
        return false;

    SCOPED(string_free) char *page = path_join(out, "report.html");
    printf("%s%sReport on %s: %s\n", table1_in_brief(&survey),
           document_summary(&document, MAIN_FINDINGS), count_by_mode(pool, &records), page);
    return true;
}

bool report_folder(const char *folder, struct failure *why)
{
    return report_into(folder, folder, why);
}

bool report_command(int argc, char **argv, struct failure *why)
{
    SCOPED(word_list_free) struct word_list folders = {0};
    const char *out = NULL;
    const struct option_row options[] = {
        {"DIR", .words = &folders}, {"--out", "DIR", .text = &out, .once = true}, {0}};
    bool helped = false;
    if (!arguments_parse(argc, argv, options, usage, &helped, why) || helped)
        return helped;
    if (folders.count != 1)
        return fail(why, STATUS_USAGE, "report takes one folder: schwarzbench report DIR%s",
                    folders.count ? " (for several, use schwarzbench compare)" : "");
    return report_into(folders.words[0], out ? out : folders.words[0], why);
}
