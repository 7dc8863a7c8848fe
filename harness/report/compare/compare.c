#include "harness/report/report.h"

#include "common/number.h"
#include "harness/report/compare/parts.h"
#include "harness/report/sections/problems.h"
#include "harness/util/arguments.h"
#include "harness/util/files.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "Usage: schwarzbench compare DIR DIR... --out DIR [OPTION...]\n"
    "\n"
    "Ranks the machines by their rating, and sets the records of each folder beside\n"
    "those of the first, the baseline: ratios of times with 95% confidence intervals\n"
    "where the parameters match, a list of the points where they do not, overlaid\n"
    "figures, and report.html. In place of a folder, bern-2003 names the paper's\n"
    "Table 1.\n"
    "\n"
    "Options:\n"
    "  --out DIR                 write the comparison there\n"
    "  --by ranks|node           match equal numbers of processes (the default), or\n"
    "                            of nodes, each as full as it was run (the default\n"
    "                            for ratings)\n"
    "  --accept PERCENT          exit with 0 only if every point of the baseline was\n"
    "                            run, is valid, and is shown to be at most this much\n"
    "                            slower; writes acceptance.txt and junit.xml\n"
    "  --fail-if-slower PERCENT  exit with 1 if a point is slower than the baseline\n"
    "                            by more than this and beyond its error, or has\n"
    "                            failed, or if no point matches\n"
    "  --help                    print this help\n";

struct contest {
    struct document document;
    struct sides sides;
    struct pairings pairings;
    enum matching matching;
    bool only_ratings;
};

static void contest_free(struct contest *contest)
{
    document_free(&contest->document);
}

static struct points matched_points(struct contest *contest)
{
    struct pool *pool = &contest->document.pool;
    struct points repeated = {0}, points = {0};
    for (size_t i = 0; i < contest->pairings.count; i++) {
        const struct matches *matches = &contest->pairings.item[i].matches;
        for (size_t j = 0; j < matches->count; j++) {
            points_add(pool, &repeated, matches->item[j].baseline);
            points_add(pool, &repeated, matches->item[j].other);
        }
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
    const struct pairings pairings = contest->pairings;
    document_heading(document, "Ratios");
    for (size_t i = 0; i < pairings.count; i++)
        for (int metric = 0; metric < METRICS; metric++)
            for (int scaled = 0; scaled <= 1; scaled++)
                document_table(document, ratio_table(pool, &pairings.item[i], metric, scaled),
                               "compare.txt");
    document_folded_heading(document, "Unmatched points");
    for (size_t i = 0; i < pairings.count; i++)
        document_table(document, unmatched_table(pool, &pairings.item[i]), "compare.txt");
    table_as_csv(ratio_csv_table(pool, pairings), document_file(document, "compare.csv"));
}

/* Returns whether the gate, if there is one, lets all sides through. */
static bool compose(struct contest *contest, struct gate gate)
{
    struct document *document = &contest->document;
    struct pool *pool = &document->pool;
    const struct sides sides = contest->sides;
    const char *others = "";
    struct points all = {0};
    for (size_t i = 0; i < sides.count; i++) {
        others = pool_join(pool, others, ", ", i ? sides.item[i].label : "");
        points_add_all(pool, &all, sides.item[i].all);
    }
    document->title =
        pool_format(pool, "schwarzbench comparison: %s against %s", others, sides.item[0].label);
    const struct survey everything = survey_of(document, all);

    add_warnings(document, sides, contest->pairings);
    section_opening(&everything);
    document_heading(document, "Rating");
    section_rating(&everything);
    add_findings(document, contest->pairings, contest->only_ratings);
    document_heading(document, "Problems");
    for (size_t i = 0; i < sides.count; i++)
        add_problems(document, sides.item[i].folder, &sides.item[i].records, sides.item[i].label);
    text_add(document_file(document, "compare.txt"), document_summary(document, SIZE_MAX));
    const bool passed = section_gate(document, contest->pairings, gate);
    add_tables(contest);

    /* The paper's table and figures count processes. */
    const struct survey matched = survey_of(
        document, contest->matching == BY_RANKS ? matched_points(contest) : (struct points){0});
    section_overlays(&matched, contest->pairings);
    document_heading(document, "The paper's figures");
    section_paper_figures(&matched);
    document_heading(document, "Table 1");
    section_table1(&matched);
    document_folded_heading(document, "Machine and build");
    section_provenance(&everything);
    document_folded_heading(document, "Not run");
    for (size_t i = 0; i < sides.count; i++)
        add_skipped(document, sides.item[i].folder, sides.item[i].label);
    static const char *const figures[] = {"ranking", "ratios_nodes", "ratios", "ratios_all"};
    for (size_t i = 0; !document->main_figure && i < COUNT_OF(figures); i++)
        document->main_figure = document_figure_named(document, figures[i]);
    return passed;
}

static void print_findings(struct contest *contest, const char *out)
{
    SCOPED(string_free) char *page = path_join(out, "report.html");
    /* Of ratings, the ranking is what was asked for, and the tables would push it off the screen.
     */
    if (contest->only_ratings)
        fputs(document_summary(&contest->document, SIZE_MAX), stdout);
    else
        document_print(&contest->document, "compare.txt", out);
    printf("Comparison: %s\n", page);
    if (document_file(&contest->document, ACCEPTANCE_LIST)->length)
        putchar('\n');
    document_print(&contest->document, ACCEPTANCE_LIST, out);
}

static bool parse_gate(const char *accept, const char *fail_if_slower, struct gate *gate,
                       struct failure *why)
{
    if (accept && fail_if_slower)
        return fail(
            why, STATUS_USAGE,
            "give --accept or --fail-if-slower, not both: --accept fails wherever the other does");
    const char *text = accept ? accept : fail_if_slower;
    if (!text)
        return true;
    gate->kind = accept ? GATE_ACCEPT : GATE_FAIL_IF_SLOWER;
    SCOPED(string_free)
    char *number = string_format("%.*s", (int)strlen(text) - string_ends_with(text, "%"), text);
    if (!number_parse_real(number, &gate->percent, why) || gate->percent < 0)
        return fail(why, STATUS_USAGE,
                    "%s takes a percentage that is not negative, such as 5 or 2.5, not '%s'",
                    accept ? "--accept" : "--fail-if-slower", text);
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
    const char *out = NULL, *accept = NULL, *fail_if_slower = NULL;
    static const char *const matchings[] = {[BY_RANKS] = "ranks", [BY_NODE] = "node", NULL};
    int by = -1;
    const struct option_row options[] = {
        {"DIR", .words = &folders},
        {"--out", "DIR", .text = &out, .once = true},
        {"--by", .choice = &by, .choices = matchings},
        {"--accept", "PERCENT", .text = &accept, .once = true},
        {"--fail-if-slower", "PERCENT", .text = &fail_if_slower, .once = true},
        {0}};
    bool helped = false;
    if (!arguments_parse(argc, argv, options, usage, &helped, why) || helped)
        return helped;

    SCOPED(contest_free) struct contest contest = {0};
    struct pool *pool = &contest.document.pool;
    struct gate gate = {GATE_NONE, 0};
    if (!check_folders(folders, out, why) || !parse_gate(accept, fail_if_slower, &gate, why) ||
        !sides_read(&contest.document, folders, &contest.sides, why))
        return false;
    contest.only_ratings = true;
    for (size_t i = 0; i < contest.sides.count; i++)
        contest.only_ratings &=
            !points_where(pool, contest.sides.item[i].points, .not_series = "rating").count;
    contest.matching = by >= 0 ? (enum matching)by : contest.only_ratings ? BY_NODE : BY_RANKS;
    contest.pairings = pairings_of(pool, contest.sides, contest.matching);

    const bool passed = compose(&contest, gate);
    if (!document_write(&contest.document, out, why))
        return false;
    print_findings(&contest, out);
    fflush(stdout);
    if (!passed)
        return fail(why, STATUS_FAILED, "%s", contest.document.verdict);
    if (contest.document.verdict)
        puts(contest.document.verdict);
    return true;
}
