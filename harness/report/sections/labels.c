/* What tells points apart, and what they share, in words. */
#include "harness/report/sections/views.h"

#include <string.h>

const struct point *point_stripped(struct pool *pool, const struct point *point, key_set keys)
{
    struct point *copy = pool_allocate(pool, 1, sizeof *copy);
    *copy = *point;
    for (int key = 0; key < KEY_COUNT; key++)
        if (keys_hold(keys, key))
            copy->setting.of[key] = (struct value){0};
    return copy;
}

/* For each key, the first value that any point states. */
static struct setting stated_values(struct points points)
{
    struct setting stated = {0};
    for (size_t i = 0; i < points.count; i++)
        for (int key = 0; key < KEY_COUNT; key++)
            if (!stated.of[key].text)
                stated.of[key] = points.item[i]->setting.of[key];
    return stated;
}

key_set label_keys(struct pool *pool, struct points points, key_set ignored)
{
    /* These often follow from the others, as the grid does from the number of processes. So does
     * a key that some points leave out and the rest agree on. */
    key_set may_follow = KEY(PRECISION) | KEY(CPU) | KEY(BUILD) | KEY(SERIES) | KEY(SCALING) |
                         KEY(CURVE) | KEY(NODES) | KEY(GRID) | KEY(LOCAL) | KEY(ISA) |
                         KEY(ENSEMBLE);
    const struct setting stated = stated_values(points);
    key_set conflicts = 0;
    for (size_t i = 0; i < points.count; i++)
        conflicts |= setting_conflicts(&points.item[i]->setting, &stated, KEYS_ALL);
    may_follow |= ~conflicts | (conflicts & KEY(SIDE) ? KEY(MACHINE) : 0);

    key_set keys = points_differences(points) & ~ignored & ~KEY(NATURE);
    const size_t distinct = points_group(pool, points, keys).count;
    for (int key = KEY_COUNT - 1; key >= 0; key--) {
        const key_set without = keys & ~((key_set)1 << key);
        if (keys_hold(keys & may_follow, key) &&
            points_group(pool, points, without).count == distinct)
            keys = without;
    }
    return keys;
}

const char *describe_shared(struct pool *pool, struct points points, key_set ignored)
{
    const struct setting stated = stated_values(points);
    key_set keys = KEY(MACHINE) | KEYS_LINK | KEY(LATTICE) | KEY(RANKS) | KEY(BLOCK) | KEY(NMR) |
                   KEY(NCY) | KEY(NKV) | KEY(TOL) | KEY(BETA) | KEY(KAPPA);
    keys |= setting_departures(&stated) | KEY(VECTORS) | KEY(AGGREGATE);
    if (ignored & KEY(LATTICE))
        keys |= KEY(LOCAL);
    for (size_t i = 0; i < points.count; i++) {
        const struct setting *setting = &points.item[i]->setting;
        keys &= ~setting_conflicts(setting, &stated, keys);
        if (!setting_allows(setting, KEY_FIELD, "stored"))
            keys &= ~KEY(BETA);
    }
    return setting_describe(pool, &stated, keys & ~ignored);
}

key_set telling_keys(struct points points, const struct point *point)
{
    return KEY(LATTICE) | KEY(RANKS) | (points_differences(points) & KEYS_LINK) |
           (setting_departures(&point->setting) & ~(is_replicated(point) ? KEY(FIELD) : 0));
}

const char *describe_kappas(struct pool *pool, struct points points)
{
    const struct groups kappas =
        points_group(pool, points_where(pool, points, is_solve), KEY(KAPPA));
    return kappas.count == 0
               ? ""
               : pool_join(pool, point_describe(pool, kappas.item[0].item[0], KEY(KAPPA)), " to ",
                           kappas.count > 1
                               ? point_text(kappas.item[kappas.count - 1].item[0], KEY_KAPPA)
                               : "");
}

const char *describe_sample(struct pool *pool, struct points points)
{
    size_t least = SIZE_MAX, most = 0, failed = 0;
    for (size_t i = 0; i < points.count; i++) {
        const size_t count = points.item[i]->configuration_count;
        least = count < least ? count : least;
        most = count > most ? count : most;
        failed += points.item[i]->failed_count;
    }
    return pool_format(
        pool, "%s%s%s", least < most ? pool_format(pool, "%zu to ", least) : "",
        format_count(pool, most, "configuration"),
        failed ? pool_format(pool, ", %s left out", format_count(pool, failed, "failed solve"))
               : "");
}

const char *with_mode(struct pool *pool, const char *label, enum mode mode)
{
    const char *mark = pool_format(pool, "(%s)", schema_mode_name(mode));
    return mode == MODE_MEASURED || strstr(label, mark) ? label : pool_join(pool, label, " ", mark);
}

void survey_find(const struct survey *survey, struct points points, enum topic topic,
                 const char *subject, finder *find, const void *context)
{
    enum { MAX_MACHINES = 8 };
    struct pool *pool = survey->pool;
    const struct groups machines =
        points_group(pool, points_where(pool, points, has_own_cores), KEYS_ORIGIN);
    const key_set names = machines.count ? label_keys(pool, survey->timings, ~KEYS_ORIGIN) : 0;
    for (size_t i = 0; i < machines.count && i < MAX_MACHINES; i++) {
        const struct point *any = machines.item[i].item[0];
        struct survey machine = *survey;
        machine.context = context;
        machine.timings = machines.item[i];
        machine.all = points_like(pool, survey->all, any, KEYS_ORIGIN);
        const char *text = find(&machine);
        const char *named = pool_join(pool, subject, ", ", point_describe(pool, any, names));
        if (*text)
            document_finding(survey->document, topic, with_mode(pool, named, any->mode), text);
    }
}
