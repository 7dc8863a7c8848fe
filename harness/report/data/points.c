#include "harness/report/data/points.h"

#include "harness/util/files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct sample {
    const char *configuration;
    double value;
};

struct samples {
    struct sample *item;
    size_t count;
};

static struct numbers run_values(struct pool *pool, const struct run *run, size_t count,
                                 const char *field)
{
    struct numbers values = {pool_allocate(pool, count, sizeof(double)), 0};
    for (size_t i = 0; i < count; i++) {
        const double value = record_number(run[i].record, field);
        if (!isnan(value))
            values.item[values.count++] = value;
    }
    return values;
}

static struct samples configuration_means(struct pool *pool, const struct point *point,
                                          const char *field)
{
    struct samples samples = {0};
    for (size_t begin = 0, end = 0; begin < point->run_count; begin = end) {
        const char *name = point->run[begin].configuration;
        while (end < point->run_count && !strcmp(point->run[end].configuration, name))
            end++;
        const struct numbers values = run_values(pool, point->run + begin, end - begin, field);
        if (values.count)
            *POOL_APPEND(pool, &samples) =
                (struct sample){name, mean_of(values.item, values.count).value};
    }
    return samples;
}

static struct numbers independent_values(struct pool *pool, const struct point *point,
                                         const char *field)
{
    if (point->configuration_count < 2)
        return run_values(pool, point->run, point->run_count, field);
    const struct samples samples = configuration_means(pool, point, field);
    struct numbers values = {0};
    for (size_t i = 0; i < samples.count; i++)
        *POOL_APPEND(pool, &values) = samples.item[i].value;
    return values;
}

struct estimate point_mean(struct pool *pool, const struct point *point, const char *field)
{
    const struct numbers values = independent_values(pool, point, field);
    return mean_of(values.item, values.count);
}

double point_median(struct pool *pool, const struct point *point, const char *field)
{
    const struct numbers values = independent_values(pool, point, field);
    return median_of(values.item, values.count);
}

/* The samples of one run share the machine's state, so their number does not shrink its error. */
static struct estimate mean_or_single_run(struct pool *pool, const struct point *point,
                                          const char *field)
{
    struct estimate mean = point_mean(pool, point, field);
    if (!isnan(mean.error))
        return mean;
    const double spread = record_number(point->first, "spread");
    const double samples = record_number(point->first, "samples");
    if (point->mode == MODE_PUBLISHED)
        return (struct estimate){mean.value, 0, INFINITY};
    if (spread > 0 && !(samples < 2))
        return (struct estimate){mean.value, spread * mean.value,
                                 isnan(samples) ? INFINITY : samples - 1};
    return mean;
}

struct estimate point_ratio(struct pool *pool, const struct point *a, const struct point *b,
                            const char *field)
{
    const struct samples of_a = configuration_means(pool, a, field);
    const struct samples of_b = configuration_means(pool, b, field);
    struct numbers x = {0}, y = {0};
    for (size_t i = 0, j = 0; i < of_a.count && j < of_b.count;) {
        const int order = strverscmp(of_a.item[i].configuration, of_b.item[j].configuration);
        if (order == 0) {
            *POOL_APPEND(pool, &x) = of_a.item[i].value;
            *POOL_APPEND(pool, &y) = of_b.item[j].value;
        }
        i += order <= 0;
        j += order >= 0;
    }
    if (x.count >= 2)
        return paired_ratio_of(x.item, y.item, x.count);
    return ratio_of(mean_or_single_run(pool, a, field), mean_or_single_run(pool, b, field));
}

static bool is_noisy(struct pool *pool, const struct point *point)
{
    const struct numbers times = run_values(pool, point->run, point->run_count, "us_per_site");
    const struct estimate time = mean_of(times.item, times.count);
    return point_median(pool, point, "spread") > NOISY_SPREAD ||
           time.error * sqrt((double)times.count) > NOISY_SCATTER * time.value;
}

struct entry {
    struct setting setting;
    struct run run;
    double time;
};

/* Sorting by time last makes the sums independent of how the records lie in their files. */
static int entry_order(const void *left, const void *right)
{
    const struct entry *a = *(const struct entry *const *)left;
    const struct entry *b = *(const struct entry *const *)right;
    int order = setting_compare(&a->setting, &b->setting, KEYS_ALL);
    if (!order)
        order = strverscmp(a->run.configuration, b->run.configuration);
    if (!order)
        order = (a->time > b->time) - (a->time < b->time);
    return order ? order : (a > b) - (a < b);
}

static const char *configuration_of(const struct record *record)
{
    const char *index =
        record_text(record, record->kernel == KERNEL_GAUGE ? "index" : "configuration");
    const char *file = record_text(record, "gauge");
    return index ? index : file ? path_name(file) : "";
}

static const struct point *point_from(struct pool *pool, const struct entry *const *entry,
                                      size_t count)
{
    struct point *point = pool_allocate(pool, 1, sizeof *point);
    struct run *run = pool_allocate(pool, count, sizeof *run);
    size_t valid = 0;
    for (size_t i = 0; i < count; i++) {
        if (!entry[i]->run.record->valid)
            continue;
        run[valid] = entry[i]->run;
        if (valid == 0 || strcmp(run[valid].configuration, run[valid - 1].configuration) != 0)
            point->configuration_count++;
        valid++;
    }
    point->setting = entry[0]->setting;
    point->first = valid ? run[0].record : entry[0]->run.record;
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

/* Gives each SAP+GCR among the points the same BiCGstab, if there is one. */
static void share_rival(struct points points)
{
    const struct point *rival = NULL;
    for (size_t i = 0; i < points.count; i++)
        if (points.item[i]->kernel == KERNEL_BICGSTAB)
            rival = points.item[i];
    for (size_t i = 0; rival && i < points.count; i++)
        if (points.item[i]->kernel == KERNEL_GCR)
            ((struct point *)points.item[i])->rival = rival;
}

/* The two solvers may have chosen different grids; the same one is preferred. */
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
    const struct entry **sorted = allocate(records->count, sizeof(struct entry *));
    for (size_t i = 0; i < records->count; i++) {
        const struct record *record = &records->item[i];
        entries[i] = (struct entry){setting_of(pool, record, side),
                                    {record, configuration_of(record)},
                                    fmax(record_number(record, "us_per_site"), 0)};
        sorted[i] = &entries[i];
    }
    qsort(sorted, records->count, sizeof(struct entry *), entry_order);
    for (size_t begin = 0, end = 0; begin < records->count; begin = end) {
        while (end < records->count &&
               !setting_compare(&sorted[begin]->setting, &sorted[end]->setting, KEYS_ALL))
            end++;
        points_add(pool, points, point_from(pool, sorted + begin, end - begin));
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

struct points points_where(struct pool *pool, struct points points,
                           bool (*wanted)(const struct point *))
{
    struct points chosen = {0};
    for (size_t i = 0; i < points.count; i++)
        if (wanted(points.item[i]))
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

bool point_in_series(const struct point *point, const char *series)
{
    return point_text(point, KEY_SERIES) && setting_allows(&point->setting, KEY_SERIES, series);
}

double point_cores_per_node(const struct point *point)
{
    const double stated = record_number(point->first, "cores_per_node");
    return isnan(stated) ? record_number(point->first, "cores") : stated;
}
