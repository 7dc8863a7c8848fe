#include "harness/report/data/points.h"

#include "harness/report/data/contrast.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct estimate point_mean(struct pool *pool, const struct point *point, const char *field)
{
    const struct numbers values = runs_independent_values(pool, point_runs(point), field);
    return mean_of(values.item, values.count);
}

double point_median(struct pool *pool, const struct point *point, const char *field)
{
    const struct numbers values = runs_independent_values(pool, point_runs(point), field);
    return median_of(values.item, values.count);
}

struct estimate point_ratio(struct pool *pool, const struct point *a, const struct point *b,
                            const char *field)
{
    return contrast_of(pool, point_runs(a), point_runs(b), field).ratio;
}

static bool is_noisy(struct pool *pool, const struct point *point)
{
    const struct numbers times = runs_values(pool, point_runs(point), "us_per_site");
    const struct estimate time = mean_of(times.item, times.count);
    return point_median(pool, point, "spread") > NOISY_SPREAD ||
           time.error * sqrt((double)times.count) > NOISY_SCATTER * time.value;
}

struct entry {
    struct setting setting;
    const struct record *record;
};

static int entry_order(const void *left, const void *right, void *context)
{
    const struct entry *a = *(const struct entry *const *)left;
    const struct entry *b = *(const struct entry *const *)right;
    const int order = setting_compare(&a->setting, &b->setting, *(const key_set *)context);
    return order ? order : (a > b) - (a < b);
}

static void sort_entries(struct entry **entry, size_t count, key_set keys)
{
    qsort_r(entry, count, sizeof(struct entry *), entry_order, &keys);
}

/* How many of the sorted entries agree with the first. */
static size_t alike(struct entry *const *entry, size_t count, key_set keys)
{
    size_t end = 1;
    while (end < count && !setting_compare(&entry[0]->setting, &entry[end]->setting, keys))
        end++;
    return end;
}

/* One process exchanges no halo and names none, yet starts the curve of those that do. It takes
 * the halo of its series, and "shared" if that has both. */
static void lend_halo(struct entry *const *entry, size_t count)
{
    struct value halo = {0};
    for (size_t i = 0; i < count; i++)
        if (entry[i]->setting.of[KEY_HALO].text && (!halo.text || strcmp(halo.text, "shared") != 0))
            halo = entry[i]->setting.of[KEY_HALO];
    for (size_t i = 0; i < count; i++)
        if (entry[i]->setting.of[KEY_RANKS].number == 1 && !entry[i]->setting.of[KEY_HALO].text &&
            kernel_is_timed(entry[i]->record->kernel))
            entry[i]->setting.of[KEY_HALO] = halo;
}

static const struct point *point_from(struct pool *pool, struct entry *const *entry, size_t count)
{
    struct point *point = pool_allocate(pool, 1, sizeof *point);
    struct run *run = pool_allocate(pool, count, sizeof *run);
    size_t valid = 0;
    for (size_t i = 0; i < count; i++)
        if (entry[i]->record->valid)
            run[valid++] = run_of(entry[i]->record);
    point->configuration_count = runs_sort_by_field(run, valid);
    point->setting = entry[0]->setting;
    point->first = valid ? run[0].record : entry[0]->record;
    point->kernel = point->first->kernel;
    point->mode = point->first->mode;
    point->run = run;
    point->run_count = valid;
    point->failed_count = count - valid;
    point->us_per_site = point_mean(pool, point, "us_per_site");
    point->seconds = point_mean(pool, point, "seconds");
    point->noisy = is_noisy(pool, point);
    return point;
}

/* Gives each other solver among the points the same BiCGstab, if there is one. */
static void share_rival(struct points points)
{
    const struct point *rival = NULL;
    for (size_t i = 0; i < points.count; i++)
        if (points.item[i]->kernel == KERNEL_BICGSTAB)
            rival = points.item[i];
    for (size_t i = 0; rival && i < points.count; i++)
        if (kernel_is_solver(points.item[i]->kernel) && points.item[i]->kernel != rival->kernel)
            ((struct point *)points.item[i])->rival = rival;
}

/* The solvers may have chosen different grids; the same one is preferred. */
static void find_rivals(struct pool *pool, struct points points)
{
    const struct groups problems =
        points_group(pool, points_where(pool, points, point_is_timed), KEYS_PROBLEM);
    for (size_t i = 0; i < problems.count; i++) {
        const struct groups grids = points_group(pool, problems.item[i], KEY(GRID));
        share_rival(problems.item[i]);
        for (size_t j = 0; j < grids.count; j++)
            share_rival(grids.item[j]);
    }
}

void points_add_records(struct pool *pool, struct points *points, const struct records *records,
                        struct value side)
{
    struct entry *entries = allocate(records->count, sizeof *entries);
    struct entry **sorted = allocate(records->count, sizeof(struct entry *));
    const size_t count = records->count;
    for (size_t i = 0; i < count; i++) {
        entries[i] = (struct entry){setting_of(pool, &records->item[i], side), &records->item[i]};
        sorted[i] = &entries[i];
    }
    const key_set series = KEYS_ORIGIN | KEY(SERIES) | KEY(CURVE);
    sort_entries(sorted, count, series);
    for (size_t i = 0, n; i < count; i += n) {
        n = alike(sorted + i, count - i, series);
        lend_halo(sorted + i, n);
    }
    sort_entries(sorted, count, KEYS_ALL);
    for (size_t i = 0, n; i < count; i += n) {
        n = alike(sorted + i, count - i, KEYS_ALL);
        points_add(pool, points, point_from(pool, sorted + i, n));
    }
    free(sorted);
    free(entries);
    find_rivals(pool, *points);
}

void points_add(struct pool *pool, struct points *points, const struct point *point)
{
    points->item = pool_grow(pool, points->item, points->count, sizeof(struct point *));
    points->item[points->count++] = point;
}

void points_add_all(struct pool *pool, struct points *points, struct points more)
{
    for (size_t i = 0; i < more.count; i++)
        points_add(pool, points, more.item[i]);
}

bool point_in_series(const struct point *point, const char *names)
{
    const char *series = point_text(point, KEY_SERIES);
    for (size_t length; series && names && *names; names += length + (names[length] == ' ')) {
        length = strcspn(names, " ");
        if (!strncmp(series, names, length) && !series[length])
            return true;
    }
    return false;
}

struct points points_chosen(struct pool *pool, struct points points, struct choice choice)
{
    struct points chosen = {0};
    for (size_t i = 0; i < points.count; i++) {
        const struct point *point = points.item[i];
        if ((!choice.is || choice.is(point)) && (!choice.is_also || choice.is_also(point)) &&
            (!choice.is_not || !choice.is_not(point)) &&
            (!choice.series || point_in_series(point, choice.series)) &&
            !point_in_series(point, choice.not_series) &&
            (!choice.field || !isnan(record_number(point->first, choice.field))))
            points_add(pool, &chosen, point);
    }
    return chosen;
}

struct points points_like(struct pool *pool, struct points points, const struct point *model,
                          key_set keys)
{
    struct points chosen = {0};
    for (size_t i = 0; i < points.count; i++)
        if (!setting_compare(&points.item[i]->setting, &model->setting, keys))
            points_add(pool, &chosen, points.item[i]);
    return chosen;
}

static int group_order(const void *left, const void *right, void *context)
{
    const struct setting *a = &(*(const struct point *const *)left)->setting;
    const struct setting *b = &(*(const struct point *const *)right)->setting;
    const key_set keys = *(const key_set *)context;
    const int order = setting_compare(a, b, keys);
    return order ? order : setting_compare(a, b, ~keys);
}

struct groups points_group(struct pool *pool, struct points points, key_set keys)
{
    struct groups groups = {0};
    struct points sorted = {0};
    points_add_all(pool, &sorted, points);
    if (sorted.count > 1)
        qsort_r(sorted.item, sorted.count, sizeof(struct point *), group_order, &keys);
    for (size_t begin = 0, end = 0; begin < sorted.count; begin = end) {
        while (end < sorted.count &&
               !setting_compare(&sorted.item[begin]->setting, &sorted.item[end]->setting, keys))
            end++;
        *POOL_APPEND(pool, &groups) = (struct points){sorted.item + begin, end - begin};
    }
    return groups;
}

struct points best_group(struct pool *pool, struct points points, key_set keys,
                         double (*merit)(struct pool *, struct points))
{
    const struct groups groups = points_group(pool, points, keys);
    struct points best = {0};
    double highest = -INFINITY;
    for (size_t i = 0; i < groups.count; i++) {
        const double own = merit(pool, groups.item[i]);
        if (own >= highest)
            best = groups.item[i], highest = own;
    }
    return best;
}

struct points groups_with(struct pool *pool, struct groups groups,
                          bool (*wanted)(const struct point *))
{
    struct points points = {0};
    for (size_t i = 0; i < groups.count; i++)
        if (points_where(pool, groups.item[i], wanted).count)
            points_add_all(pool, &points, groups.item[i]);
    return points;
}

struct lines points_values(struct pool *pool, struct points points, const char *field, size_t most)
{
    struct lines values = {0};
    for (size_t i = 0; i < points.count; i++)
        for (size_t j = 0; j < points.item[i]->run_count && values.count < most; j++)
            lines_add_once(pool, &values, record_text(points.item[i]->run[j].record, field));
    return values;
}

const char *points_dates(struct pool *pool, struct points points, int length)
{
    const char *first = NULL, *last = NULL;
    for (size_t i = 0; i < points.count; i++)
        for (size_t j = 0; j < points.item[i]->run_count; j++) {
            const char *date = record_text(points.item[i]->run[j].record, "date");
            if (date && (!first || strcmp(date, first) < 0))
                first = date;
            if (date && (!last || strcmp(date, last) > 0))
                last = date;
        }
    if (!first || !last)
        return "";
    return strncmp(first, last, (size_t)length)
               ? pool_format(pool, "%.*s to %.*s", length, first, length, last)
               : pool_format(pool, "%.*s", length, first);
}

key_set points_differences(struct points points)
{
    const key_set kernels_own = KEY(PRECISION) | KEY(ISA);
    const struct setting *first_of_kernel[KERNELS] = {0};
    key_set differences = 0;
    for (size_t i = 0; i < points.count; i++) {
        const struct setting *setting = &points.item[i]->setting;
        const struct setting **first = &first_of_kernel[points.item[i]->kernel];
        if (!*first)
            *first = setting;
        for (int key = 0; key < KEY_COUNT; key++)
            if (value_compare(setting->of[key], (*first)->of[key]))
                differences |= (key_set)1 << key;
    }
    for (int a = 0; a < KERNELS; a++)
        for (int b = 0; b < a; b++)
            if (first_of_kernel[a] && first_of_kernel[b])
                differences |=
                    setting_conflicts(first_of_kernel[a], first_of_kernel[b], ~kernels_own);
    return differences;
}

double point_cores_per_node(const struct point *point)
{
    const double stated = record_number(point->first, "cores_per_node");
    return isnan(stated) ? record_number(point->first, "cores") : stated;
}

double point_nodes(const struct point *point)
{
    const double filled = ceil(record_number(point->first, "ranks") / point_cores_per_node(point));
    return fmax(point_text(point, KEY_NODES) ? point_number(point, KEY_NODES) : filled, 1);
}
