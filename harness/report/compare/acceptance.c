#include "harness/report/compare/acceptance.h"

#include "harness/report/compare/unmatched.h"
#include "harness/report/compare/verdict.h"

#include <math.h>

const char *outcome_name(enum outcome outcome)
{
    static const char *const names[OUTCOMES] = {"within", "inconclusive", "missing", "invalid",
                                                "slower"};
    return names[outcome];
}

/* Keeps the worst outcome, and all the evidence for it. */
static void find(struct pool *pool, struct requirement *requirement, enum outcome outcome,
                 const char *evidence)
{
    if (outcome > requirement->outcome)
        *requirement = (struct requirement){requirement->name, outcome, NULL};
    if (outcome == requirement->outcome)
        requirement->evidence = pool_join(pool, requirement->evidence, "; ", evidence);
}

static void weigh(struct pool *pool, struct requirement *requirement, const char *quantity,
                  struct ratio ratio, double limit)
{
    const bool known = !isnan(ratio.interval.low);
    const bool slower =
        ratio_is_beyond(ratio, limit) && (known || difference_of(ratio) == DIFFERENCE_SLOWER);
    const char *interval =
        known ? pool_format(pool, "%s to %s", ratio_change(pool, ratio.interval.low),
                            ratio_change(pool, ratio.interval.high))
              : "one sample";
    find(pool, requirement,
         slower                          ? OUTCOME_SLOWER
         : ratio_is_within(ratio, limit) ? OUTCOME_WITHIN
                                         : OUTCOME_INCONCLUSIVE,
         pool_format(pool, "%s %s (%s)", quantity, ratio_change(pool, ratio.value), interval));
}

static void weigh_point(struct pool *pool, struct requirement *requirement, enum matching matching,
                        const struct point *baseline, const struct point *other, double limit)
{
    if (other->mode >= MODE_SIMULATED) {
        find(pool, requirement, OUTCOME_MISSING,
             pool_format(pool, "%s, not run", schema_mode_name(other->mode)));
        return;
    }
    if (!has_own_cores(baseline) || !has_own_cores(other)) {
        find(pool, requirement, OUTCOME_INCONCLUSIVE,
             has_own_cores(other) ? "oversubscribed in the baseline" : "oversubscribed");
        return;
    }
    for (int metric = 0; metric < METRICS; metric++) {
        struct comparison comparison;
        if (!compare_points(pool, matching, metric, baseline, other, &comparison))
            continue;
        if (comparison.basis == BASIS_OTHER_FIELDS)
            find(pool, requirement, OUTCOME_WITHIN,
                 "time to solution not judged, on another gauge field");
        else
            weigh(pool, requirement,
                  metric == METRIC_SOLUTION ? "time to solution" : "time per site",
                  comparison.ratio, limit);
    }
}

static void add(struct pool *pool, struct acceptance *acceptance, struct requirement requirement)
{
    *POOL_APPEND(pool, acceptance) = requirement;
    acceptance->count_of[requirement.outcome]++;
}

static void require_points(struct pool *pool, struct acceptance *acceptance, double limit)
{
    const struct pairing *pairing = acceptance->pairing;
    const key_set keys = naming_keys(pool, pairing, pairing->baseline);
    for (size_t i = 0; i < pairing->matches.counterparts.count; i++) {
        const struct counterpart *counterpart = &pairing->matches.counterparts.item[i];
        const struct point *point = counterpart->baseline;
        struct requirement requirement = {.name = point_name(pool, point, keys)};
        for (size_t j = 0; j < counterpart->valid.count; j++)
            weigh_point(pool, &requirement, pairing->matching, point, counterpart->valid.item[j],
                        limit);
        if (counterpart->invalid_runs)
            find(pool, &requirement, OUTCOME_INVALID,
                 format_count(pool, counterpart->invalid_runs, "invalid run"));
        else if (side_crashed_at(pool, pairing->other, point))
            find(pool, &requirement, OUTCOME_INVALID, "the program died or hung");
        else if (counterpart->valid.count == 0)
            find(pool, &requirement, OUTCOME_MISSING,
                 acceptance->count_of[OUTCOME_MISSING] < MAX_EXPLAINED
                     ? unmatched_reason(pool, pairing, point)
                     : "not run");
        add(pool, acceptance, requirement);
    }
}

/* The points alone would pass a machine whose run broke the rating's rules. */
static void require_ratings(struct pool *pool, struct acceptance *acceptance, double limit)
{
    const struct ratings required = acceptance->pairing->baseline->ratings;
    const struct ratings offered = acceptance->pairing->other->ratings;
    for (size_t i = 0; i < required.count; i++) {
        const struct rating *baseline = &required.item[i];
        if (!rating_is_valid(baseline))
            continue;
        struct requirement requirement = {
            .name = pool_format(pool, "the rating on %s",
                                format_count(pool, (size_t)baseline->nodes, "node"))};
        for (size_t j = 0; j < offered.count; j++) {
            const struct rating *other = &offered.item[j];
            if (other->nodes != baseline->nodes || other->mode >= MODE_SIMULATED)
                continue;
            if (rating_is_valid(other))
                weigh(pool, &requirement, "time per site solved", rating_ratio(baseline, other),
                      limit);
            else
                find(pool, &requirement, OUTCOME_INVALID,
                     other->breaches.count ? other->breaches.item[0]
                                           : schema_mode_name(other->mode));
        }
        if (!requirement.evidence)
            find(pool, &requirement, OUTCOME_MISSING, "not run");
        add(pool, acceptance, requirement);
    }
}

struct acceptance acceptance_of(struct pool *pool, const struct pairing *pairing, double percent)
{
    struct acceptance acceptance = {.pairing = pairing};
    require_ratings(pool, &acceptance, 1 + percent / 100);
    require_points(pool, &acceptance, 1 + percent / 100);
    if (acceptance.count == 0)
        add(pool, &acceptance,
            (struct requirement){"any point", OUTCOME_MISSING, "the baseline has no valid timing"});
    return acceptance;
}
