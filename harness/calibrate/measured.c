#include "harness/calibrate/measured.h"

#include "harness/simulation/cluster.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool says(const struct record *record, const char *field, const char *text)
{
    return record_text(record, field) && strcmp(record_text(record, field), text) == 0;
}

static bool is_measured(const struct record *record)
{
    return record->valid && record->mode == MODE_MEASURED;
}

static double nodes_of(const struct record *record)
{
    return fmax(1, record_number(record, "nodes"));
}

static int compare_reals(const void *a, const void *b)
{
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static double median_of(double *values, size_t count)
{
    qsort(values, count, sizeof *values, compare_reals);
    return count ? (values[(count - 1) / 2] + values[count / 2]) / 2 : NAN;
}

/* ---- The probe ---- */

static double on_curve(const struct record *probe, const char *curve, int point, const char *field)
{
    char name[64];
    snprintf(name, sizeof name, "%s.%d.%s", curve, point, field);
    return record_number(probe, name);
}

static struct measured_link link_of(const struct record *probe, const char *curve)
{
    int last = 0;
    while (on_curve(probe, curve, last + 1, "bandwidth_mbs") > 0)
        last++;
    const struct measured_link link = {on_curve(probe, curve, 0, "latency_us"),
                                       on_curve(probe, curve, last, "bandwidth_mbs")};
    return link.latency_us >= 0 && link.bandwidth_mbs > 0 ? link : (struct measured_link){NAN, NAN};
}

static bool is_probe(const struct record *record)
{
    return is_measured(record) && record->kernel == KERNEL_PROBE;
}

static double network_latency(const struct record *probe)
{
    return link_of(probe, "network").latency_us;
}

static double network_bandwidth(const struct record *probe)
{
    return link_of(probe, "network").bandwidth_mbs;
}

/* The most by which a package outruns the bandwidth, of those that a rest makes clearly faster. */
static double network_burst(const struct record *probe)
{
    const double bandwidth = network_bandwidth(probe);
    double burst = 0;
    for (int i = 0; on_curve(probe, "network", i, "rested_us") > 0; i++) {
        const double rested = on_curve(probe, "network", i, "rested_us");
        if (1.5 * rested <= on_curve(probe, "network", i, "latency_us"))
            burst = fmax(burst, on_curve(probe, "network", i, "bytes") - bandwidth * rested);
    }
    return burst;
}

/* Older probes have no rested times. */
static double message_cost(const struct record *probe)
{
    const double rested = on_curve(probe, "network", 0, "rested_us");
    return rested > 0 ? rested : network_latency(probe);
}

/* A protocol changes with the size, so this is the mean over the sizes that faces have. */
static double byte_cost(const struct record *probe)
{
    enum { SMALL_FACE = 32 << 10, LARGE_FACE = 1 << 20 };
    double sum = 0, sizes = 0;
    for (int i = 0; on_curve(probe, "network", i, "rested_us") > 0; i++) {
        const double bytes = on_curve(probe, "network", i, "bytes");
        if (bytes >= SMALL_FACE && bytes <= LARGE_FACE) {
            sum += (on_curve(probe, "network", i, "rested_us") - message_cost(probe)) / bytes;
            sizes++;
        }
    }
    return 1e3 * (sum > 0 ? sum / sizes : 1 / network_bandwidth(probe));
}

static double between_nodes(const struct records *records, double (*of)(const struct record *))
{
    double *const values = allocate(records->count, sizeof *values);
    size_t count = 0;
    for (const struct record *r = records->item; r < records->item + records->count; r++)
        if (is_probe(r) && says(r, "network_scope", "between nodes") && !isnan(network_latency(r)))
            values[count++] = of(r);
    const double median = median_of(values, count);
    free(values);
    return median;
}

struct measured_network measured_network(const struct records *records)
{
    return (struct measured_network){
        {between_nodes(records, network_latency), between_nodes(records, network_bandwidth)},
        between_nodes(records, network_burst),
        between_nodes(records, message_cost),
        between_nodes(records, byte_cost)};
}

/* The largest working set per rank that all ranks read half as fast again as the memory. What the
 * system says of its caches can be far off, as in a virtual machine. */
static double cache_per_rank(const struct record *probe)
{
    double bytes = NAN;
    for (int i = 0; on_curve(probe, "cache_gbs", i, "bytes") > 0; i++)
        if (on_curve(probe, "cache_gbs", i, "all") >=
            1.5 * record_number(probe, "bandwidth_gbs.all"))
            bytes = on_curve(probe, "cache_gbs", i, "bytes");
    return bytes;
}

static void read_probe(const struct record *probe, struct measured_node *node)
{
    node->memory_gbs = record_number(probe, "bandwidth_gbs.all") / nodes_of(probe);
    node->cache_bytes = cache_per_rank(probe) * record_number(probe, "ranks") / nodes_of(probe);
    node->within = link_of(
        probe, says(probe, "network_scope", "between nodes") ? "network_within_node" : "network");
}

/* ---- The benchmarks ---- */

static double sites_of(const struct record *record)
{
    const double ranks = (double)shape_volume(record->grid);
    return ranks > 0 ? (double)shape_volume(record->lattice) / ranks : 0;
}

/* 0 unless the record is a timing that can be used. */
static int ranks_per_node(const struct record *record)
{
    const double ranks = ceil(record_number(record, "ranks") / nodes_of(record));
    const bool is_timing = is_measured(record) && kernel_is_timed(record->kernel) &&
                           record_number(record, "gflops") > 0 && sites_of(record) > 0;
    return is_timing && ranks >= 1 && ranks <= INT32_MAX ? (int)ranks : 0;
}

struct measured_node measured_node(const struct records *records)
{
    struct measured_node node = {.memory_gbs = NAN, .cache_bytes = NAN, .within = {NAN, NAN}};
    double probed_ranks = 0;
    for (const struct record *r = records->item; r < records->item + records->count; r++) {
        if (is_probe(r) && record_number(r, "ranks") / nodes_of(r) > probed_ranks) {
            probed_ranks = record_number(r, "ranks") / nodes_of(r);
            read_probe(r, &node);
        }
        if (ranks_per_node(r) > node.most_ranks) {
            node.example = r;
            node.most_ranks = ranks_per_node(r);
            node.fewest_sites = node.most_sites = sites_of(r);
        } else if (node.example && ranks_per_node(r) == node.most_ranks) {
            node.fewest_sites = fmin(node.fewest_sites, sites_of(r));
            node.most_sites = fmax(node.most_sites, sites_of(r));
        }
    }
    return node;
}

/* Ranks that share their halos wait mostly for each other, as they will on any cluster. So of that
 * time only the global sums are taken off. */
static double computing_gflops(const struct record *record, const struct measured_node *node)
{
    double share = fmax(0, record_number(record, "comm_share"));
    if (says(record, "halo", "shared") && nodes_of(record) == 1)
        share = fmin(share, 1e-6 * node->within.latency_us * record_number(record, "reductions") *
                                ceil(log2(record_number(record, "ranks"))) /
                                record_number(record, "seconds"));
    return record_number(record, "gflops") / (1 - fmin(share, 0.99));
}

static bool times(const struct record *record, enum machine_key speed, int ranks)
{
    return ranks_per_node(record) == ranks &&
           cluster_own_speed_key(record->kernel, says(record, "precision", "32")) == speed;
}

double measured_gflops(const struct records *records, const struct measured_node *node,
                       enum machine_key speed, int ranks, bool cached)
{
    const struct record *const end = records->item + records->count;
    double largest = 0;
    for (const struct record *r = records->item; r < end; r++)
        if (times(r, speed, ranks))
            largest = fmax(largest, sites_of(r));
    if (cached && (largest <= node->fewest_sites || node->fewest_sites == node->most_sites))
        return NAN;

    double *const speeds = allocate(records->count, sizeof *speeds);
    size_t count = 0;
    for (const struct record *r = records->item; r < end; r++)
        if (times(r, speed, ranks) && sites_of(r) == (cached ? node->fewest_sites : largest))
            speeds[count++] = computing_gflops(r, node);
    const double median = median_of(speeds, count);
    free(speeds);
    return median;
}
