#include "harness/report/compare/unmatched.h"

#include "harness/report/sections/views.h"

struct gap {
    const struct point *point, *nearest; /* NULL if the other side lacks the kernel */
    const struct side *there;
    key_set keys;
};

static struct gap gap_of(const struct pairing *pairing, const struct point *point)
{
    struct gap gap = {.point = point,
                      .there = point_number(point, KEY_SIDE) ? pairing->baseline : pairing->other};
    for (size_t i = 0; i < gap.there->points.count; i++) {
        const struct point *candidate = gap.there->points.item[i];
        if (candidate->kernel != point->kernel)
            continue;
        key_set keys = mismatch(pairing->matching, point, candidate);
        if (keys & KEY(RANKS))
            keys &= ~KEY(GRID);
        if (!gap.nearest || __builtin_popcountll(keys) < __builtin_popcountll(gap.keys))
            gap.nearest = candidate, gap.keys = keys;
    }
    return gap;
}

static const char *value_text(struct pool *pool, const struct point *point, enum key key)
{
    return key == KEY_NODES ? pool_format(pool, "%.0f", point_nodes(point))
                            : point_text(point, key);
}

static const char *gap_text(struct pool *pool, struct gap gap)
{
    if (!point_is_timed(gap.point))
        return "its runs are invalid";
    if (!gap.nearest)
        return pool_format(pool, "%s has no %s", gap.there->label, kernel_title(gap.point->kernel));
    if (!gap.keys)
        return pool_format(pool, "its runs in %s are invalid", gap.there->label);
    const char *list = "";
    for (int key = 0; key < KEY_COUNT; key++)
        if (keys_hold(gap.keys, key))
            list = pool_join(pool, list, "; ",
                             pool_format(pool, "%s %s, there %s", key_name(key),
                                         value_text(pool, gap.point, key),
                                         value_text(pool, gap.nearest, key)));
    return list;
}

const char *unmatched_reason(struct pool *pool, const struct pairing *pairing,
                             const struct point *point)
{
    return gap_text(pool, gap_of(pairing, point));
}

const char *commonest_reason(struct pool *pool, const struct pairing *pairing)
{
    const struct points points = pairing->matches.only_in_baseline;
    if (points.count == 0 || pairing->other->points.count == 0)
        return pool_format(pool, "%s holds no timings",
                           (points.count ? pairing->other : pairing->baseline)->label);
    const size_t count = points.count < MAX_EXPLAINED ? points.count : MAX_EXPLAINED;
    struct gap *gap = pool_allocate(pool, count, sizeof *gap);
    for (size_t i = 0; i < count; i++)
        gap[i] = gap_of(pairing, points.item[i]);

    /* A parameter that differs says more than a kernel that is absent. */
    size_t best = 0, most = 0;
    for (size_t i = 0; i < count; i++) {
        size_t alike = 0;
        for (size_t j = 0; gap[i].nearest && j < count; j++)
            alike += gap[j].nearest && gap[j].keys == gap[i].keys;
        if (alike > most)
            best = i, most = alike;
    }
    if (!gap[best].keys)
        return pool_format(pool, "for the %s of %s, %s", kernel_title(gap[best].point->kernel),
                           pairing->baseline->label, gap_text(pool, gap[best]));
    return pool_format(pool, "the nearest differ, such as the %s of %s: %s",
                       kernel_title(gap[best].point->kernel), pairing->baseline->label,
                       gap_text(pool, gap[best]));
}

key_set naming_keys(struct pool *pool, const struct pairing *pairing, const struct side *side)
{
    return label_keys(pool, side->points, 0) | KEY(KERNEL) | KEY(RANKS) |
           (pairing->matching == BY_NODE ? KEY(NODES) : 0);
}

const char *point_name(struct pool *pool, const struct point *point, key_set keys)
{
    if (is_weak(point) && keys & KEY(LATTICE))
        keys = (keys & ~KEY(LATTICE)) | KEY(LOCAL);
    return point_describe(pool, point, keys);
}

static void add_unmatched(struct table *table, const struct pairing *pairing,
                          const struct side *side, struct points points)
{
    struct pool *pool = table->pool;
    const key_set keys = naming_keys(pool, pairing, side);
    for (size_t i = 0; i < points.count; i++) {
        table_row(table);
        table_text(table, side->label);
        table_text(table, point_name(pool, points.item[i], keys));
        table_text(table,
                   i < MAX_EXPLAINED ? unmatched_reason(pool, pairing, points.item[i]) : "-");
    }
}

struct table *unmatched_table(struct pool *pool, const struct pairing *pairing)
{
    struct table *table =
        table_create(pool, pool_format(pool, "Unmatched between %s and %s",
                                       pairing->baseline->label, pairing->other->label));
    table_headings(table, "only in|point|difference from the nearest on the other side");
    add_unmatched(table, pairing, pairing->baseline, pairing->matches.only_in_baseline);
    add_unmatched(table, pairing, pairing->other, pairing->matches.only_in_other);
    return table;
}
