/* The verdict of a screening, for the terminal, as a table, and as screen.csv. */
#include "harness/report/rating/screening.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const verdicts[NODE_STANDINGS] = {
    [NODE_SILENT] = "gave nothing", [NODE_FAILED] = "failed", [NODE_SLOW] = "slow",
    [NODE_UNJUDGED] = "not judged", [NODE_FAST] = "fast",     [NODE_IN_LINE] = "in line"};

static const char *evidence_of(struct pool *pool, const struct node *node, size_t most)
{
    const struct lines all = node->evidence;
    const struct lines first = {all.item, all.count < most ? all.count : most};
    return pool_join(pool, lines_join(pool, first, ", "), ", ",
                     all.count > most ? pool_format(pool, "and %zu more", all.count - most) : "");
}

static void state_verdict(struct document *document, struct screening screening)
{
    enum { MAX_NAMED = 20, MAX_EVIDENCE = 3 };
    struct pool *pool = &document->pool;
    size_t count[NODE_STANDINGS] = {[NODE_SILENT] = screening.nameless};
    bool simulated = false;
    struct numbers speeds = {0};
    for (size_t i = 0; i < screening.count; i++) {
        count[screening.item[i].standing]++;
        if (screening.item[i].rating > 0)
            *POOL_APPEND(pool, &speeds) = screening.item[i].rating;
        simulated |= screening.item[i].mode == MODE_SIMULATED;
    }
    const char *counts = "";
    for (int standing = NODE_STANDINGS - 1; standing >= 0; standing--)
        if (count[standing])
            counts = pool_join(pool, counts, ", ",
                               pool_format(pool, "%zu %s", count[standing], verdicts[standing]));
    const char *mark = simulated ? " (simulated)" : "";
    struct lines *details = document_finding(
        document, TOPIC_ANSWER,
        pool_format(pool, "Screened %s%s",
                    format_count(pool, screening.count + screening.nameless, "node"), mark),
        pool_format(pool, "%s.", counts));

    const size_t odd = screening.count - count[NODE_IN_LINE];
    for (size_t i = 0; i < odd && i < MAX_NAMED; i++) {
        const struct node *node = &screening.item[i];
        const bool by_speed = node->standing == NODE_SLOW || node->standing == NODE_FAST;
        lines_add(
            pool, details, "%s: %s%s.", node->host,
            pool_join(pool, verdicts[node->standing], ": ", evidence_of(pool, node, MAX_EVIDENCE)),
            by_speed ? " (of the typical node's speed)" : "");
    }
    if (odd > MAX_NAMED)
        lines_add(pool, details, "And %zu more, in screen.txt.", odd - MAX_NAMED);
    if (screening.nameless)
        lines_add(pool, details,
                  "No record names %s: see which of the job's nodes screen.txt lacks.",
                  format_count(pool, screening.nameless, "node"));
    if (speeds.count) {
        const char *median = format_value(pool, median_of(speeds.item, speeds.count)); /* sorts */
        document_finding(
            document, TOPIC_SOLVERS, pool_format(pool, "Speed%s", mark),
            pool_format(pool,
                        "SAP+GCR solves %s million sites per second on one node; the median is %s.",
                        format_range(pool, format_value(pool, speeds.item[0]),
                                     format_value(pool, speeds.item[speeds.count - 1])),
                        median));
    }
    if (screening.widest_limit > SCREEN_MARGIN + 0.005)
        document_finding(document, TOPIC_LIMITS, "The runs scatter",
                         pool_format(pool, "in some tests only a loss of %s would show.",
                                     format_percent(pool, screening.widest_limit)));
    else if (screening.widest_limit > 0)
        document_finding(document, TOPIC_LIMITS, "The runs are steady",
                         pool_format(pool, "in every test a loss of more than %s would show.",
                                     format_percent(pool, screening.widest_limit)));
}

static int shortest_first(const void *left, const void *right)
{
    const struct mark *a = left, *b = right;
    return a->y != b->y ? (a->y < b->y ? -1 : 1) : strverscmp(a->tic, b->tic);
}

static struct figure *nodes_figure(struct pool *pool, struct screening screening)
{
    struct curve bars = {"lowest speed", .pen = pen_numbered(0)};
    for (const struct node *node = screening.item; node && node < screening.item + screening.count;
         node++) {
        const char *name = pool_join(
            pool, node->host, ": ", node->standing == NODE_IN_LINE ? "" : verdicts[node->standing]);
        bars.mode = node->mode == MODE_SIMULATED ? MODE_SIMULATED : bars.mode;
        curve_add(
            pool, &bars,
            (struct mark){0, 100 * node->lowest, NAN, .tic = with_mode(pool, name, node->mode)});
    }
    if (bars.count > 1)
        qsort(bars.item, bars.count, sizeof *bars.item, shortest_first);
    return bars_figure(pool, "screen", "Each node in its weakest test, the slowest first",
                       "speed [% of the typical node]", bars);
}

void section_screening(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    const struct screening screening = screening_of(survey);
    struct table *table = table_create(pool, "The nodes, the worst first"),
                 *csv = table_create(pool, "");
    table_headings(table, "node|verdict|SAP+GCR|lowest speed|in|evidence");
    table_headings(csv, "host|verdict|mode|rating|lowest_speed|lowest_test|evidence");
    for (size_t i = 0; i < screening.count; i++) {
        const struct node *node = &screening.item[i];
        const char *evidence = evidence_of(pool, node, SIZE_MAX);
        table_row(table);
        table_text(table, node->host);
        table_text(table, verdicts[node->standing])->verdict =
            node->standing <= NODE_SLOW ? VERDICT_BAD : VERDICT_NONE;
        table_text(table, format_value(pool, node->rating))->mode = node->mode;
        table_text(table, format_percent(pool, node->lowest));
        table_text(table, node->worst ? node->worst : "-");
        table_text(table, evidence);

        const char *const fields[] = {node->host,
                                      verdicts[node->standing],
                                      node->standing == NODE_SILENT ? ""
                                                                    : schema_mode_name(node->mode),
                                      format_plain(pool, node->rating),
                                      format_plain(pool, node->lowest),
                                      node->worst ? node->worst : "",
                                      evidence};
        table_row(csv);
        for (size_t j = 0; j < COUNT_OF(fields); j++)
            table_text(csv, fields[j]);
    }
    table_note(
        table,
        "SAP+GCR is in million sites per second, as in a rating. Other speeds are relative to "
        "the median node in that test. A node is out of line if it is more than %.0f%% away, "
        "and more than %d standard deviations of a typical node's runs.",
        100 * SCREEN_MARGIN, SCREEN_DEVIATIONS);
    struct text *file = document_file(survey->document, "screen.csv");
    if (screening.count) {
        state_verdict(survey->document, screening);
        table_as_csv(csv, file);
    }
    document_figure(survey->document, nodes_figure(pool, screening));
    document_table(survey->document, table, "screen.txt");
}
