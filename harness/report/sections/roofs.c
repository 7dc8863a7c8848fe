#include "harness/report/sections/roofs.h"

#include "harness/report/sections/paper.h"
#include "harness/report/sections/views.h"

#include <math.h>

static double probed(struct pool *pool, const struct point *probe, const char *field,
                     enum roof_scope scope)
{
    const char *name = pool_format(pool, "%s.%s", field, scope == ROOF_NODE ? "all" : "core");
    return point_mean(pool, probe, name).value / (scope == ROOF_NODE ? point_nodes(probe) : 1);
}

double probed_gflops(struct pool *pool, const struct point *probe, int bits, enum roof_scope scope)
{
    return probed(pool, probe, pool_format(pool, "peak_gflops_%d", bits), scope);
}

double probed_gbs(struct pool *pool, const struct point *probe, enum roof_scope scope)
{
    return probed(pool, probe, "bandwidth_gbs", scope);
}

double intensity_of(struct pool *pool, const struct point *point)
{
    return point_mean(pool, point, "flops").value / point_mean(pool, point, "bytes").value;
}

static double ranks_per_node(const struct point *point)
{
    return point_ranks(point) / point_nodes(point);
}

double gflops_of(struct pool *pool, const struct point *point, enum roof_scope scope)
{
    return point_median(pool, point, "gflops") * (scope == ROOF_NODE ? ranks_per_node(point) : 1);
}

static int bits_of(const struct point *point)
{
    return point_text(point, KEY_PRECISION) ? (int)point_number(point, KEY_PRECISION)
                                            : kernel_row(point->kernel)->precision;
}

struct roof roof_over(struct pool *pool, const struct point *probe, const struct point *point,
                      enum roof_scope scope)
{
    const double peak = probed_gflops(pool, probe, bits_of(point), scope);
    const double memory = probed_gbs(pool, probe, scope) * intensity_of(pool, point);
    return (struct roof){peak > 0 && memory > 0 ? fmin(peak, memory) : NAN, memory < peak,
                         fmax(peak, memory) < 1.1 * fmin(peak, memory)};
}

/* ---- Which runs go under which roof ---- */

static bool has_intensity(const struct point *point)
{
    return point->mode == MODE_MEASURED && record_number(point->first, "flops") > 0 &&
           record_number(point->first, "bytes") > 0 && record_number(point->first, "gflops") > 0;
}

/* The one that loaded a node most, and among equals the first: that on the fewest nodes. */
static const struct point *best_probe(struct pool *pool, struct points machine,
                                      enum roof_scope scope)
{
    const struct point *best = NULL;
    for (size_t i = 0; i < machine.count; i++) {
        const struct point *probe = machine.item[i];
        if (is_probe(probe) && probe->mode == MODE_MEASURED && probed_gbs(pool, probe, scope) > 0 &&
            (scope == ROOF_CORE || ranks_per_node(probe) > 1) &&
            (!best || ranks_per_node(probe) > ranks_per_node(best)))
            best = probe;
    }
    return best;
}

static int likeness(const struct point *point)
{
    const bool has_usual_bits = bits_of(point) == kernel_row(point->kernel)->precision;
    return 4 * paper_likeness(point) + 2 * has_usual_bits + !has_oa_term(point);
}

/* Nearer to the paper's; then at a lighter quark mass, where the ends of a solve weigh less; then
 * faster. */
static bool is_more_typical(const struct point *a, const struct point *b)
{
    if (likeness(a) != likeness(b))
        return likeness(a) > likeness(b);
    if (point_number(a, KEY_KAPPA) != point_number(b, KEY_KAPPA))
        return point_number(a, KEY_KAPPA) > point_number(b, KEY_KAPPA);
    return a->us_per_site.value < b->us_per_site.value;
}

static struct points most_typical(struct pool *pool, struct points points, key_set of_each)
{
    const struct groups groups = points_group(pool, points, of_each);
    struct points chosen = {0};
    for (size_t i = 0; i < groups.count; i++) {
        const struct point *best = groups.item[i].item[0];
        for (size_t j = 1; j < groups.item[i].count; j++)
            if (is_more_typical(groups.item[i].item[j], best))
                best = groups.item[i].item[j];
        points_add(pool, &chosen, best);
    }
    return chosen;
}

static struct points runs_under(struct pool *pool, struct points machine, const struct point *probe,
                                enum roof_scope scope)
{
    struct points usable = {0}, fewest = {0};
    for (size_t i = 0; i < machine.count; i++) {
        const struct point *point = machine.item[i];
        const bool has_load = scope == ROOF_CORE ? !is_on_curve(point) || point_ranks(point) == 1
                                                 : ranks_per_node(point) == ranks_per_node(probe);
        if (has_load && point_is_timed(point) && has_intensity(point))
            points_add(pool, &usable, point);
    }
    /* Along a curve of weak scaling the local lattice stays, and otherwise the global one. */
    const struct groups kinds[] = {
        points_group(pool, points_where(pool, usable, is_strong), KEY(KERNEL) | KEY(LATTICE)),
        points_group(pool, points_where(pool, usable, is_weak), KEY(KERNEL) | KEY(LOCAL))};
    for (size_t k = 0; k < COUNT_OF(kinds); k++)
        for (size_t i = 0; i < kinds[k].count; i++)
            points_add_all(pool, &fewest, points_group(pool, kinds[k].item[i], KEY(RANKS)).item[0]);
    return most_typical(pool, fewest, KEYS_ROOFED);
}

struct roofed_machines roofed_machines(const struct survey *survey, enum roof_scope scope)
{
    struct pool *pool = survey->pool;
    const struct groups machines = points_group(pool, survey->all, KEYS_ORIGIN);
    struct roofed_machines all = {0};
    for (size_t i = 0; i < machines.count; i++) {
        struct roofed roofed = {.probe = best_probe(pool, machines.item[i], scope)};
        if (roofed.probe)
            roofed.points = runs_under(pool, machines.item[i], roofed.probe, scope);
        if (roofed.points.count)
            *POOL_APPEND(pool, &all) = roofed;
    }
    return all;
}

/* ---- In words ---- */

const char *node_load_in_words(struct pool *pool, const struct point *probe)
{
    const double ranks = ranks_per_node(probe);
    return ranks >= point_cores_per_node(probe)
               ? pool_format(pool, "the whole node (%g processes)", ranks)
               : pool_format(pool, "%g processes of a node", ranks);
}

const char *roofs_in_words(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    const enum roof_scope scope = roofed_machines(survey, ROOF_NODE).count ? ROOF_NODE : ROOF_CORE;
    const struct roofed_machines machines = roofed_machines(survey, scope);
    if (machines.count != 1)
        return "";
    const struct point *probe = machines.item->probe;
    const struct groups sizes = points_group(pool, machines.item->points, KEY(LOCAL));
    const struct points largest = sizes.item[sizes.count - 1];
    const struct points kernels = most_typical(pool, largest, KEY(KERNEL));

    enum { MEMORY, ARITHMETIC, BOTH };
    static const char *const limits[] = {"memory bandwidth", "arithmetic",
                                         "memory and arithmetic alike"};
    const char *roofs = "", *reached = " of it reached";
    bool is_above = false;
    for (size_t limit = 0; limit < COUNT_OF(limits); limit++) {
        const char *list = "", *last = "";
        for (size_t i = 0; i < kernels.count; i++) {
            const struct point *point = kernels.item[i];
            const struct roof roof = roof_over(pool, probe, point, scope);
            const double share = gflops_of(pool, point, scope) / roof.gflops;
            if (isnan(share) || limit != (roof.is_level       ? BOTH
                                          : roof.memory_bound ? MEMORY
                                                              : ARITHMETIC))
                continue;
            list = pool_join(pool, list, ", ", last);
            last = pool_format(pool, "%s (%s%s)", kernel_title(point->kernel),
                               format_percent(pool, share), reached);
            reached = "";
            is_above |= roof.memory_bound && share > 1;
        }
        if (*last)
            roofs = pool_join(pool, roofs, "; ",
                              pool_format(pool, "%s for %s", limits[limit],
                                          pool_join(pool, list, " and ", last)));
    }
    if (!*roofs)
        return "";
    const char *where = scope == ROOF_NODE ? node_load_in_words(pool, probe)
                        : point_ranks(largest.item[0]) == 1
                            ? "one core"
                            : pool_format(pool, "each of %d cores", point_ranks(largest.item[0]));
    return pool_format(pool, "on %s, the roof is %s.%s",
                       pool_join(pool, where, ", with a local lattice of ",
                                 point_text(largest.item[0], KEY_LOCAL)),
                       roofs, is_above ? " Above 100%, data stay in the caches." : "");
}
