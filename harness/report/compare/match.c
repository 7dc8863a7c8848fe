#include "harness/report/compare/match.h"

#include "harness/report/sections/paper.h"

#include <math.h>

key_set mismatch(const struct point *a, const struct point *b)
{
    const key_set conflicts = setting_conflicts(&a->setting, &b->setting, KEYS_MATCHED);
    const bool published = a->mode == MODE_PUBLISHED || b->mode == MODE_PUBLISHED;
    return published && paper_same_division(a, b) ? conflicts & ~KEY(GRID) : conflicts;
}

static bool agree_in(const struct point *a, const struct point *b, key_set keys)
{
    return setting_compare(&a->setting, &b->setting, keys) == 0;
}

/* A folder may hold several points that match, as from two series. The most alike is taken. */
static int likeness(const struct point *a, const struct point *b)
{
    static const key_set by_importance[] = {KEY(MODE),   KEYS_MATCHED,           KEY(SERIES),
                                            KEYS_LINK,   KEY(NODES) | KEY(BIND), KEY(ENSEMBLE),
                                            KEY(MACHINE)};
    if (!point_is_timed(a) || !point_is_timed(b) || mismatch(a, b))
        return -1;
    int score = 0;
    for (size_t i = 0; i < COUNT_OF(by_importance); i++)
        score = 2 * score + agree_in(a, b, by_importance[i]);
    return score;
}

static int best_likeness(const struct point *point, struct points candidates)
{
    int best = -1;
    for (size_t i = 0; i < candidates.count; i++) {
        const int score = likeness(point, candidates.item[i]);
        best = score > best ? score : best;
    }
    return best;
}

static bool is_of_table1(const struct point *point)
{
    return point_in_series(point, "table1");
}

/* A cell of the paper's table matches a solver at any kappa, in any series. One row for each
 * machine is enough where that machine has run the table's own series. */
static bool is_redundant(const struct point *baseline, const struct point *point,
                         struct points table1)
{
    if (baseline->mode != MODE_PUBLISHED || !is_of_table1(baseline) || is_of_table1(point))
        return false;
    for (size_t i = 0; i < table1.count; i++)
        if (agree_in(table1.item[i], point, KEYS_ORIGIN) && likeness(baseline, table1.item[i]) >= 0)
            return true;
    return false;
}

static void add_match(struct pool *pool, struct matches *matches, const struct point *baseline,
                      const struct point *other)
{
    struct point *both = pool_allocate(pool, 1, sizeof *both);
    *both = *other;
    for (int key = 0; key < KEY_COUNT; key++)
        if (keys_hold(KEYS_MATCHED, key) && !both->setting.of[key].text)
            both->setting.of[key] = baseline->setting.of[key];
    both->rival = baseline;
    *POOL_APPEND(pool, matches) = (struct match){baseline, other, both};
}

static bool has_valid_counterpart(const struct point *point, struct points candidates)
{
    for (size_t i = 0; i < candidates.count; i++)
        if (point_is_timed(candidates.item[i]) && !mismatch(point, candidates.item[i]))
            return true;
    return false;
}

static void match_group(struct pool *pool, struct matches *matches, struct points baseline,
                        struct points other)
{
    const struct points table1 = points_where(pool, other, is_of_table1);
    for (size_t i = 0; i < other.count; i++) {
        const struct point *point = other.item[i];
        const int best = best_likeness(point, baseline);
        if (best < 0)
            points_add(pool, &matches->only_in_other, point);
        if (!point_is_timed(point) && has_valid_counterpart(point, baseline) &&
            !has_valid_counterpart(point, other))
            points_add(pool, &matches->failed_in_other, point);
        for (size_t j = 0; best >= 0 && j < baseline.count; j++)
            if (likeness(point, baseline.item[j]) == best &&
                !is_redundant(baseline.item[j], point, table1))
                add_match(pool, matches, baseline.item[j], point);
    }
    for (size_t j = 0; j < baseline.count; j++)
        if (best_likeness(baseline.item[j], other) < 0)
            points_add(pool, &matches->only_in_baseline, baseline.item[j]);
}

/* Those of `keys` that all the points state. */
static key_set stated_by_all(struct points points, key_set keys)
{
    for (size_t i = 0; i < points.count; i++)
        for (int key = 0; key < KEY_COUNT; key++)
            if (!point_text(points.item[i], key) ||
                (key == KEY_GRID && points.item[i]->mode == MODE_PUBLISHED))
                keys &= ~((key_set)1 << key);
    return keys;
}

struct matches matches_of(struct pool *pool, struct points baseline, struct points other)
{
    struct matches matches = {0};
    struct points all = {0};
    points_add_all(pool, &all, baseline);
    points_add_all(pool, &all, other);
    /* Sorting by what every point states leaves only small groups to be searched pair by pair. */
    const struct groups kernels = points_group(pool, all, KEY(KERNEL));
    for (size_t k = 0; baseline.count && k < kernels.count; k++) {
        const struct groups groups =
            points_group(pool, kernels.item[k], stated_by_all(kernels.item[k], KEYS_MATCHED));
        for (size_t i = 0; i < groups.count; i++) {
            const struct points group = groups.item[i];
            size_t split = 0;
            while (split < group.count && agree_in(group.item[split], baseline.item[0], KEY(SIDE)))
                split++;
            match_group(pool, &matches, (struct points){group.item, split},
                        (struct points){group.item + split, group.count - split});
        }
    }
    if (baseline.count == 0)
        matches.only_in_other = other;
    return matches;
}

struct comparison match_compare(struct pool *pool, const struct match *match, const char *field)
{
    struct comparison result = {.ratio = point_ratio(pool, match->other, match->baseline, field)};
    result.interval = ratio_interval(result.ratio);
    const bool known = !isnan(result.interval.low);
    const double low = known ? result.interval.low : result.ratio.value;
    const double high = known ? result.interval.high : result.ratio.value;
    if (match->baseline->mode == MODE_OVERSUBSCRIBED || match->other->mode == MODE_OVERSUBSCRIBED)
        result.difference = DIFFERENCE_NOT_JUDGED;
    else
        result.difference = low > 1    ? DIFFERENCE_SLOWER
                            : high < 1 ? DIFFERENCE_FASTER
                                       : DIFFERENCE_NONE;
    return result;
}
