#include "harness/report/report.h"

#include "common/number.h"
#include "harness/report/compare/acceptance.h"
#include "harness/report/compare/overlays.h"
#include "harness/util/arguments.h"
#include "harness/util/files.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "Usage: schwarzbench compare DIR DIR... --out DIR [--fail-if-slower PERCENT]\n"
    "\n"
    "Sets the records of each folder beside those of the first, the baseline: ratios\n"
    "of times with 95% confidence intervals where the parameters match, a list of the\n"
    "points where they do not, overlaid figures, and report.html. In place of a\n"
    "folder, bern-2003 names the paper's Table 1.\n"
    "\n"
    "Options:\n"
    "  --out DIR                 write the comparison there\n"
    "  --fail-if-slower PERCENT  exit with 1 if a point is slower than the baseline\n"
    "                            by more than this and beyond its error, or has\n"
    "                            failed, or if no point matches\n"
    "  --help                    print this help\n";

struct contest {
    struct document document;
    struct side *side;       /* the baseline first */
    struct pairing *pairing; /* of the baseline with each other side */
    size_t sides, pairings;
};

static void contest_free(struct contest *contest)
{
    document_free(&contest->document);
}

static bool names_the_paper(const char *folder)
{
    return !is_folder(folder) &&
           (!strcmp(folder, "bern-2003") || !strcmp(folder, "results/bern-2003/paper"));
}

/* The value of a field if all the records agree on it, and otherwise NULL. */
static const char *common_text(const struct records *records, const char *field)
{
    const char *first = record_text(&records->item[0], field);
    for (size_t i = 1; first && i < records->count; i++) {
        const char *text = record_text(&records->item[i], field);
        if (!text || strcmp(text, first) != 0)
            return NULL;
    }
    return first;
}

enum naming { BY_MACHINE, BY_MODE, BY_BUILD, BY_FOLDER_NAME, BY_PATH, BY_NUMBER };

static const char *side_name(struct pool *pool, const struct side *side, size_t number,
                             enum naming naming)
{
    const char *machine = common_text(&side->records, "machine");
    const char *detail = common_text(&side->records, naming == BY_MODE ? "mode" : "build_id");
    SCOPED(string_free) char *path = path_absolute(side->folder);
    for (size_t end = strlen(path); end > 1 && path[end - 1] == '/'; end--)
        path[end - 1] = '\0';
    switch (naming) {
    case BY_MACHINE:
        return machine ? machine : pool_copy(pool, path_name(path));
    case BY_MODE:
    case BY_BUILD:
        return machine && detail ? pool_format(pool, "%s (%s)", machine, detail) : NULL;
    case BY_FOLDER_NAME:
        return pool_join(pool, machine, " in ", pool_copy(pool, path_name(path)));
    case BY_PATH:
        return side->folder;
    default:
        return pool_format(pool, "%s (%zu)", side->folder, number + 1);
    }
}

/* The first way of naming that tells all sides apart. Where the records suffice, the names do not
 * depend on where the folders lie. */
static void name_sides(struct contest *contest)
{
    for (int naming = BY_MACHINE; naming <= BY_NUMBER; naming++) {
        SCOPED(strings_free) struct strings names = {0};
        for (size_t i = 0; i < contest->sides; i++) {
            const char *name = side_name(&contest->document.pool, &contest->side[i], i, naming);
            contest->side[i].label =
                name ? text_printable(pool_copy(&contest->document.pool, name)) : NULL;
            if (name && !strings_contain(&names, name))
                strings_add(&names, name);
        }
        if (names.count == contest->sides)
            return;
    }
}

static bool is_benchmark(const struct point *point)
{
    return (int)point->kernel < TIMED_KERNELS;
}

static bool read_sides(struct contest *contest, struct word_list folders, struct failure *why)
{
    struct pool *pool = &contest->document.pool;
    contest->sides = (size_t)folders.count;
    contest->pairings = contest->sides - 1;
    contest->side = pool_allocate(pool, contest->sides, sizeof *contest->side);
    contest->pairing = pool_allocate(pool, contest->pairings, sizeof *contest->pairing);
    for (size_t i = 0; i < contest->sides; i++) {
        struct side *side = &contest->side[i];
        side->folder = folders.words[i];
        if (names_the_paper(side->folder))
            records_read_published(pool, &side->records);
        else if (!records_read(pool, side->folder, &side->records, why))
            return false;
    }
    name_sides(contest);
    for (size_t i = 0; i < contest->sides; i++) {
        struct side *side = &contest->side[i];
        points_add_records(pool, &side->points, &side->records,
                           (struct value){side->label, (double)i});
        side->points = points_where(pool, side->points, is_benchmark);
        if (i > 0)
            contest->pairing[i - 1] = (struct pairing){
                contest->side, side, matches_of(pool, contest->side[0].points, side->points)};
    }
    return true;
}

static struct points matched_points(struct contest *contest)
{
    struct pool *pool = &contest->document.pool;
    struct points repeated = {0}, points = {0};
    for (size_t i = 0; i < contest->pairings; i++)
        for (size_t j = 0; j < contest->pairing[i].matches.count; j++) {
            points_add(pool, &repeated, contest->pairing[i].matches.item[j].baseline);
            points_add(pool, &repeated, contest->pairing[i].matches.item[j].other);
        }
    const struct groups distinct = points_group(pool, repeated, KEYS_ALL);
    for (size_t i = 0; i < distinct.count; i++)
        points_add(pool, &points, distinct.item[i].item[0]);
    return points;
}

static void add_tables(struct contest *contest)
{
    struct document *document = &contest->document;
    struct pool *pool = &document->pool;
    document_heading(document, "Ratios");
    document_paragraph(
        document,
        "A ratio is the time over the baseline's, so that below 1 is faster. Intervals "
        "come from the scatter over configurations or repetitions, or from the spread within a "
        "single run; a published value counts as exact. Oversubscribed timings are not judged.");
    for (size_t i = 0; i < contest->pairings; i++)
        for (int m = 0; m < METRICS; m++)
            document_table(document, ratio_table(pool, &contest->pairing[i], &metrics[m]),
                           "compare.txt");
    document_heading(document, "Unmatched points");
    for (size_t i = 0; i < contest->pairings; i++)
        document_table(document, unmatched_table(pool, &contest->pairing[i]), "compare.txt");
    table_as_csv(ratio_csv_table(pool, contest->pairing, contest->pairings),
                 document_file(document, "compare.csv"));
}

/* Returns the summary, for the terminal. */
static const char *compose(struct contest *contest)
{
    struct document *document = &contest->document;
    struct pool *pool = &document->pool;
    const char *others = "", *summaries = "";
    struct points all = {0};
    points_add_all(pool, &all, contest->side[0].points);
    for (size_t i = 0; i < contest->pairings; i++) {
        const char *summary = pairing_summary(pool, &contest->pairing[i]);
        document_paragraph(document, "%s", summary);
        summaries = pool_join(pool, summaries, "\n", summary);
        others = pool_join(pool, others, ", ", contest->pairing[i].other->label);
        points_add_all(pool, &all, contest->pairing[i].other->points);
    }
    document->title =
        pool_format(pool, "schwarzbench comparison: %s against %s", others, contest->side[0].label);
    add_tables(contest);

    const struct survey matched = survey_of(document, matched_points(contest));
    const struct survey everything = survey_of(document, all);
    section_overlays(&matched, contest->pairing, contest->pairings);
    section_paper_figures(&matched);
    section_table1(&matched);
    section_provenance(&everything);
    document_heading(document, "Problems");
    for (size_t i = 0; i < contest->sides; i++) {
        const struct side *side = &contest->side[i];
        const char *problems = list_problems(document, side->folder, &side->records, side->label);
        if (*problems)
            summaries = pool_format(pool, "%s\nLeft out of %s: %s (see problems.txt).", summaries,
                                    side->label, problems);
    }
    return summaries;
}

static bool run_acceptance(struct contest *contest, double percent)
{
    struct document *document = &contest->document;
    bool accepted = true;
    const char *verdicts = "";
    for (size_t i = 0; i < contest->pairings; i++) {
        const char *verdict;
        accepted &= pairing_accept(&document->pool, &contest->pairing[i], percent, &verdict);
        verdicts = pool_join(&document->pool, verdicts, ". ", verdict);
    }
    document->notice =
        pool_format(&document->pool, "%s: %s.", accepted ? "Passed" : "Failed", verdicts);
    return accepted;
}

static bool parse_percent(const char *text, double *percent, struct failure *why)
{
    SCOPED(string_free)
    char *number = string_format("%.*s", (int)strlen(text) - string_ends_with(text, "%"), text);
    if (!number_parse_real(number, percent, why) || *percent < 0)
        return fail(
            why, STATUS_USAGE,
            "--fail-if-slower takes a percentage that is not negative, such as 5 or 2.5, not '%s'",
            text);
    return true;
}

static bool check_folders(struct word_list folders, const char *out, struct failure *why)
{
    if (folders.count < 2)
        return fail(
            why, STATUS_USAGE,
            "compare takes two folders or more: schwarzbench compare BASELINE OTHER --out DIR");
    if (!out)
        return fail(why, STATUS_USAGE, "compare needs a folder to write into: add --out DIR");
    SCOPED(string_free) char *target = realpath(out, NULL);
    for (int i = 0; target && i < folders.count; i++) {
        SCOPED(string_free) char *folder = realpath(folders.words[i], NULL);
        if (folder && !strcmp(folder, target))
            return fail(why, STATUS_USAGE,
                        "'%s' is being compared, and its own report would be replaced: give --out "
                        "another folder",
                        out);
    }
    return true;
}

bool compare_command(int argc, char **argv, struct failure *why)
{
    SCOPED(word_list_free) struct word_list folders = {0};
    const char *out = NULL, *threshold = NULL;
    const struct option_row options[] = {
        {"DIR", .words = &folders},
        {"--out", "DIR", .text = &out, .once = true},
        {"--fail-if-slower", "PERCENT", .text = &threshold, .once = true},
        {0}};
    bool helped = false;
    if (!arguments_parse(argc, argv, options, usage, &helped, why) || helped)
        return helped;

    SCOPED(contest_free) struct contest contest = {0};
    double percent = NAN;
    if (!check_folders(folders, out, why) ||
        (threshold && !parse_percent(threshold, &percent, why)) ||
        !read_sides(&contest, folders, why))
        return false;

    const char *summary = compose(&contest);
    const bool accepted = isnan(percent) || run_acceptance(&contest, percent);
    if (!document_write(&contest.document, out, why))
        return false;
    document_print(&contest.document, "compare.txt", out);
    SCOPED(string_free) char *page = path_join(out, "report.html");
    printf("%s\nComparison: %s\n", summary, page);
    if (!accepted)
        return fail(why, STATUS_FAILED, "%s", contest.document.notice);
    if (contest.document.notice)
        puts(contest.document.notice);
    return true;
}
