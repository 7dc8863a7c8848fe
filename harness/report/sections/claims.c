/* The iteration counts of section 5.3. They belong to the algorithm, so any machine can test them.
 */
#include "harness/report/sections/paper.h"
#include "harness/report/sections/views.h"

#include <math.h>

static const struct claim {
    const char *solver;
    enum kernel kernel;
    double kappa, iterations;
} claims[] = {{"GCR", KERNEL_GCR, 0.1566, 17},
              {"GCR", KERNEL_GCR, 0.1592, 64},
              {"BiCGstab", KERNEL_BICGSTAB, 0.1566, 140},
              {"BiCGstab", KERNEL_BICGSTAB, 0.1592, 437}};

/* As shares of the published count: how far a mean may lie from it, and the widest interval that
 * can confirm it. */
static const double tolerance = 0.10, widest = 0.20;

/* Rare hard fields carry much of the mean at light masses. A smaller sample mostly misses them,
 * and then shows too low a mean and too small an error at once. */
enum { LEAST_CONFIGURATIONS = 10 };

enum outcome { AGREES, WITHIN_ERRORS, INCONCLUSIVE, LOWER, HIGHER };

static enum outcome judge(double published, struct estimate mean, size_t configurations)
{
    const double gap = fabs(mean.value - published) / published;
    const double doubt = student_factor(mean.freedom) * mean.error / published;
    if (configurations < LEAST_CONFIGURATIONS)
        return INCONCLUSIVE;
    if (gap - doubt > tolerance)
        return mean.value < published ? LOWER : HIGHER;
    if (!(doubt <= widest))
        return INCONCLUSIVE;
    return gap <= tolerance ? AGREES : gap <= doubt ? WITHIN_ERRORS : INCONCLUSIVE;
}

static bool is_evidence(const struct point *point)
{
    return is_solved_as_in_paper(point) && record_number(point->first, "iterations") > 0 &&
           setting_allows(&point->setting, KEY_LATTICE, PAPER_LATTICE);
}

/* The largest sample that bears on the claim, or NULL. */
static const struct point *evidence_for(const struct claim *claim, struct points points)
{
    const struct point *best = NULL;
    for (size_t i = 0; i < points.count; i++) {
        const struct point *point = points.item[i];
        if (point->kernel == claim->kernel && point_number(point, KEY_KAPPA) == claim->kappa &&
            (!best || point->configuration_count > best->configuration_count))
            best = point;
    }
    return best;
}

/* Adds a machine's rows to the table, and its finding. */
static void judge_machine(const struct survey *survey, struct table *table, struct points points,
                          const char *name)
{
    static const char *const verdicts[] = {"agrees", "agrees within errors", "inconclusive",
                                           "disagrees: lower", "disagrees: higher"};
    struct pool *pool = survey->pool;
    const char *results = "", *published = "";
    size_t agree = 0, disagree = 0, open = 0, largest = 0;
    for (const struct claim *claim = claims; claim < claims + COUNT_OF(claims); claim++) {
        const struct point *point = evidence_for(claim, points);
        table_row(table);
        table_cell(table, "%s iterations, kappa %g", claim->solver, claim->kappa);
        table_cell(table, "%g", claim->iterations);
        if (!point) {
            table_headings(table, "-|not measured");
            table_text(table, *name ? name : "-");
            continue;
        }
        const struct estimate mean = point_mean(pool, point, "iterations");
        const enum outcome outcome = judge(claim->iterations, mean, point->configuration_count);
        const bool simulated = point->mode == MODE_SIMULATED;
        table_cell(table, "%s, median %g", format_estimate(pool, mean),
                   point_median(pool, point, "iterations"))
            ->mode = simulated ? MODE_SIMULATED : MODE_MEASURED;
        table_cell(table, "%s%s", verdicts[outcome], simulated ? ", in simulation" : "")->verdict =
            outcome < INCONCLUSIVE ? VERDICT_GOOD
                                   : (outcome > INCONCLUSIVE ? VERDICT_BAD : VERDICT_NONE);
        table_text(table,
                   pool_join(pool, name, ": ", describe_sample(pool, (struct points){&point, 1})));
        results = pool_join(pool, results, ", ", pool_format(pool, "%.0f", mean.value));
        published = pool_join(pool, published, ", ", pool_format(pool, "%g", claim->iterations));
        agree += outcome < INCONCLUSIVE;
        open += outcome == INCONCLUSIVE;
        disagree += outcome > INCONCLUSIVE;
        largest = point->configuration_count > largest ? point->configuration_count : largest;
    }
    if (!*results)
        return;
    const char *const words[] = {agree == 1 ? "agrees" : "agree",
                                 disagree == 1 ? "disagrees" : "disagree", "inconclusive"};
    const char *tally =
        format_tally(pool, (const size_t[]){agree, disagree, open}, words, COUNT_OF(words));
    if (largest < LEAST_CONFIGURATIONS)
        tally = pool_format(pool, "inconclusive on %s, as a verdict needs %d",
                            format_count(pool, largest, "configuration"), LEAST_CONFIGURATIONS);
    document_finding(survey->document, TOPIC_CLAIMS,
                     with_mode(pool, pool_join(pool, "The paper's iteration counts", ", ", name),
                               (enum mode)point_number(points.item[0], KEY_NATURE)),
                     pool_format(pool, "%s (here %s; published %s).", tally, results, published));
}

void section_claims(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    const struct groups machines =
        points_group(pool, points_where(pool, survey->timings, is_evidence), KEYS_ORIGIN);
    const key_set names = label_keys(pool, survey->timings, ~KEYS_ORIGIN);
    const size_t findings = survey->document->findings.count;
    struct table *table = table_create(pool, "Claims about the algorithm");
    table_headings(table, "claim|published|here|verdict|basis");
    for (size_t i = 0; i < machines.count; i++)
        judge_machine(survey, table, machines.item[i],
                      point_describe(pool, machines.item[i].item[0], names));
    if (machines.count == 0)
        judge_machine(survey, table, (struct points){0}, "");
    table_note(table,
               "Judged on the paper's 16^4 lattice, operator, ensemble and parameters, from %d "
               "configurations on. A mean agrees within %.0f%%, unless its 95%% interval is wider "
               "than +/- %.0f%%. It disagrees if all of that interval lies further off.",
               LEAST_CONFIGURATIONS, 100 * tolerance, 100 * widest);
    if (survey->document->findings.count > findings)
        document_table(survey->document, table, "claims.txt");
    else
        document_table_in_file(survey->document, table, "claims.txt");
}
