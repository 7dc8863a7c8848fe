/* What a rating must have been run with, judged from its records alone. */
#include "harness/report/rating/rating.h"

#include <math.h>
#include <string.h>

/* The fixed workload. */
static const struct rule {
    const char *field, *value;
    unsigned parameters; /* it binds only the kernels that take these */
    bool is_default;     /* a record that leaves it out keeps it */
} workload[] = {
    {"gauge", "thermalised"},
    {"replicated", "8x8x8x8"},
    {"kappa", "0.1566"},
    {"csw", "0", .is_default = true},
    {"boundary", "periodic", .is_default = true},
    {"source", "random", .is_default = true},
    {"seed", "1", .is_default = true},
    {"tol", "1e-08", TAKES_STOPPING},
    {"precision", "64", TAKES_PRECISION, true},
    {"block", "4x4x4x4", TAKES_SAP},
    {"nmr", "4", TAKES_SAP},
    {"ncy", "5", TAKES_SAP},
    {"nkv", "16", TAKES_NKV},
};

/* The fewest launches of a kernel on each local lattice. */
static const size_t rounds[PAPER_KERNELS][LOCAL_SIZES] = {[KERNEL_GCR] = {8, 8},
                                                          [KERNEL_BICGSTAB] = {4, 4},
                                                          [KERNEL_DHAT] = {0, 3},
                                                          [KERNEL_MSAP] = {0, 3}};

const char *rating_local_lattice(enum local_size size)
{
    return size == LOCAL_SMALL ? "8^4" : "16^3x8";
}

static void add_once(struct pool *pool, struct lines *breaches, const char *breach)
{
    enum { MAX_BREACHES = 12 };
    if (breaches->count < MAX_BREACHES)
        lines_add_once(pool, breaches, breach);
}

/* The parameters of a kernel beyond the paper's are its own business: it is only shown beside. */
static bool binds(const struct rule *rule, enum kernel kernel)
{
    return !rule->parameters ||
           (kernel_takes(kernel, rule->parameters) &&
            (kernel_is_in_paper(kernel) || rule->parameters == TAKES_STOPPING));
}

static void check_workload(struct pool *pool, const struct record *record, struct lines *breaches)
{
    for (size_t i = 0; i < COUNT_OF(workload); i++) {
        const struct rule *rule = &workload[i];
        const char *text = record_text(record, rule->field);
        const bool kept =
            text ? !strcmp(text, rule->value) || text_as_number(text) == text_as_number(rule->value)
                 : rule->is_default;
        if (binds(rule, record->kernel) && !kept)
            add_once(pool, breaches,
                     pool_format(pool, "%s must be %s, and is %s", rule->field, rule->value,
                                 text ? text : "not stated"));
    }
}

static void check_point(struct pool *pool, const struct point *point, struct lines *breaches)
{
    if (point->failed_count)
        add_once(pool, breaches,
                 pool_format(pool, "%s failed its check or did not converge",
                             kernel_row(point->kernel)->label));
    if (point->mode == MODE_OVERSUBSCRIBED || point->mode == MODE_PUBLISHED)
        add_once(pool, breaches,
                 point->mode == MODE_PUBLISHED ? "the records are published, not measured"
                                               : "it was oversubscribed: processes shared a core");
    if (point->run_count == 0)
        return;

    const double cores = point_cores_per_node(point) * point_number(point, KEY_NODES);
    if (!(cores > 0))
        add_once(pool, breaches, "the records do not state their nodes and cores");
    else if (point_ranks(point) != cores)
        add_once(pool, breaches,
                 pool_format(pool, "each of the %.0f cores must have one process, and it ran on %s",
                             cores, point_describe(pool, point, KEY(RANKS))));

    const char *small = rating_local_lattice(LOCAL_SMALL),
               *large = rating_local_lattice(LOCAL_LARGE);
    if (!setting_allows(&point->setting, KEY_LOCAL, small) &&
        !setting_allows(&point->setting, KEY_LOCAL, large))
        add_once(pool, breaches,
                 pool_format(pool, "the local lattices must be %s and %s, and one is %s", small,
                             large, point_text(point, KEY_LOCAL)));
    for (size_t i = 0; i < point->run_count; i++) {
        check_workload(pool, point->run[i].record, breaches);
        const double speed = record_speed(point->run[i].record);
        if (!(speed > 0 && isfinite(speed)))
            add_once(pool, breaches, "a record states no time");
    }
}

static const char *shortfall(struct pool *pool, size_t found, enum kernel kernel,
                             enum local_size size, enum mode mode)
{
    /* A simulation gives the same time in every round. */
    const size_t full = rounds[kernel][size], needed = mode == MODE_SIMULATED ? full > 0 : full;
    return found >= needed ? NULL
                           : pool_format(pool, "%zu of %zu runs of %s on %s", found, needed,
                                         kernel_row(kernel)->label, rating_local_lattice(size));
}

/* Each setting that was tried must have all its rounds, or a lucky short one could win. */
static const char *missing_runs(struct pool *pool, struct points points, enum kernel kernel,
                                enum local_size size)
{
    size_t fewest = SIZE_MAX;
    for (size_t i = 0; i < points.count; i++) {
        const struct point *point = points.item[i];
        if (point->kernel == kernel && point->run_count < fewest &&
            setting_allows(&point->setting, KEY_LOCAL, rating_local_lattice(size)))
            fewest = point->run_count;
    }
    return shortfall(pool, fewest == SIZE_MAX ? 0 : fewest, kernel, size, points.item[0]->mode);
}

struct lines rating_breaches(struct pool *pool, struct points points)
{
    struct lines breaches = {0};
    for (size_t i = 0; i < points.count; i++)
        check_point(pool, points.item[i], &breaches);
    const char *missing = "";
    for (int kernel = 0; kernel < PAPER_KERNELS; kernel++)
        for (int size = 0; size < LOCAL_SIZES; size++)
            missing = pool_join(pool, missing, ", ", missing_runs(pool, points, kernel, size));
    if (*missing)
        add_once(pool, &breaches, pool_format(pool, "it is incomplete, with %s", missing));
    return breaches;
}
