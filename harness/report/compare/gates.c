/* The two tests that decide the exit status. --accept asks for proof that a machine is as fast as
 * the baseline, and --fail-if-slower for proof that it is not. */
#include "harness/report/compare/acceptance.h"
#include "harness/report/compare/parts.h"

static const char *name_of(struct pool *pool, const struct point *point)
{
    return point_describe(pool, point,
                          KEY(KERNEL) | KEY(LATTICE) | KEY(RANKS) | KEY(BLOCK) | KEY(KAPPA));
}

struct tally {
    size_t judged, slower;
    double worst_ratio;
    const char *worst;
};

static struct tally count_slower(struct pool *pool, const struct pairing *pairing, double percent)
{
    struct tally tally = {0};
    for (int metric = 0; metric < METRICS; metric++) {
        const struct comparisons all = comparisons_of(pool, pairing, metric);
        for (size_t i = 0; i < all.count; i++) {
            const struct comparison *comparison = &all.item[i];
            if (comparison->difference == DIFFERENCE_NOT_JUDGED)
                continue;
            tally.judged++;
            if (!ratio_is_beyond(comparison->ratio, 1 + percent / 100))
                continue;
            tally.slower++;
            if (comparison->ratio.value > tally.worst_ratio) {
                tally.worst_ratio = comparison->ratio.value;
                tally.worst =
                    pool_format(pool, "%s in %s at %s", ratio_change(pool, tally.worst_ratio),
                                comparison->quantity, name_of(pool, comparison->match->other));
            }
        }
    }
    return tally;
}

/* Why --fail-if-slower fails, or NULL. */
static const char *proof_against(struct pool *pool, const struct pairing *pairing, double percent)
{
    const char *label = pairing->other->label, *baseline = pairing->baseline->label;
    const struct tally tally = count_slower(pool, pairing, percent);
    struct points invalid = {0}, crashed = {0};
    for (size_t i = 0; i < pairing->matches.counterparts.count; i++) {
        const struct counterpart *counterpart = &pairing->matches.counterparts.item[i];
        if (counterpart->valid.count == 0 && counterpart->invalid_runs)
            points_add(pool, &invalid, counterpart->baseline);
        else if (counterpart->valid.count == 0 &&
                 side_crashed_at(pool, pairing->other, counterpart->baseline))
            points_add(pool, &crashed, counterpart->baseline);
    }

    if (tally.slower)
        return pool_format(pool,
                           "%s is more than %g%% slower than %s in %zu of %s; the worst is %s",
                           label, percent, baseline, tally.slower,
                           format_count(pool, tally.judged, "timing"), tally.worst);
    if (invalid.count)
        return pool_format(pool, "%s has only invalid runs at %s that %s has, such as %s", label,
                           format_count(pool, invalid.count, "point"), baseline,
                           name_of(pool, invalid.item[0]));
    if (crashed.count)
        return pool_format(pool, "%s failed without a result at %s that %s has, such as %s", label,
                           format_count(pool, crashed.count, "point"), baseline,
                           name_of(pool, crashed.item[0]));
    if (tally.judged == 0)
        return pool_format(pool,
                           "%s and %s have no point in common that can be judged; run the same "
                           "study on both, with a core for each process",
                           label, baseline);
    return NULL;
}

/* "B is shown to be within 5% of A, or better, at 3 of 8 points (1 slower, 4 missing)" */
static const char *standing(struct pool *pool, const struct acceptance *acceptance, double percent)
{
    const char *rest = "";
    for (int outcome = OUTCOMES - 1; outcome > OUTCOME_WITHIN; outcome--)
        if (acceptance->count_of[outcome])
            rest = pool_join(
                pool, rest, ", ",
                pool_format(pool, "%zu %s", acceptance->count_of[outcome], outcome_name(outcome)));
    const char *other = acceptance->pairing->other->label;
    const char *baseline = side_title(pool, acceptance->pairing->baseline);
    const char *points = format_count(pool, acceptance->count, "point");
    const size_t within = acceptance->count_of[OUTCOME_WITHIN];
    if (!*rest)
        return pool_format(pool, "%s is within %g%% of %s, or better, at %s%s", other, percent,
                           baseline, within > 1 ? "all " : "its ", points);
    return pool_format(pool, "of the %s of %s, %s has %s, and %zu shown to be within %g%%", points,
                       baseline, other, rest, within, percent);
}

static struct table *shortfall_table(struct pool *pool, const struct acceptance *acceptance,
                                     double percent)
{
    struct table *table =
        table_create(pool, pool_format(pool, "Where %s is not shown to be within %g%% of %s",
                                       acceptance->pairing->other->label, percent,
                                       side_title(pool, acceptance->pairing->baseline)));
    table_headings(table, "outcome|point of the baseline|evidence, with the 95% interval");
    for (int outcome = OUTCOMES - 1; outcome > OUTCOME_WITHIN; outcome--)
        for (size_t i = 0; i < acceptance->count; i++)
            if ((int)acceptance->item[i].outcome == outcome) {
                table_row(table);
                table_text(table, outcome_name(outcome))->verdict = VERDICT_BAD;
                table_text(table, acceptance->item[i].name);
                table_text(table, acceptance->item[i].evidence);
            }
    if (acceptance->count_of[OUTCOME_INCONCLUSIVE])
        table_note(table, "More repetitions, on both sides, narrow an interval.");
    return table;
}

bool section_gate(struct document *document, struct pairings pairings, struct gate gate)
{
    struct pool *pool = &document->pool;
    /* Left empty, these replace an earlier verdict in the folder by none. */
    document_file(document, ACCEPTANCE_LIST);
    struct text *junit = document_file(document, "junit.xml");
    if (gate.kind == GATE_NONE)
        return true;

    struct acceptance *acceptance = pool_allocate(pool, pairings.count, sizeof *acceptance);
    bool accepted = true, refuted = false;
    const char *verdicts = "";
    document_heading(document, "Acceptance");
    for (size_t i = 0; i < pairings.count; i++) {
        acceptance[i] = acceptance_of(pool, &pairings.item[i], gate.percent);
        document_table(document, shortfall_table(pool, &acceptance[i], gate.percent),
                       ACCEPTANCE_LIST);
        const char *proof = gate.kind == GATE_FAIL_IF_SLOWER
                                ? proof_against(pool, &pairings.item[i], gate.percent)
                                : NULL;
        accepted &= acceptance_holds(&acceptance[i]);
        refuted |= proof != NULL;
        verdicts = pool_join(pool, verdicts, "; ",
                             proof ? proof : standing(pool, &acceptance[i], gate.percent));
    }
    if (gate.kind == GATE_ACCEPT) {
        acceptances_as_junit(acceptance, pairings.count, gate.percent, junit);
        document->verdict =
            pool_format(pool, "%s: %s.", accepted ? "Accepted" : "Not accepted", verdicts);
        return accepted;
    }
    document->verdict =
        refuted ? pool_format(pool, "Failed: %s.", verdicts)
        : accepted
            ? pool_format(pool, "Passed: %s.", verdicts)
            : pool_format(pool,
                          "Undecided: %s. --fail-if-slower lets that through; --accept would not.",
                          verdicts);
    return !refuted;
}
