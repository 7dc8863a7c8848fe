/* Section 5.2 finds that single precision does not help BiCGstab: what the arithmetic gains, the
 * further iterations lose. If it does help today, SAP+GCR has a stronger rival than the paper's. */
#include "harness/report/sections/claims.h"

#include <math.h>

/* A gain of up to this factor counts as none. */
static const double no_gain = 1.10;

struct duel {
    const char *text, *published;
    enum kernel kernel, rival; /* the ratio is the rival's time over the kernel's */
    double even;               /* the ratio that separates the two verdicts */
    const char *below, *above;
    bool is_claim;
};

/* The ratios at the kappas of one sweep. */
struct span {
    struct estimate least, most;
    size_t kappas, configurations, failed;
    size_t below, above; /* beyond two standard errors */
    bool noisy;
};

static const struct point *of_kernel(struct points problem, enum kernel kernel)
{
    const struct point *best = NULL;
    for (size_t i = 0; i < problem.count; i++)
        if (problem.item[i]->kernel == kernel &&
            (!best || problem.item[i]->seconds.value < best->seconds.value))
            best = problem.item[i];
    return best;
}

static struct span span_of(struct pool *pool, const struct duel *duel, struct points sweep)
{
    struct span span = {.least = {INFINITY}, .configurations = SIZE_MAX};
    const struct groups problems = points_group(pool, sweep, KEY(KAPPA));
    for (size_t i = 0; i < problems.count; i++) {
        const struct point *own = of_kernel(problems.item[i], duel->kernel);
        const struct point *rival = of_kernel(problems.item[i], duel->rival);
        if (!own || !rival)
            continue;
        const struct estimate ratio = point_ratio(pool, rival, own, "seconds");
        if (isnan(ratio.value))
            continue;
        const double doubt = 2 * fmax(ratio.error, 0);
        span.kappas++;
        span.below += ratio.value + doubt <= duel->even;
        span.above += ratio.value - doubt > duel->even;
        span.least = ratio.value < span.least.value ? ratio : span.least;
        span.most = ratio.value > span.most.value ? ratio : span.most;
        span.noisy |= own->noisy || rival->noisy;
        span.failed += own->failed_count + rival->failed_count;
        if (own->configuration_count < span.configurations)
            span.configurations = own->configuration_count;
    }
    return span;
}

static void add_row(struct table *table, const struct duel *duel, struct span span,
                    const struct point *point, key_set origin)
{
    struct pool *pool = table->pool;
    const bool below = span.below == span.kappas, above = span.above == span.kappas;
    table_row(table);
    table_cell(table, "%s", duel->text);
    table_cell(table, "%s", duel->published);
    timing_cell(table, point,
                pool_join(pool, format_estimate(pool, span.least), " to ",
                          span.kappas > 1 ? format_estimate(pool, span.most) : ""))
        ->noisy = span.noisy;
    table_cell(table, "%s%s",
               below                      ? duel->below
               : above                    ? duel->above
               : span.below && span.above ? "depends on the mass"
                                          : "inconclusive",
               point->mode == MODE_SIMULATED ? ", in simulation" : "")
        ->verdict = !duel->is_claim ? VERDICT_NONE
                    : below         ? VERDICT_GOOD
                    : above         ? VERDICT_BAD
                                    : VERDICT_NONE;
    table_cell(table, "%s, %s, %s%s",
               point_describe(pool, point, origin | KEY(LATTICE) | KEY(RANKS)),
               format_count(pool, span.kappas, "kappa"),
               format_count(pool, span.configurations, "configuration"),
               span.failed ? pool_format(pool, ", %s left out",
                                         format_count(pool, span.failed, "failed solve"))
                           : "");
}

/* Of one machine and lattice: the fullest sweeps on the fewest and on the most processes. */
static void add_ends(struct table *table, const struct duel *duel, struct points points,
                     key_set origin)
{
    struct pool *pool = table->pool;
    const struct groups sweeps = points_group(pool, points, KEYS_PROBLEM & ~KEY(KAPPA));
    const struct point *at[2] = {NULL, NULL};
    struct span spans[2] = {0};
    for (size_t i = 0; i < sweeps.count; i++) {
        const struct span span = span_of(pool, duel, sweeps.item[i]);
        const struct point *point = sweeps.item[i].item[0];
        for (int end = 0; end < 2 && span.kappas; end++) {
            const int further =
                at[end] ? (point_ranks(point) - point_ranks(at[end])) * (end ? 1 : -1) : 1;
            if (further > 0 ||
                (further == 0 && span.kappas * span.configurations >
                                     spans[end].kappas * spans[end].configurations)) {
                at[end] = point;
                spans[end] = span;
            }
        }
    }
    if (at[0])
        add_row(table, duel, spans[0], at[0], origin);
    if (at[1] && at[1] != at[0])
        add_row(table, duel, spans[1], at[1], origin);
}

static bool is_evidence(const struct point *point)
{
    return is_timed_as_in_paper(point) && !point_in_series(point, "network");
}

void add_precision_claims(const struct survey *survey, struct table *table, key_set origin)
{
    const struct duel duels[] = {
        {"Single precision speeds BiCGstab by", "no gain", KERNEL_BICGSTAB_MIXED, KERNEL_BICGSTAB,
         no_gain, "agrees", "disagrees: it helps", true},
        {"SAP+GCR faster than mixed BiCGstab by", "-", KERNEL_GCR, KERNEL_BICGSTAB_MIXED, 1,
         "mixed BiCGstab wins", "SAP+GCR wins", false}};
    struct pool *pool = survey->pool;
    const struct points points = points_where(pool, survey->timings, is_evidence);
    const struct groups lattices =
        points_group(pool, points, KEYS_ORIGIN | KEYS_LINK | KEY(LATTICE));
    for (size_t d = 0; d < COUNT_OF(duels); d++) {
        const size_t before = table->count;
        for (size_t i = 0; i < lattices.count; i++)
            add_ends(table, &duels[d], lattices.item[i],
                     origin | (points_differences(points) & KEYS_LINK));
        if (table->count == before && duels[d].is_claim) {
            table_row(table);
            table_headings(table, pool_format(pool, "%s|%s|-|not measured|-", duels[d].text,
                                              duels[d].published));
        }
    }
    table_note(table,
               "Single precision (section 5.2) is judged by the time of bicgstab over that of "
               "bicgstab-mixed, and a gain of up to %.0f%% counts as none.",
               100 * (no_gain - 1));
}
