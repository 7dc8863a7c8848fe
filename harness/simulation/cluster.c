#include "harness/simulation/cluster.h"

#include "common/number.h"

#include <math.h>

_Static_assert(MACHINE_MSAP_GFLOPS + TIMED_KERNELS - KERNEL_MSAP == MACHINE_DHAT_CACHED_GFLOPS,
               "each timed kernel has a speed, in the order of enum kernel");

enum machine_key cluster_own_speed_key(enum kernel kernel, bool single_precision)
{
    if (kernel_takes(kernel, TAKES_PRECISION))
        return single_precision ? MACHINE_DHAT32_GFLOPS : MACHINE_DHAT_GFLOPS;
    return (enum machine_key)(MACHINE_MSAP_GFLOPS + (kernel - KERNEL_MSAP));
}

enum machine_key cluster_speed_key(const struct machine *machine, enum kernel kernel,
                                   bool single_precision)
{
    const enum machine_key own = cluster_own_speed_key(kernel, single_precision);
    if (kernel_is_in_paper(kernel) || machine->setting[own].count ||
        !machine_is_calibrated(machine))
        return own;
    return cluster_own_speed_key(kernel_has_blocks(kernel) ? KERNEL_GCR : KERNEL_BICGSTAB, false);
}

bool cluster_check(const struct machine *machine, enum machine_key speed, int ranks,
                   struct failure *why)
{
    if (ranks > CLUSTER_MAX_RANKS)
        return fail(why, STATUS_USAGE,
                    "a simulation has at most %d ranks, unless it is folded (with --replicate)",
                    CLUSTER_MAX_RANKS);
    if (machine_is_calibrated(machine) && machine->setting[speed].count == 0)
        return fail(why, STATUS_USAGE,
                    "the machine states no %s; add it, or take this host's speed with --set "
                    "machine.compute=host",
                    machine_key_name(speed).text);
    return true;
}

/* The ranks of a node share its memory, so the time of a flop grows with their number: linearly,
 * from the first of the two speeds, for a rank alone, to the second, for a full node. */
static double core_gflops(const struct machine *machine, enum machine_key key, int node_ranks)
{
    const struct setting *speeds = &machine->setting[key];
    const double alone = speeds->value[0].number, full = speeds->value[speeds->count - 1].number;
    const double filling = fmin(1, (node_ranks - 1) / fmax(1, machine->cores_per_node - 1));
    return 1 / ((1 - filling) / alone + filling / full);
}

static int ranks_on_node(struct placement place, int node)
{
    return place.ranks / place.nodes + (node < place.ranks % place.nodes);
}

static double number_of(const struct machine *machine, enum machine_key key)
{
    return setting_number(&machine->setting[key]);
}

static void add_property(struct text *xml, const char *name, const char *value)
{
    text_addf(xml, "  <prop id='%s' value='%s'/>\n", name, value);
}

/* What all nodes of a platform have in common. */
struct cluster {
    const struct machine *machine;
    enum machine_key speed;
    const struct fold *fold;
    bool has_bucket;
};

/* The programs take their costs from its properties, and spend them in seconds. Its speed is
 * smpi/host-speed, so that without calibration a second here is a second there. */
static void add_host(struct text *xml, const struct cluster *c, int node, int node_ranks)
{
    const struct machine *const machine = c->machine;
    const enum machine_key speed = c->speed;
    text_addf(xml, "<host id='node%d' core='%d' speed='1Gf'>\n", node, machine->cores_per_node);
    add_property(xml, "node", number_format(node).text);
    add_property(xml, "node_ranks", number_format(node_ranks).text);
    for (int key = MACHINE_LINK_BANDWIDTH_MBS; key < MACHINE_OVERLAP; key++)
        if (key == MACHINE_LINK_BURST ? c->has_bucket : machine->setting[key].count > 0)
            add_property(xml, machine_key_name(key).text,
                         number_format(number_of(machine, key)).text);
    if (machine->setting[speed].count)
        add_property(xml, "gflops", number_format(core_gflops(machine, speed, node_ranks)).text);
    const enum machine_key cached = machine_cached_key(speed);
    if (machine->setting[cached].count)
        add_property(xml, "cached_gflops",
                     number_format(core_gflops(machine, cached, node_ranks)).text);
    if (c->fold->ranks)
        add_property(xml, "folded_grid", shape_format_long(c->fold->whole_grid).text);
    text_add(xml, "</host>\n");
}

static void add_link(struct text *xml, const char *name, int node, double mbs, double us)
{
    text_addf(xml, "<link id='%s%d' bandwidth='%sMBps' latency='%sus'/>\n", name, node,
              number_format(mbs).text, number_format(us).text);
}

/* A message leaves by its node's card and arrives by another's, each with half of the latency; the
 * switch between them never limits. Within a node it passes through the memory instead. A folded
 * run times its messages itself, and so does one with a token bucket, which SimGrid lacks. */
static void add_links(struct text *xml, const struct cluster *c, int node, int node_ranks)
{
    const struct machine *const machine = c->machine;
    const bool is_untimed = c->fold->ranks || c->has_bucket;
    const double faster = is_untimed ? 1e12 : 1, sooner = is_untimed ? 0 : 1;
    const double mbs = faster * number_of(machine, MACHINE_LINK_BANDWIDTH_MBS);
    const double us = sooner * number_of(machine, MACHINE_LINK_LATENCY_US) / 2;
    add_link(xml, "out", node, mbs, us);
    add_link(xml, "in", node, mbs, us);
    add_link(xml, "memory", node,
             faster * node_ranks * number_of(machine, MACHINE_INTRANODE_BANDWIDTH_MBS),
             sooner * number_of(machine, MACHINE_INTRANODE_LATENCY_US));
    text_addf(xml, "<host_link id='node%d' up='out%d' down='in%d'/>\n", node, node, node);
}

/* Each rank of a folded run has a host to itself, which stands for a node of the cluster. */
static struct placement simulated_place(struct placement place, const struct fold *fold)
{
    return fold->ranks ? (struct placement){fold->ranks, fold->ranks, 1} : place;
}

char *cluster_platform(const struct machine *machine, enum machine_key speed,
                       struct placement whole, const struct fold *fold)
{
    const struct placement place = simulated_place(whole, fold);
    const struct cluster cluster = {machine, speed, fold,
                                    .has_bucket = machine->setting[MACHINE_LINK_BURST].count &&
                                                  whole.ranks % whole.nodes == 0};
    struct text xml = {0};
    text_add(&xml, "<?xml version='1.0'?>\n"
                   "<!DOCTYPE platform SYSTEM 'https://simgrid.org/simgrid.dtd'>\n"
                   "<platform version='4.1'>\n<zone id='cluster' routing='Cluster'>\n");
    for (int node = 0; node < place.nodes; node++) {
        const int ranks = fold->ranks ? whole.ranks_per_node : ranks_on_node(place, node);
        add_host(&xml, &cluster, node, ranks);
        add_links(&xml, &cluster, node, ranks);
    }
    for (int node = 0; node < place.nodes; node++)
        text_addf(&xml, "<route src='node%d' dst='node%d'><link_ctn id='memory%d'/></route>\n",
                  node, node, node);
    text_add(&xml, "</zone>\n</platform>\n");
    return text_take(&xml);
}

char *cluster_hosts(struct placement whole, const struct fold *fold)
{
    const struct placement place = simulated_place(whole, fold);
    struct text hosts = {0};
    for (int node = 0; node < place.nodes; node++)
        for (int rank = 0; rank < ranks_on_node(place, node); rank++)
            text_addf(&hosts, "node%d\n", node);
    return text_take(&hosts);
}

void cluster_add_options(const struct machine *machine, struct strings *options)
{
    static const char *const fixed[] = {
        /* Without the corrections that SimGrid applies for TCP. */
        "--cfg=network/model:CM02",
        "--cfg=network/crosstraffic:0",
        "--cfg=network/TCP-gamma:1e18",
        /* Recursive doubling, as MPI libraries do for a few numbers. */
        "--cfg=smpi/allreduce:rdb",
        /* Any number of ranks leave this barrier together, and so begin a sample together. */
        "--cfg=smpi/barrier:ompi_bruck",
        /* Only the set-up needs these. By default they cost this host the cube of the ranks. */
        "--cfg=smpi/allgather:bruck",
        "--cfg=smpi/gather:ompi_binomial",
        /* A send ends with its transfer, which spares this host a copy of each package. */
        "--cfg=smpi/send-is-detached-thresh:0",
        "--cfg=smpi/host-speed:1Gf",
        "--cfg=smpi/wtime:0",
    };
    for (size_t i = 0; i < COUNT_OF(fixed); i++)
        strings_add(options, fixed[i]);
    strings_add(options, machine_is_calibrated(machine) ? "--cfg=smpi/simulate-computation:no"
                                                        : "--cfg=smpi/simulate-computation:yes");
}
