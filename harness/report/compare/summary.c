/* A comparison in words. */
#include "harness/report/compare/parts.h"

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

static const char *versions_in(struct pool *pool, struct sides sides, const char *field)
{
    enum { ENOUGH = 4 };
    struct lines all = {0};
    const char *list = "";
    for (size_t i = 0; i < sides.count; i++) {
        const struct lines values = points_values(pool, sides.item[i].points, field, ENOUGH);
        const char *own = "";
        for (size_t j = 0; j < values.count; j++)
            if (strcmp(values.item[j], "unknown") != 0) {
                lines_add_once(pool, &all, values.item[j]);
                own = pool_join(pool, own, " and ", values.item[j]);
            }
        if (*own)
            list = pool_join(pool, list, ", ",
                             pool_format(pool, "%s has %s %s", sides.item[i].label, field, own));
    }
    return all.count < 2 ? NULL
                         : pool_format(pool,
                                       "Warning: the versions of the suite differ (%s). A "
                                       "difference may be the code's, not the machine's.",
                                       list);
}

void add_warnings(struct document *document, struct sides sides, struct pairings pairings)
{
    struct pool *pool = &document->pool;
    for (size_t i = 0; i < pairings.count; i++) {
        const struct pairing *pairing = &pairings.item[i];
        if (pairing->matches.count == 0)
            document_warning(document, "Nothing matches between %s and %s: %s.",
                             pairing->baseline->label, pairing->other->label,
                             commonest_reason(pool, pairing));
    }
    const char *versions = versions_in(pool, sides, "version");
    lines_add_once(pool, &document->warnings, node_sizes(pool, sides, pairings));
    lines_add_once(pool, &document->warnings,
                   versions ? versions : versions_in(pool, sides, "commit"));
}

/* The verdicts on one metric, and the logarithms of the ratios that were judged. */
struct tally {
    size_t count[DIFFERENCES];
    struct numbers all, of[TIMED_KERNELS];
};

static struct tally tally_of(struct pool *pool, const struct pairing *pairing, enum metric metric)
{
    struct tally tally = {0};
    const struct comparisons comparisons = comparisons_of(pool, pairing, metric);
    for (size_t i = 0; i < comparisons.count; i++) {
        const struct comparison *comparison = &comparisons.item[i];
        tally.count[comparison->difference]++;
        if (comparison->difference == DIFFERENCE_NOT_JUDGED)
            continue;
        *POOL_APPEND(pool, &tally.all) = log(comparison->ratio.value);
        *POOL_APPEND(pool, &tally.of[comparison->match->other->kernel]) =
            log(comparison->ratio.value);
    }
    return tally;
}

static const char *mean_change(struct pool *pool, struct numbers logarithms)
{
    return ratio_change(pool, exp(mean_of(logarithms.item, logarithms.count).value));
}

/* "Time per site, by core: -12.0% in the geometric mean; 3 faster, 1 inconclusive." */
static void add_metric(struct document *document, const struct pairing *pairing, enum metric metric,
                       const char *sides)
{
    struct pool *pool = &document->pool;
    const struct tally tally = tally_of(pool, pairing, metric);
    const char *verdicts = format_tally(pool, tally.count, difference_names, DIFFERENCES),
               *kernels = "";
    if (!*verdicts)
        return;
    const char *quantity = metric == METRIC_SOLUTION      ? "time to solution"
                           : pairing->matching == BY_NODE ? "time per site, by node"
                                                          : "time per site, by core";
    struct lines *details = document_finding(
        document, metric == METRIC_SOLUTION ? TOPIC_SOLVERS : TOPIC_ANSWER,
        pool_format(pool, "%s, in %s", sides, quantity),
        tally.all.count ? pool_format(pool, "%s in the geometric mean. Of the points, %s.",
                                      mean_change(pool, tally.all), verdicts)
                        : pool_format(pool, "%s.", verdicts));
    for (int k = 0; k < TIMED_KERNELS; k++)
        if (tally.of[k].count && tally.of[k].count < tally.all.count)
            kernels = pool_join(
                pool, kernels, ", ",
                pool_format(pool, "%s %s", kernel_title(k), mean_change(pool, tally.of[k])));
    if (*kernels)
        lines_add(pool, details, "%s.", kernels);
}

static void add_rating_verdict(struct document *document, const struct rating *baseline,
                               const struct rating *other)
{
    struct pool *pool = &document->pool;
    const struct ratio ratio = rating_ratio(baseline, other);
    if (other->nodes == baseline->nodes && ratio.value > 0)
        document_finding(
            document, TOPIC_ANSWER,
            pool_format(pool, "%s against %s on %s", with_mode(pool, other->name, other->mode),
                        with_mode(pool, baseline->name, baseline->mode),
                        format_count(pool, (size_t)other->nodes, "node")),
            pool_format(pool, "%s, at %s times the rating (%s to %s).",
                        difference_names[difference_of(ratio)], format_value(pool, 1 / ratio.value),
                        format_value(pool, 1 / ratio.interval.high),
                        format_value(pool, 1 / ratio.interval.low)));
}

void add_findings(struct document *document, struct pairings pairings, bool only_ratings)
{
    struct pool *pool = &document->pool;
    for (const struct pairing *pairing = pairings.item; pairing < pairings.item + pairings.count;
         pairing++) {
        const struct ratings baselines = pairing->baseline->ratings,
                             others = pairing->other->ratings;
        const struct matches *matches = &pairing->matches;
        const size_t before = document->findings.count;
        for (size_t i = 0; i < others.count; i++)
            for (size_t j = 0; j < baselines.count; j++)
                add_rating_verdict(document, &baselines.item[j], &others.item[i]);
        if (only_ratings && document->findings.count > before)
            continue;
        const char *sides = pool_format(pool, "%s against %s", side_title(pool, pairing->other),
                                        side_title(pool, pairing->baseline));
        for (int metric = 0; metric < METRICS; metric++)
            add_metric(document, pairing, metric, sides);
        document_finding(document, TOPIC_OTHER, pairings.count > 1 ? sides : "Basis",
                         pool_format(pool, "%s matched, %zu unmatched%s.",
                                     format_count(pool, matches->count, "point"),
                                     matches->only_in_baseline.count + matches->only_in_other.count,
                                     matches->passed_over
                                         ? pool_format(pool, ", %zu passed over for a fuller node",
                                                       matches->passed_over)
                                         : ""));
    }
}
