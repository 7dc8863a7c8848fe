#include "harness/report/compare/match.h"

#include "harness/report/sections/paper.h"
#include "harness/report/sections/views.h"

static bool agree_in(const struct point *a, const struct point *b, key_set keys)
{
    return setting_compare(&a->setting, &b->setting, keys) == 0;
}

static bool either_is(enum mode mode, const struct point *a, const struct point *b)
{
    return a->mode == mode || b->mode == mode;
}

/* Whether `point` could have run with the block of `other`. */
static bool holds_block_of(const struct point *point, const struct point *other)
{
    const shape local = record_local_lattice(point->first), block = other->first->block;
    for (int mu = 0; mu < DIMENSIONS; mu++)
        if (block.n[mu] && local.n[mu] % block.n[mu])
            return false;
    return true;
}

static bool states_strong(const struct point *point)
{
    return point_text(point, KEY_SCALING) && !is_weak(point);
}

/* Nodes of different sizes share the lattice in strong scaling, and the local lattice in weak. */
static key_set mismatch_by_node(const struct point *a, const struct point *b)
{
    key_set conflicts = setting_conflicts(&a->setting, &b->setting, keys_matched(BY_NODE));
    if (point_nodes(a) != point_nodes(b))
        conflicts |= KEY(NODES);
    if (is_weak(a) && is_weak(b))
        conflicts =
            (conflicts & ~KEY(LATTICE)) | setting_conflicts(&a->setting, &b->setting, KEY(LOCAL));
    else if (!states_strong(a) && !states_strong(b) && agree_in(a, b, KEY(LOCAL)))
        conflicts &= ~KEY(LATTICE);
    if (!holds_block_of(a, b) || !holds_block_of(b, a))
        conflicts &= ~KEY(BLOCK);
    return conflicts;
}

key_set mismatch(enum matching matching, const struct point *a, const struct point *b)
{
    if (matching == BY_NODE)
        return mismatch_by_node(a, b);
    key_set conflicts = setting_conflicts(&a->setting, &b->setting, keys_matched(BY_RANKS));
    /* Whether a simulated cluster overlaps is part of its model, not of the workload. */
    const bool simulated = either_is(MODE_SIMULATED, a, b);
    if (simulated)
        conflicts &= ~KEY(OVERLAP);
    if ((simulated || either_is(MODE_PUBLISHED, a, b)) && paper_same_division(a, b))
        conflicts &= ~KEY(GRID);
    return conflicts;
}

/* A folder may hold several points that match, as from two series. The most alike is taken. */
static int likeness(enum matching matching, const struct point *a, const struct point *b)
{
    const key_set by_importance[] = {KEY(MODE),     keys_matched(matching) & ~KEY(LATTICE),
                                     KEY(SERIES),   KEY(SCALING) | KEY(CURVE),
                                     KEYS_LINK,     KEY(OVERLAP),
                                     KEY(HALO),     KEY(NODES) | KEY(BIND),
                                     KEY(ENSEMBLE), KEY(MACHINE),
                                     KEY(SCREENED)};
    if (!point_is_timed(a) || !point_is_timed(b) || mismatch(matching, a, b))
        return -1;
    int score = 0;
    for (size_t i = 0; i < COUNT_OF(by_importance); i++)
        score = 2 * score + agree_in(a, b, by_importance[i]);
    return score;
}

static struct points most_alike(struct pool *pool, enum matching matching,
                                const struct point *point, struct points candidates)
{
    struct points chosen = {0};
    int best = 0;
    for (size_t i = 0; i < candidates.count; i++) {
        const int score = likeness(matching, point, candidates.item[i]);
        if (score > best)
            best = score, chosen = (struct points){0};
        if (score == best)
            points_add(pool, &chosen, candidates.item[i]);
    }
    return chosen;
}

/* A cell of the paper's table matches a solver at any kappa, in any series. One row for each
 * machine is enough where that machine has run the table's own series. */
static bool is_redundant(enum matching matching, const struct point *baseline,
                         const struct point *point, struct points table1)
{
    if (baseline->mode != MODE_PUBLISHED || !point_in_series(baseline, "table1") ||
        point_in_series(point, "table1"))
        return false;
    for (size_t i = 0; i < table1.count; i++)
        if (agree_in(table1.item[i], point, KEYS_ORIGIN) &&
            likeness(matching, baseline, table1.item[i]) >= 0)
            return true;
    return false;
}

static struct match match_of(struct pool *pool, const struct pairing *pairing,
                             const struct point *baseline, const struct point *other)
{
    const enum matching matching = pairing->matching;
    struct point *both = pool_allocate(pool, 1, sizeof *both);
    *both = *other;
    both->rival = baseline;
    struct value *of = both->setting.of;
    for (int key = 0; key < KEY_COUNT; key++)
        if (keys_hold(keys_matched(matching), key) && !of[key].text)
            of[key] = baseline->setting.of[key];
    /* A side's only machine does not describe the pair. Its points are sorted by machine. */
    const struct points side = pairing->other->points;
    if (agree_in(side.item[0], side.item[side.count - 1], KEY(NATURE) | KEY(MACHINE)))
        of[KEY_MACHINE] = (struct value){0};
    if (matching == BY_NODE) {
        const bool same_lattice = agree_in(baseline, other, KEY(LATTICE)) && !is_weak(other);
        of[KEY_RANKS] = of[KEY_GRID] = of[same_lattice ? KEY_LOCAL : KEY_LATTICE] =
            (struct value){0};
        of[KEY_NODES] =
            (struct value){pool_format(pool, "%.0f", point_nodes(other)), point_nodes(other)};
    }
    return (struct match){baseline, other, both};
}

static void match_group(struct pool *pool, struct pairing *pairing, struct points baseline,
                        struct points other)
{
    const enum matching matching = pairing->matching;
    struct matches *matches = &pairing->matches;
    const struct points table1 = points_where(pool, other, .series = "table1");
    for (size_t i = 0; i < other.count; i++) {
        const struct points partners = most_alike(pool, matching, other.item[i], baseline);
        if (partners.count == 0)
            points_add(pool, &matches->only_in_other, other.item[i]);
        for (size_t j = 0; j < partners.count; j++)
            if (!is_redundant(matching, partners.item[j], other.item[i], table1))
                *POOL_APPEND(pool, matches) =
                    match_of(pool, pairing, partners.item[j], other.item[i]);
    }
    for (size_t j = 0; j < baseline.count; j++) {
        const struct point *point = baseline.item[j];
        struct counterpart counterpart = {point, most_alike(pool, matching, point, other), 0};
        for (size_t i = 0; i < other.count; i++)
            if (other.item[i]->failed_count && !mismatch(matching, point, other.item[i]))
                counterpart.invalid_runs += other.item[i]->failed_count;
        if (counterpart.valid.count == 0)
            points_add(pool, &matches->only_in_baseline, point);
        if (point_is_timed(point))
            *POOL_APPEND(pool, &matches->counterparts) = counterpart;
    }
}

/* More processes than cores do not fill a node better. */
static bool is_fuller(const struct point *a, const struct point *b)
{
    return has_own_cores(a) != has_own_cores(b) ? has_own_cores(a)
                                                : point_ranks(a) > point_ranks(b);
}

/* Of the points that solve one problem on the same nodes, those with the most processes. */
static struct points fullest(struct pool *pool, struct points points)
{
    const key_set follow_ranks = KEYS_PROCESSES | KEY(MODE) | KEY(LATTICE) | KEY(ENSEMBLE) |
                                 KEY(BLOCK) | KEY(ISA) | KEY(HALO) | KEY(CURVE);
    const struct groups groups = points_group(pool, points, ~follow_ranks);
    struct points chosen = {0};
    for (size_t g = 0; g < groups.count; g++) {
        const struct points group = groups.item[g];
        for (size_t i = 0; i < group.count; i++) {
            size_t j = 0;
            while (j < group.count && (!is_fuller(group.item[j], group.item[i]) ||
                                       mismatch_by_node(group.item[i], group.item[j])))
                j++;
            if (j == group.count)
                points_add(pool, &chosen, group.item[i]);
        }
    }
    return chosen;
}

/* The keys that every match among these points will agree in. */
static key_set binding_keys(enum matching matching, struct points points)
{
    key_set keys = keys_matched(matching);
    if (matching == BY_NODE)
        keys &= ~(KEY(LATTICE) | KEY(BLOCK));
    for (size_t i = 0; i < points.count; i++) {
        if (points.item[i]->mode >= MODE_SIMULATED)
            keys &= ~(KEY(GRID) | KEY(OVERLAP));
        for (int key = 0; key < KEY_COUNT; key++)
            if (!point_text(points.item[i], key))
                keys &= ~((key_set)1 << key);
    }
    return keys;
}

static void find_matches(struct pool *pool, struct pairing *pairing)
{
    struct points all = {0};
    points_add_all(pool, &all, pairing->baseline->points);
    points_add_all(pool, &all, pairing->other->points);
    if (pairing->matching == BY_NODE) {
        const size_t before = all.count;
        all = fullest(pool, all);
        pairing->matches.passed_over = before - all.count;
    }
    /* Sorting by the binding keys leaves only small groups to be searched pair by pair. In each,
     * the baseline's points come first. */
    const struct groups kernels = points_group(pool, all, KEY(KERNEL));
    for (size_t k = 0; k < kernels.count; k++) {
        const struct groups groups =
            points_group(pool, kernels.item[k], binding_keys(pairing->matching, kernels.item[k]));
        for (size_t i = 0; i < groups.count; i++) {
            const struct points group = groups.item[i];
            size_t split = 0;
            while (split < group.count && point_number(group.item[split], KEY_SIDE) == 0)
                split++;
            match_group(pool, pairing, (struct points){group.item, split},
                        (struct points){group.item + split, group.count - split});
        }
    }
}

struct pairings pairings_of(struct pool *pool, struct sides sides, enum matching matching)
{
    struct pairings pairings = {0};
    for (size_t i = 1; i < sides.count; i++) {
        struct pairing *pairing = POOL_APPEND(pool, &pairings);
        *pairing = (struct pairing){&sides.item[0], &sides.item[i], matching};
        find_matches(pool, pairing);
    }
    return pairings;
}
