#include "harness/report/data/contrast.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const struct run *field_of(const struct sample *sample)
{
    return sample->repetitions.item;
}

static struct estimate mean_over(struct pool *pool, struct runs runs, const char *quantity)
{
    const struct numbers values = runs_independent_values(pool, runs, quantity);
    return mean_of(values.item, values.count);
}

static bool is_exact(const struct record *record)
{
    const char *compute = record_text(record, "compute");
    return record->mode == MODE_PUBLISHED ||
           (record->mode == MODE_SIMULATED && compute && !strcmp(compute, "calibrated"));
}

/* The samples of one run share the machine's state, so their number does not shrink its error. */
static struct estimate with_error(struct estimate mean, struct runs runs)
{
    if (!isnan(mean.error) || runs.count == 0)
        return mean;
    const double spread = record_number(runs.item->record, "spread");
    const double samples = record_number(runs.item->record, "samples");
    if (is_exact(runs.item->record))
        return (struct estimate){mean.value, 0, INFINITY};
    if (spread > 0 && !(samples < 2))
        return (struct estimate){mean.value, spread * mean.value,
                                 isnan(samples) ? INFINITY : samples - 1};
    return mean;
}

static struct contrast unpaired(struct pool *pool, struct runs a, struct runs b,
                                const char *quantity)
{
    struct contrast contrast = {.a = mean_over(pool, a, quantity),
                                .b = mean_over(pool, b, quantity)};
    contrast.ratio = ratio_of(with_error(contrast.a, a), with_error(contrast.b, b));
    return contrast;
}

static bool state_plaquettes(struct samples samples)
{
    for (size_t i = 0; i < samples.count; i++)
        if (isnan(field_of(&samples.item[i])->plaquette))
            return false;
    return true;
}

static int by_name(const void *a, const void *b)
{
    return strverscmp(field_of(a)->configuration, field_of(b)->configuration);
}

static int by_plaquette(const void *left, const void *right)
{
    const double a = field_of(left)->plaquette, b = field_of(right)->plaquette;
    return (a > b) - (a < b);
}

struct common {
    struct numbers a, b;    /* the means on each field that both sides have */
    struct runs on_a, on_b; /* the runs on the last of these */
};

static struct common common_fields(struct pool *pool, struct samples a, struct samples b)
{
    struct common common = {0};
    if (a.count == 0 || b.count == 0)
        return common;
    int (*const order)(const void *, const void *) =
        state_plaquettes(a) && state_plaquettes(b) ? by_plaquette : by_name;
    qsort(a.item, a.count, sizeof *a.item, order);
    qsort(b.item, b.count, sizeof *b.item, order);
    for (size_t i = 0, j = 0; i < a.count && j < b.count;)
        if (run_same_field(field_of(&a.item[i]), field_of(&b.item[j]))) {
            *POOL_APPEND(pool, &common.a) = a.item[i].mean;
            *POOL_APPEND(pool, &common.b) = b.item[j].mean;
            common.on_a = a.item[i++].repetitions;
            common.on_b = b.item[j++].repetitions;
        } else if (order(&a.item[i], &b.item[j]) < 0) {
            i++;
        } else {
            j++;
        }
    return common;
}

/* Where a beta is not stated, the plaquette must do. It scatters by about 0.1/sqrt(volume). */
static bool of_one_ensemble(const struct run *a, const struct run *b)
{
    const double beta_a = record_number(a->record, "beta"),
                 beta_b = record_number(b->record, "beta");
    if (!isnan(beta_a) && !isnan(beta_b))
        return beta_a == beta_b;
    const int64_t repeated = shape_volume(a->record->replicated);
    const double volume = (double)(repeated ? repeated : shape_volume(a->record->lattice));
    return !(fabs(a->plaquette - b->plaquette) > 1 / sqrt(volume));
}

/* A single field scatters as each of the other side's does, and only those tell by how much. */
static struct estimate one_against_sample(double ratio, struct estimate sample, size_t fields)
{
    return (struct estimate){ratio, ratio * sample.error / sample.value * sqrt(fields + 1.0),
                             sample.freedom};
}

static bool depends_on_field(struct runs runs, const char *quantity)
{
    return runs.count && kernel_is_solver(runs.item->record->kernel) &&
           strcmp(quantity, "us_per_site") != 0 && strcmp(quantity, "gflops") != 0;
}

struct contrast contrast_of(struct pool *pool, struct runs a, struct runs b, const char *quantity)
{
    const struct samples of_a = runs_samples(pool, a, quantity);
    const struct samples of_b = runs_samples(pool, b, quantity);
    const struct common common = common_fields(pool, of_a, of_b);
    const size_t shared = common.a.count;
    const bool partial = shared < of_a.count || shared < of_b.count;
    if (shared >= 2)
        return (struct contrast){mean_of(common.a.item, shared), mean_of(common.b.item, shared),
                                 paired_ratio_of(common.a.item, common.b.item, shared),
                                 BASIS_COMMON_FIELDS, partial};
    if (!depends_on_field(a, quantity) || of_a.count == 0 || of_b.count == 0)
        return unpaired(pool, a, b, quantity);
    if (shared == 1) {
        struct contrast contrast = unpaired(pool, common.on_a, common.on_b, quantity);
        contrast.basis = BASIS_COMMON_FIELDS;
        contrast.partial = partial;
        return contrast;
    }

    struct contrast contrast = unpaired(pool, a, b, quantity);
    contrast.basis = BASIS_ENSEMBLE;
    if (of_a.count + of_b.count == 2 || !of_one_ensemble(a.item, b.item)) {
        contrast.basis = BASIS_OTHER_FIELDS;
        contrast.ratio = (struct estimate){NAN, NAN, 0};
    } else if (of_a.count == 1) {
        contrast.ratio = one_against_sample(contrast.ratio.value, contrast.b, of_b.count);
    } else if (of_b.count == 1) {
        contrast.ratio = one_against_sample(contrast.ratio.value, contrast.a, of_a.count);
    }
    return contrast;
}
