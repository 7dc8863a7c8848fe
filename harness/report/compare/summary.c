#include "harness/report/compare/summary.h"

#include "harness/report/compare/unmatched.h"
#include "harness/report/compare/verdict.h"
#include "harness/report/sections/views.h"

#include <math.h>
#include <string.h>

static const char *node_sizes(struct pool *pool, struct sides sides, struct pairings pairings)
{
    const char *list = "";
    double least = NAN, most = NAN;
    for (size_t i = 0; i < sides.count; i++) {
        const double cores = side_cores_per_node(&sides.item[i]);
        least = fmin(least, cores);
        most = fmax(most, cores);
        if (!isnan(cores))
            list =
                pool_join(pool, list, ", ", pool_format(pool, "%s %g", sides.item[i].label, cores));
    }
    if (!(least < most))
        return NULL;
    return pool_format(
        pool, "The nodes differ in their cores (%s). %s", list,
        pairings.item->matching == BY_NODE
            ? "Points are matched --by node: node against node, not core against core."
            : "The ratios are core against core, at equal numbers of processes. For whole nodes, "
              "add --by node.");
}

/* The values that a side's records have in a field, unless they have none or do not know. */
static void add_values(const struct side *side, const char *field, struct strings *values)
{
    enum { ENOUGH = 4 };
    for (size_t i = 0; i < side->records.count && values->count < ENOUGH; i++) {
        const char *text = record_text(&side->records.item[i], field);
        /* An ensemble may be much older than the runs on it. */
        if (text && kernel_is_timed(side->records.item[i].kernel) && strcmp(text, "unknown") != 0 &&
            !strings_contain(values, text))
            strings_add(values, text);
    }
}

static const char *versions_in(struct pool *pool, struct sides sides, const char *field)
{
    SCOPED(strings_free) struct strings all = {0};
    const char *list = "";
    for (size_t i = 0; i < sides.count; i++) {
        SCOPED(strings_free) struct strings own = {0};
        add_values(&sides.item[i], field, &own);
        add_values(&sides.item[i], field, &all);
        SCOPED(string_free) char *values = strings_join(&own, " and ");
        if (own.count)
            list = pool_join(pool, list, ", ",
                             pool_format(pool, "%s has %s %s", sides.item[i].label, field, values));
    }
    return all.count < 2 ? NULL
                         : pool_format(pool,
                                       "Warning: the versions of the suite differ (%s). A "
                                       "difference may be the code's, not the machine's.",
                                       list);
}

struct lines warnings_on(struct pool *pool, struct sides sides, struct pairings pairings)
{
    struct lines lines = {0};
    for (size_t i = 0; i < pairings.count; i++) {
        const struct pairing *pairing = &pairings.item[i];
        if (pairing->matches.count == 0)
            *POOL_APPEND(pool, &lines) = pool_format(
                pool, "Nothing matches between %s and %s: %s.", pairing->baseline->label,
                pairing->other->label, commonest_reason(pool, pairing));
    }
    const char *sizes = node_sizes(pool, sides, pairings);
    const char *versions = versions_in(pool, sides, "version");
    if (!versions)
        versions = versions_in(pool, sides, "commit");
    if (sizes)
        *POOL_APPEND(pool, &lines) = sizes;
    if (versions)
        *POOL_APPEND(pool, &lines) = versions;
    return lines;
}

/* "Time per site: 3 faster, 1 inconclusive; geometric mean -12.0%." */
static const char *tally_of(struct pool *pool, const struct pairing *pairing, enum metric metric)
{
    size_t count[DIFFERENCES] = {0}, judged = 0;
    double logarithms = 0;
    for (size_t i = 0; i < pairing->matches.count; i++) {
        const struct match *match = &pairing->matches.item[i];
        struct comparison comparison;
        if (!compare_points(pool, pairing->matching, metric, match->baseline, match->other,
                            &comparison))
            continue;
        count[comparison.difference]++;
        if (comparison.difference != DIFFERENCE_NOT_JUDGED)
            judged++, logarithms += log(comparison.ratio.value);
    }
    const char *list = "";
    for (int difference = 0; difference < DIFFERENCES; difference++)
        if (count[difference])
            list = pool_join(
                pool, list, ", ",
                pool_format(pool, "%zu %s", count[difference], difference_name(difference)));
    if (!*list)
        return "";
    if (judged > 1)
        list = pool_format(pool, "%s (geometric mean %s)", list,
                           ratio_change(pool, exp(logarithms / judged)));
    return pool_format(pool, "%s: %s.",
                       metric == METRIC_SOLUTION      ? "Time to solution"
                       : pairing->matching == BY_NODE ? "Time per site, by node"
                                                      : "Time per site, by core",
                       list);
}

static const char *rating_verdict(struct pool *pool, const struct rating *baseline,
                                  const struct rating *other)
{
    const struct ratio ratio = rating_ratio(baseline, other);
    return pool_format(
        pool, "%s against %s on %s: %s, at %s times the rating (%s to %s).",
        with_mode(pool, other->name, other->mode), with_mode(pool, baseline->name, baseline->mode),
        format_count(pool, (size_t)other->nodes, "node"), difference_name(difference_of(ratio)),
        format_value(pool, 1 / ratio.value), format_value(pool, 1 / ratio.interval.high),
        format_value(pool, 1 / ratio.interval.low));
}

static void add_rating_verdicts(struct pool *pool, const struct pairing *pairing,
                                struct lines *lines)
{
    const struct ratings baselines = pairing->baseline->ratings, others = pairing->other->ratings;
    for (size_t i = 0; i < others.count; i++)
        for (size_t j = 0; j < baselines.count; j++)
            if (others.item[i].nodes == baselines.item[j].nodes &&
                rating_ratio(&baselines.item[j], &others.item[i]).value > 0)
                *POOL_APPEND(pool, lines) =
                    rating_verdict(pool, &baselines.item[j], &others.item[i]);
}

struct lines summaries_of(struct pool *pool, struct pairings pairings, bool only_ratings)
{
    struct lines lines = {0};
    for (size_t i = 0; i < pairings.count; i++) {
        const struct pairing *pairing = &pairings.item[i];
        const struct matches *matches = &pairing->matches;
        const size_t before = lines.count;
        add_rating_verdicts(pool, pairing, &lines);
        if (only_ratings && lines.count > before)
            continue;
        const char *summary = pool_format(
            pool, "%s against %s: %s matched, %zu unmatched%s.", side_title(pool, pairing->other),
            side_title(pool, pairing->baseline), format_count(pool, matches->count, "point"),
            matches->only_in_baseline.count + matches->only_in_other.count,
            matches->passed_over
                ? pool_format(pool, ", %zu passed over for a fuller node", matches->passed_over)
                : "");
        for (int metric = 0; metric < METRICS; metric++)
            summary = pool_join(pool, summary, " ", tally_of(pool, pairing, metric));
        *POOL_APPEND(pool, &lines) = summary;
    }
    return lines;
}
