#include "harness/report/sections/views.h"

#include "harness/report/sections/paper.h"

#include <string.h>

bool is_msap(const struct point *point)
{
    return point->kernel == KERNEL_MSAP;
}

bool is_solver(const struct point *point)
{
    return kernel_is_solver(point->kernel);
}

bool is_probe(const struct point *point)
{
    return point->kernel == KERNEL_PROBE && point->run_count > 0;
}

bool is_solve(const struct point *point)
{
    return is_solver(point) && point->seconds.value > 0;
}

bool has_subspace(const struct point *point)
{
    return kernel_takes(point->kernel, TAKES_SUBSPACE);
}

bool is_replicated(const struct point *point)
{
    return setting_departures(&point->setting) & KEY(REPLICATED);
}

bool is_virtual(const struct point *point)
{
    const char *stated = record_text(point->first, "virtual");
    return stated && !strcmp(stated, "true");
}

bool is_unrated(const struct point *point)
{
    return !point_in_series(point, "rating");
}

bool is_of_study(const struct point *point, const char *study)
{
    const char *stated = record_text(point->first, "study");
    return stated && !strcmp(stated, study);
}

bool is_on_curve(const struct point *point)
{
    return point_text(point, KEY_CURVE);
}

bool counts_nodes(const struct point *point)
{
    return is_on_curve(point) && setting_allows(&point->setting, KEY_CURVE, "nodes") &&
           point_number(point, KEY_NODES) >= 1;
}

bool is_weak(const struct point *point)
{
    return point_text(point, KEY_SCALING) && setting_allows(&point->setting, KEY_SCALING, "weak");
}

bool is_strong(const struct point *point)
{
    return !is_weak(point);
}

struct points series_or(struct pool *pool, struct points points, const char *series,
                        bool (*fits)(const struct point *))
{
    const struct groups origins = points_group(pool, points, KEYS_ORIGIN);
    struct points chosen = {0};
    for (size_t i = 0; i < origins.count; i++) {
        const struct points origin = origins.item[i];
        const size_t before = chosen.count;
        for (size_t j = 0; j < origin.count; j++)
            if (point_in_series(origin.item[j], series))
                points_add(pool, &chosen, origin.item[j]);
        if (chosen.count == before)
            points_add_all(pool, &chosen, points_where(pool, origin, fits));
    }
    return chosen;
}

struct points swept(struct pool *pool, struct points points, key_set along, enum key key)
{
    const struct groups curves = points_group(pool, points, ~(along | KEY(MODE)));
    struct points chosen = {0};
    for (size_t i = 0; i < curves.count; i++)
        if (keys_hold(points_differences(curves.item[i]), key))
            points_add_all(pool, &chosen, curves.item[i]);
    return chosen;
}

double process_counts(struct pool *pool, struct points points)
{
    return (double)points_group(pool, points, KEY(RANKS)).count;
}

struct points at_scaling_kappa(struct pool *pool, struct points points)
{
    struct points chosen = {0};
    for (size_t i = 0; i < points.count; i++)
        if (!is_solver(points.item[i]))
            points_add(pool, &chosen, points.item[i]);

    const struct groups lattices =
        points_group(pool, points_where(pool, points, is_solver), KEYS_ORIGIN | KEY(LATTICE));
    for (size_t i = 0; i < lattices.count; i++)
        points_add_all(pool, &chosen,
                       best_group(pool, lattices.item[i], KEY(KAPPA), process_counts));
    return chosen;
}

double curve_merit(struct pool *pool, struct points curve)
{
    (void)pool;
    return 1e9 * paper_likeness(curve.item[0]) + (double)curve.count;
}

struct points uncrowded(struct figure *figure, struct points points, key_set along)
{
    enum { MAX_CURVES = 7 };
    struct pool *pool = figure->pool;
    const key_set curve = ~(along | KEY(MODE));
    const struct groups origins = points_group(pool, points, KEYS_ORIGIN);
    struct points chosen = {0};
    for (size_t i = 0; i < origins.count; i++) {
        const struct groups kernels = points_group(pool, origins.item[i], KEY(KERNEL));
        const bool crowded = points_group(pool, origins.item[i], curve).count > MAX_CURVES;
        for (size_t k = 0; k < kernels.count; k++)
            points_add_all(pool, &chosen,
                           crowded ? best_group(pool, kernels.item[k], curve, curve_merit)
                                   : kernels.item[k]);
    }
    if (chosen.count < points.count)
        figure_caption(figure, "Each kernel is drawn with one setting; the tables have them all.");
    return chosen;
}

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

struct point_table point_table_create(struct pool *pool, const char *title, struct points points,
                                      key_set shown, const char *headings)
{
    const struct point_table result = {table_create(pool, title),
                                       label_keys(pool, points, KEY(MODE)) | shown};
    for (int key = 0; key < KEY_COUNT; key++)
        if (keys_hold(result.keys, key))
            table_cell(result.table, "%s", key_name(key));
    table_headings(result.table, headings);
    const char *shared = describe_shared(pool, points, result.keys);
    if (*shared)
        table_note(result.table, "Throughout: %s.", shared);
    return result;
}

void point_table_row(struct point_table table, const struct point *point)
{
    table_row(table.table);
    for (int key = 0; key < KEY_COUNT; key++)
        if (keys_hold(table.keys, key))
            table_cell(table.table, "%s", point_text(point, key) ? point_text(point, key) : "-");
}

struct cell *timing_cell(struct table *table, const struct point *point, const char *text)
{
    struct cell *cell = table_cell(table, "%s", text);
    if (strcmp(text, "-") != 0) {
        cell->mode = point->mode;
        cell->noisy = point->noisy;
    }
    return cell;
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
        machine.timings = machines.item[i];
        machine.all = points_like(pool, survey->all, any, KEYS_ORIGIN);
        const char *text = find(&machine, context);
        const char *named = pool_join(pool, subject, ", ", point_describe(pool, any, names));
        if (*text)
            document_finding(survey->document, topic, with_mode(pool, named, any->mode), text);
    }
}
