#include "harness/report/data/runs.h"

#include "harness/report/data/statistics.h"
#include "harness/util/files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The plaquettes of two fields differ by some 1e-4 on 16^4, and 1e-6 on the largest lattices. That
 * of one field moves with the order of the sum, and more if it was stored in 32 bit. An ensemble
 * has pairs that close by chance, so the wider tolerance needs the names to agree as well. */
#define ROUNDING_OF_SUM 1e-12
#define ROUNDING_OF_FILE 1e-8

struct run run_of(const struct record *record)
{
    /* The records of an ensemble describe its fields, and go by their index alone. */
    if (record->kernel == KERNEL_GAUGE) {
        const char *index = record_text(record, "index");
        return (struct run){record, index ? index : "", NAN};
    }
    const char *index = record_text(record, "configuration"), *file = record_text(record, "gauge");
    return (struct run){record,
                        index  ? index
                        : file ? path_name(file)
                               : "",
                        record_number(record, "plaquette")};
}

bool run_same_field(const struct run *a, const struct run *b)
{
    const double distance = fabs(a->plaquette - b->plaquette);
    return distance <= ROUNDING_OF_SUM ||
           (!(distance > ROUNDING_OF_FILE) && !strcmp(a->configuration, b->configuration));
}

/* NaN comes first. */
static int number_order(double a, double b)
{
    return isnan(a) || isnan(b) ? !isnan(a) - !isnan(b) : (a > b) - (a < b);
}

static int by_plaquette(const void *left, const void *right)
{
    const struct run *a = left, *b = right;
    const int order = number_order(a->plaquette, b->plaquette);
    return order ? order : strverscmp(a->configuration, b->configuration);
}

static int field_order(const struct run *a, const struct run *b)
{
    const int order = strverscmp(a->configuration, b->configuration);
    return order ? order : number_order(a->plaquette, b->plaquette);
}

/* Sorting by time last makes the sums independent of how the records lie in their files. */
static int by_field_and_time(const void *left, const void *right)
{
    const struct run *a = left, *b = right;
    int order = field_order(a, b);
    if (!order)
        order = number_order(record_number(a->record, "us_per_site"),
                             record_number(b->record, "us_per_site"));
    return order ? order : (a->record > b->record) - (a->record < b->record);
}

size_t runs_sort_by_field(struct run *run, size_t count)
{
    size_t fields = count > 0;
    qsort(run, count, sizeof *run, by_plaquette);
    for (size_t i = 1; i < count; i++)
        if (run_same_field(&run[i - 1], &run[i]))
            run[i] = (struct run){run[i].record, run[i - 1].configuration, run[i - 1].plaquette};
        else
            fields++;
    qsort(run, count, sizeof *run, by_field_and_time);
    return fields;
}

struct numbers runs_values(struct pool *pool, struct runs runs, const char *quantity)
{
    struct numbers values = {pool_allocate(pool, runs.count, sizeof(double)), 0};
    for (size_t i = 0; i < runs.count; i++) {
        const double value = record_number(runs.item[i].record, quantity);
        if (!isnan(value))
            values.item[values.count++] = value;
    }
    return values;
}

struct samples runs_samples(struct pool *pool, struct runs runs, const char *quantity)
{
    struct samples samples = {0};
    for (size_t begin = 0, end = 0; begin < runs.count; begin = end) {
        while (end < runs.count && !field_order(&runs.item[begin], &runs.item[end]))
            end++;
        const struct runs repetitions = {runs.item + begin, end - begin};
        const struct numbers values = runs_values(pool, repetitions, quantity);
        if (values.count)
            *POOL_APPEND(pool, &samples) =
                (struct sample){repetitions, mean_of(values.item, values.count).value};
    }
    return samples;
}

struct numbers runs_independent_values(struct pool *pool, struct runs runs, const char *quantity)
{
    if (runs.count == 0 || !field_order(&runs.item[0], &runs.item[runs.count - 1]))
        return runs_values(pool, runs, quantity);
    const struct samples samples = runs_samples(pool, runs, quantity);
    struct numbers values = {0};
    for (size_t i = 0; i < samples.count; i++)
        *POOL_APPEND(pool, &values) = samples.item[i].mean;
    return values;
}
