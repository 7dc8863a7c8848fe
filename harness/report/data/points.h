/* A point is all the records of one setting. Tables and figures are made by choosing points and
 * grouping them; only within a point is anything averaged. */
#ifndef HARNESS_REPORT_DATA_POINTS_H
#define HARNESS_REPORT_DATA_POINTS_H

#include "harness/report/data/runs.h"
#include "harness/report/data/setting.h"
#include "harness/report/data/statistics.h"

/* A point is noisy above either: the spread within its runs, or the scatter between them. */
#define NOISY_SPREAD 0.05
#define NOISY_SCATTER 0.10

struct point {
    struct setting setting;
    enum kernel kernel;
    enum mode mode;
    const struct record *first; /* valid, if any is */
    const struct run *run;      /* the valid records, by gauge field */
    size_t run_count, failed_count;
    size_t configuration_count; /* of distinct gauge fields */
    struct estimate us_per_site, seconds;
    bool noisy;
    const struct point
        *rival; /* of any other solver: BiCGstab on the same problem, if that was run */
};

struct points {
    const struct point **item;
    size_t count;
};

struct groups {
    struct points *item;
    size_t count;
};

/* Adds the points that the records make, sorted by setting. */
void points_add_records(struct pool *pool, struct points *points, const struct records *records,
                        struct value side);

void points_add(struct pool *pool, struct points *points, const struct point *point);
void points_add_all(struct pool *pool, struct points *points, struct points more);

/* What a point must satisfy. Any member may be left out. */
struct choice {
    bool (*is)(const struct point *), (*is_also)(const struct point *),
        (*is_not)(const struct point *);
    const char *series, *not_series; /* names, separated by spaces */
    const char *field;               /* a number that its records state */
};

struct points points_chosen(struct pool *pool, struct points points, struct choice choice);

/* points_where(pool, timings, is_solve, .not_series = "tune blocks") */
#define points_where(pool, points, ...) points_chosen(pool, points, (struct choice){__VA_ARGS__})

/* Those that agree with `model` in `keys`. */
struct points points_like(struct pool *pool, struct points points, const struct point *model,
                          key_set keys);

/* Groups whose points agree in `keys`. Groups, and the points in each, are sorted by setting. */
struct groups points_group(struct pool *pool, struct points points, key_set keys);

/* Of those groups, the last with the highest merit; or none, if every merit is NaN. */
struct points best_group(struct pool *pool, struct points points, key_set keys,
                         double (*merit)(struct pool *, struct points));

/* All points of the groups that have a wanted one. */
struct points groups_with(struct pool *pool, struct groups groups,
                          bool (*wanted)(const struct point *));

/* The first `most` distinct values of a field in the valid runs. */
struct lines points_values(struct pool *pool, struct points points, const char *field, size_t most);

/* "FIRST to LAST", each cut to so many characters; or one date, or "". */
const char *points_dates(struct pool *pool, struct points points, int length);

/* The keys in which these points differ. That BiCGstab has no block does not count. */
key_set points_differences(struct points points);

/* Of a timed kernel, whether or not it has a valid run. */
static inline bool is_benchmark(const struct point *point)
{
    return kernel_is_timed(point->kernel);
}

static inline bool point_is_timed(const struct point *point)
{
    return kernel_is_timed(point->kernel) && point->run_count > 0;
}

static inline struct runs point_runs(const struct point *point)
{
    return (struct runs){point->run, point->run_count};
}

static inline bool has_own_cores(const struct point *point)
{
    return point->mode != MODE_OVERSUBSCRIBED;
}

static inline const char *point_text(const struct point *point, enum key key)
{
    return point->setting.of[key].text;
}

static inline double point_number(const struct point *point, enum key key)
{
    return point->setting.of[key].number;
}

static inline int point_ranks(const struct point *point)
{
    return (int)point_number(point, KEY_RANKS);
}

static inline const char *point_describe(struct pool *pool, const struct point *point, key_set keys)
{
    return setting_describe(pool, &point->setting, keys);
}

/* In one of these, which are separated by spaces and may be NULL. */
bool point_in_series(const struct point *point, const char *names);

/* The number of processes that fill one node, or NaN. */
double point_cores_per_node(const struct point *point);

/* As stated, or else as many as the processes fill; 1 if the record tells neither. */
double point_nodes(const struct point *point);

/* The mean of a field over the gauge fields, each being the mean of its repetitions. With one
 * gauge field the repetitions are the samples. */
struct estimate point_mean(struct pool *pool, const struct point *point, const char *field);
double point_median(struct pool *pool, const struct point *point, const char *field);

/* a/b, by the rules of contrast.h. NaN where the gauge fields do not allow it. */
struct estimate point_ratio(struct pool *pool, const struct point *a, const struct point *b,
                            const char *field);

#endif
