/* The numbers that the paper's text states (sections 5.2 to 5.5), each judged on the records that
 * were taken with the paper's parameters. */
#include "harness/report/sections/claims.h"

#include "harness/report/sections/paper.h"

#include <math.h>

enum quantity { ITERATIONS, SPEED_UP, OVERHEAD };

static const struct claim {
    const char *text, *published;
    enum quantity quantity;
    enum kernel kernel;
    const char *lattice;
    double kappa; /* 0: any in the paper's range */
    int ranks;    /* 0: any */
    double low, high;
} claims[] = {
    {"GCR iterations, kappa 0.1566", "17", ITERATIONS, KERNEL_GCR, PAPER_LATTICE, 0.1566, 0, 17,
     17},
    {"GCR iterations, kappa 0.1592", "64", ITERATIONS, KERNEL_GCR, PAPER_LATTICE, 0.1592, 0, 64,
     64},
    {"BiCGstab iterations, kappa 0.1566", "140", ITERATIONS, KERNEL_BICGSTAB, PAPER_LATTICE, 0.1566,
     0, 140, 140},
    {"BiCGstab iterations, kappa 0.1592", "437", ITERATIONS, KERNEL_BICGSTAB, PAPER_LATTICE, 0.1592,
     0, 437, 437},
    {"SAP+GCR faster by, 1 process", "1.6-1.9", SPEED_UP, KERNEL_GCR, PAPER_LATTICE, 0, 1, 1.6,
     1.9},
    {"SAP+GCR faster by, 64 processes", "3.3-4.1", SPEED_UP, KERNEL_GCR, PAPER_LATTICE, 0, 64, 3.3,
     4.1},
    {"SAP+GCR faster by, 48x24^3", "2.5-2.9", SPEED_UP, KERNEL_GCR, PAPER_LARGE_LATTICE, 0, 0, 2.5,
     2.9},
    {"Msap overhead, 64 processes", "12%", OVERHEAD, KERNEL_MSAP, PAPER_LATTICE, 0, 64, 0.12, 0.12},
};

/* How far from the published value, relative to it, a result still agrees. */
static const double tolerance[] = {[ITERATIONS] = 0.10, [SPEED_UP] = 0.05, [OVERHEAD] = 0.25};

enum { LARGE_LATTICE_RANKS = 16 };

/* From the best to the worst. */
enum outcome { AGREES, WITHIN_ERRORS, INCONCLUSIVE, LOWER, HIGHER, BOTH_WAYS };

struct finding {
    const char *result; /* NULL: not measured */
    const char *basis;
    enum outcome outcome;
    bool noisy;
};

static enum outcome judge(const struct claim *claim, struct estimate x)
{
    if (isnan(x.value))
        return INCONCLUSIVE;
    const double low = claim->low * (1 - tolerance[claim->quantity]);
    const double high = claim->high * (1 + tolerance[claim->quantity]);
    if (x.value >= low && x.value <= high)
        return AGREES;
    if (x.value + 2 * x.error >= claim->low && x.value - 2 * x.error <= claim->high)
        return x.error > 0.2 * claim->high ? INCONCLUSIVE : WITHIN_ERRORS;
    return x.value < low ? LOWER : HIGHER;
}

bool is_timed_as_in_paper(const struct point *point)
{
    const double kappa = point_number(point, KEY_KAPPA);
    return is_solve(point) && point->mode != MODE_PUBLISHED && has_own_cores(point) &&
           kappa >= 0.1566 && kappa <= 0.1592 && paper_has_problem(point) &&
           paper_has_parameters(point) && paper_has_ensemble(point);
}

static bool bears_on(const struct claim *claim, const struct point *point)
{
    const double kappa = point_number(point, KEY_KAPPA);
    if (point->kernel != claim->kernel || point->mode == MODE_PUBLISHED ||
        !setting_allows(&point->setting, KEY_LATTICE, claim->lattice) ||
        !paper_has_problem(point) || !paper_has_parameters(point))
        return false;
    if (claim->quantity == ITERATIONS)
        return kappa == claim->kappa && paper_has_ensemble(point) &&
               record_number(point->first, "iterations") > 0;
    if (!has_own_cores(point) || point_in_series(point, "network"))
        return false;
    if (claim->quantity == OVERHEAD)
        return true;
    return is_timed_as_in_paper(point) && point->rival && point->rival->seconds.value > 0 &&
           (claim->ranks == 0 || claim->ranks == point_ranks(point));
}

static const char *sample_text(struct pool *pool, size_t configurations, size_t failed)
{
    return pool_join(
        pool, format_count(pool, configurations, "configuration"), ", ",
        failed ? pool_format(pool, "%s left out", format_count(pool, failed, "failed solve")) : "");
}

static struct finding find_iterations(struct pool *pool, const struct claim *claim,
                                      struct points points)
{
    const struct point *best = points.item[0];
    for (size_t i = 1; i < points.count; i++)
        if (points.item[i]->configuration_count > best->configuration_count)
            best = points.item[i];
    const struct estimate mean = point_mean(pool, best, "iterations");
    return (struct finding){
        .result = pool_format(pool, "%s, median %g", format_estimate(pool, mean),
                              point_median(pool, best, "iterations")),
        .basis = sample_text(pool, best->configuration_count, best->failed_count),
        .outcome = judge(claim, mean)};
}

/* The curve with the paper's process count if there is one, then the most kappas, then the most
 * runs. */
static struct points fullest_mass_sweep(struct pool *pool, struct points points)
{
    const struct groups sweeps = points_group(pool, points, ~KEY(KAPPA));
    size_t best = 0;
    double most = 0;
    for (size_t i = 0; i < sweeps.count; i++) {
        const struct point *first = sweeps.item[i].item[0];
        const double merit = 1e12 * (point_ranks(first) == LARGE_LATTICE_RANKS) +
                             1e6 * sweeps.item[i].count + first->run_count;
        if (merit > most)
            best = i, most = merit;
    }
    return sweeps.item[best];
}

static struct finding find_speed_up(struct pool *pool, const struct claim *claim,
                                    struct points points)
{
    const struct points sweep = fullest_mass_sweep(pool, points);
    struct finding finding = {0};
    struct estimate least = {.value = INFINITY}, most = {.value = 0};
    size_t failed = 0, configurations = SIZE_MAX;
    for (size_t i = 0; i < sweep.count; i++) {
        const struct point *gcr = sweep.item[i];
        const struct estimate ratio = point_ratio(pool, gcr->rival, gcr, "seconds");
        const enum outcome outcome = judge(claim, ratio);
        if (outcome >= LOWER && finding.outcome >= LOWER && outcome != finding.outcome)
            finding.outcome = BOTH_WAYS;
        else if (outcome > finding.outcome)
            finding.outcome = outcome;
        least = ratio.value < least.value ? ratio : least;
        most = ratio.value > most.value ? ratio : most;
        finding.noisy |= gcr->noisy || gcr->rival->noisy;
        failed += gcr->failed_count + gcr->rival->failed_count;
        configurations =
            gcr->configuration_count < configurations ? gcr->configuration_count : configurations;
    }
    finding.result = pool_join(pool, format_estimate(pool, least), " to ",
                               sweep.count > 1 ? format_estimate(pool, most) : "");
    finding.basis = pool_format(pool, "%s, %s",
                                sweep.count > 1 ? format_count(pool, sweep.count, "kappa")
                                                : point_describe(pool, sweep.item[0], KEY(KAPPA)),
                                sample_text(pool, configurations, failed));
    if (claim->ranks == 0 && point_ranks(sweep.item[0]) != LARGE_LATTICE_RANKS)
        finding.basis =
            pool_format(pool, "%s, %s (the paper: %d)", finding.basis,
                        point_describe(pool, sweep.item[0], KEY(RANKS)), LARGE_LATTICE_RANKS);
    return finding;
}

/* The paper's 12% is 1 - t(2)/t(64), two processes being a full node. Where no smaller full node
 * was run, two processes stand in for it, or else one. */
static const struct point *overhead_baseline(struct points curve, int ranks)
{
    const struct point *baseline = NULL;
    for (size_t i = 0; i < curve.count && point_ranks(curve.item[i]) < ranks; i++)
        if (point_ranks(curve.item[i]) <= 2 ||
            point_ranks(curve.item[i]) == point_cores_per_node(curve.item[i]))
            baseline = curve.item[i];
    return baseline;
}

static struct finding find_overhead(struct pool *pool, const struct claim *claim,
                                    struct points points)
{
    const struct groups curves = points_group(pool, points, ~ALONG_PROCESSES);
    for (size_t i = 0; i < curves.count; i++) {
        const struct point *baseline = overhead_baseline(curves.item[i], claim->ranks);
        for (size_t j = 0; baseline && j < curves.item[i].count; j++) {
            const struct point *point = curves.item[i].item[j];
            if (point_ranks(point) != claim->ranks)
                continue;
            struct estimate overhead = point_ratio(pool, baseline, point, "us_per_site");
            overhead.value = 1 - overhead.value;
            return (struct finding){format_percent(pool, overhead.value),
                                    pool_format(pool, "time per site against %s",
                                                point_describe(pool, baseline, KEY(RANKS))),
                                    judge(claim, overhead), point->noisy || baseline->noisy};
        }
    }
    return (struct finding){0};
}

static void add_finding(struct table *table, const struct finding *finding,
                        const struct point *point, key_set origin)
{
    static const char *const verdicts[] = {[AGREES] = "agrees",
                                           [WITHIN_ERRORS] = "agrees within errors",
                                           [INCONCLUSIVE] = "inconclusive",
                                           [LOWER] = "disagrees: lower",
                                           [HIGHER] = "disagrees: higher",
                                           [BOTH_WAYS] = "disagrees: wider"};
    const bool simulated = point->mode == MODE_SIMULATED;
    struct cell *result = table_cell(table, "%s", finding->result);
    result->mode = simulated ? MODE_SIMULATED : MODE_MEASURED;
    result->noisy = finding->noisy;
    table_cell(table, "%s%s", verdicts[finding->outcome], simulated ? ", in simulation" : "")
        ->verdict = finding->outcome < INCONCLUSIVE   ? VERDICT_GOOD
                    : finding->outcome > INCONCLUSIVE ? VERDICT_BAD
                                                      : VERDICT_NONE;
    table_cell(
        table, "%s",
        pool_join(table->pool, point_describe(table->pool, point, origin), ": ", finding->basis));
}

static void start_row(struct table *table, const struct claim *claim)
{
    table_row(table);
    table_cell(table, "%s", claim->text);
    table_cell(table, "%s", claim->published);
}

/* One row for each machine and build that has something to say. */
static void add_claim(const struct survey *survey, struct table *table, const struct claim *claim,
                      key_set origin)
{
    struct pool *pool = survey->pool;
    struct points evidence = {0};
    for (size_t i = 0; i < survey->timings.count; i++)
        if (bears_on(claim, survey->timings.item[i]))
            points_add(pool, &evidence, survey->timings.item[i]);

    const key_set links =
        claim->quantity == ITERATIONS ? 0 : points_differences(evidence) & KEYS_LINK;
    const struct groups origins = points_group(pool, evidence, KEYS_ORIGIN | links);
    const size_t before = table->count;
    for (size_t i = 0; i < origins.count; i++) {
        const struct points points = origins.item[i];
        const struct finding finding =
            claim->quantity == ITERATIONS ? find_iterations(pool, claim, points)
            : claim->quantity == SPEED_UP ? find_speed_up(pool, claim, points)
                                          : find_overhead(pool, claim, points);
        if (finding.result) {
            start_row(table, claim);
            add_finding(table, &finding, points.item[0], origin | links);
        }
    }
    if (table->count == before) {
        start_row(table, claim);
        table_headings(table, "-|not measured|-");
    }
}

void section_claims(const struct survey *survey)
{
    struct table *table =
        table_create(survey->pool, "The paper's claims, and what these records say");
    const key_set origin = label_keys(survey->pool, survey->timings, ~KEYS_ORIGIN);
    table_headings(table, "claim|published|here|verdict|basis");
    for (size_t i = 0; i < COUNT_OF(claims); i++)
        add_claim(survey, table, &claims[i], origin);
    add_precision_claims(survey, table, origin);
    table_note(
        table,
        "A claim is judged only on the paper's lattice (16^4 unless named), operator, ensemble and "
        "parameters, and never on oversubscribed timings. Iterations agree within %.0f%%, "
        "ratios up to %.0f%% beyond the range, the overhead within %.0f points; \"within "
        "errors\" means two standard errors. Ratios of times belong to the machine: "
        "another one may well disagree.",
        100 * tolerance[ITERATIONS], 100 * tolerance[SPEED_UP], 12 * tolerance[OVERHEAD]);
    document_heading(survey->document, "The paper's claims");
    document_table(survey->document, table, "claims.txt");
}
