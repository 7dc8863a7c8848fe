#include "harness/report/report.h"

#include "harness/report/sections/paper.h"
#include "harness/report/sections/views.h"
#include "harness/util/arguments.h"
#include "harness/util/files.h"

#include <stdio.h>

static const char usage[] =
    "Usage: schwarzbench report DIR [--out DIR]\n"
    "\n"
    "Reads every *.jsonl file below DIR, and writes Table 1, Figs. 4-6, the paper's\n"
    "claims with verdicts, the rating, scaling curves, whatever else the records\n"
    "allow, records.csv, and report.html, which shows it all. Invalid runs and\n"
    "damaged lines are listed and left out. Only the figures need gnuplot.\n"
    "\n"
    "Options:\n"
    "  --out DIR  write the report there (default: beside the records)\n"
    "  --help     print this help\n";

static const char *report_title(struct pool *pool, struct points points)
{
    enum { MAX_NAMES = 3 };
    const struct groups machines = points_group(pool, points, KEY(MACHINE));
    const char *names = "";
    for (size_t i = 0; i < machines.count && i <= MAX_NAMES; i++)
        names =
            pool_join(pool, names, ", ",
                      i < MAX_NAMES ? point_text(machines.item[i].item[0], KEY_MACHINE) : "...");
    return pool_join(pool, "schwarzbench report", ": ", names);
}

static const char *count_by_mode(struct pool *pool, const struct records *records)
{
    size_t count[MODES] = {0};
    for (size_t i = 0; i < records->count; i++)
        count[records->item[i].mode]++;
    const char *counts = "";
    for (int mode = 0; mode < MODES; mode++)
        if (count[mode])
            counts = pool_join(pool, counts, ", ",
                               pool_format(pool, "%zu %s", count[mode], schema_mode_name(mode)));
    return pool_format(pool, "%s (%s)", format_count(pool, records->count, "record"), counts);
}

static void add_sections(const struct survey *survey)
{
    section_vector_paths(survey);
    section_assumed_speeds(survey);
    section_rating(survey);
    section_screening(survey);
    section_nodes(survey);
    section_light(survey);
    section_deflation(survey);
    section_table1(survey);
    section_claims(survey);
    section_paper_figures(survey);
    section_solvers(survey);
    section_scaling(survey);
    section_blocks(survey);
    section_links(survey);
    section_hardware(survey);
    section_ensembles(survey);
    section_points(survey);
    section_provenance(survey);
}

static bool is_for_the_paper(const struct point *point)
{
    return paper_has_problem(point) && !is_of_study(point, "light");
}

/* The paper's tables are left out if the study was about something else. */
static void print_summary(const struct survey *survey, const char *out)
{
    struct document *document = survey->document;
    const bool has_own_answer = survey->screened.count ||
                                document_file(document, "rating.csv")->length ||
                                document_file(document, "scaling.txt")->length ||
                                document_file(document, "light.txt")->length;
    if (points_where(survey->pool, survey->timings, is_for_the_paper).count) {
        document_print(document, "table1.txt", out);
        document_print(document, "claims.txt", out);
    } else if (!has_own_answer) {
        document_print(document, "points.txt", out);
        document_print(document, "solvers.txt", out);
    }
    document_print(document, "scaling.txt", out);
    document_print(document, "light.txt", out);
    fputs(document_findings(document, 0), stdout);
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
    document_paragraph(&document,
                       "The solvers of M. Lüscher, “Solution of the Dirac equation in lattice QCD "
                       "using a domain decomposition method” (hep-lat/0310048), in %s.",
                       count_by_mode(pool, &records));
    add_sections(&survey);
    document_heading(&document, "Problems");
    const char *problems = list_problems(&document, folder, &records, NULL);
    if (*problems)
        document.notice = pool_format(pool, "Left out, and listed under Problems: %s.", problems);
    records_as_csv(&records, document_file(&document, "records.csv"));
    if (!document_write(&document, out, why))
        return false;

    print_summary(&survey, out);
    SCOPED(string_free) char *page = path_join(out, "report.html");
    SCOPED(string_free) char *list = path_join(out, "problems.txt");
    if (*problems)
        printf("Left out: %s. See %s\n", problems, list);
    printf("Report on %s: %s\n", count_by_mode(pool, &records), page);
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
