#include "harness/calibrate/calibrate.h"

#include "common/number.h"
#include "harness/calibrate/measured.h"
#include "harness/machine/allocation.h"
#include "harness/util/arguments.h"
#include "harness/util/files.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const char help[] =
    "Usage: schwarzbench calibrate DIR [--nodes N] [--bandwidth MBS] [--latency US] [OPTION...]\n"
    "\n"
    "Writes the machine file of a simulated cluster, whose nodes are the one that DIR has\n"
    "measured, as by the study rating or table1. A study on it is a forecast, which\n"
    "`schwarzbench compare` lays over a later measurement.\n"
    "\n"
    "Options:\n"
    "  --nodes N        nodes of the cluster (default 64)\n"
    "  --bandwidth MBS  MB/s of a node's network card in each direction; 100 Gbit/s is 12500\n"
    "  --latency US     microseconds from one node to another\n"
    "  --network DIR    take those two from a probe between nodes in this folder (default: from\n"
    "                   one in the first DIR)\n"
    "  --protocol DIR   take what a message costs the processor from a probe over a link that\n"
    "                   only the processors limit (default: it costs nothing)\n"
    "  --out FILE       the file to write, which names the machine (default "
    "machines/forecast.ini)\n"
    "  --force          replace it if it exists\n"
    "  --help           print this help\n";

struct calibration {
    const char *folder, *network_folder, *protocol_folder, *out;
    int nodes;
    struct measured_link link; /* NaN where not known */
    double burst_bytes;
    struct measured_network protocol; /* likewise */

    struct pool pool;
    struct records records;
    struct measured_node node;
};

static void calibration_free(struct calibration *c)
{
    pool_free(&c->pool);
}

/* ---- Reading ---- */

static bool read_link(struct pool *pool, const char *folder, struct measured_network *network,
                      struct failure *why)
{
    struct records records = {0};
    if (!records_read(pool, folder, &records, why))
        return false;
    *network = measured_network(&records);
    return !isnan(network->link.latency_us) ||
           fail(why, STATUS_USAGE,
                "%s holds no valid probe between nodes; run a study on two nodes with --set "
                "probe=yes",
                folder);
}

static bool settle_network(struct calibration *c, struct failure *why)
{
    struct measured_network probed = measured_network(&c->records);
    if ((c->network_folder && !read_link(&c->pool, c->network_folder, &probed, why)) ||
        (c->protocol_folder && !read_link(&c->pool, c->protocol_folder, &c->protocol, why)))
        return false;
    if (isnan(c->link.bandwidth_mbs)) {
        c->link.bandwidth_mbs = probed.link.bandwidth_mbs;
        c->burst_bytes = probed.burst_bytes;
    }
    if (isnan(c->link.latency_us))
        c->link.latency_us = probed.link.latency_us;
    return !isnan(c->link.bandwidth_mbs + c->link.latency_us) ||
           fail(why, STATUS_USAGE,
                "%s has measured no network; describe it, as in --bandwidth 12500 --latency 1.5, "
                "or give --network a folder with a probe between nodes",
                c->folder);
}

static bool is_of_one_machine(const struct calibration *c, struct failure *why)
{
    const char *const name = record_text(c->node.example, "machine");
    for (size_t i = 0; name && i < c->records.count; i++) {
        const struct record *const record = &c->records.item[i];
        const char *const other = record_text(record, "machine");
        if (record->mode == MODE_MEASURED && other && strcmp(name, other) != 0)
            return fail(why, STATUS_USAGE,
                        "%s holds records of both %s and %s; give the folder of one machine",
                        c->folder, name, other);
    }
    return true;
}

static bool read_node(struct calibration *c, struct failure *why)
{
    if (!records_read(&c->pool, c->folder, &c->records, why))
        return false;
    c->node = measured_node(&c->records);
    if (!c->node.example)
        return fail(why, STATUS_USAGE,
                    "%s holds no valid measured timing (simulated, published and oversubscribed "
                    "ones do not count); `schwarzbench run rating` makes some",
                    c->folder);
    return is_of_one_machine(c, why);
}

/* ---- Writing ---- */

/* Four digits, or all before the point. */
static number_name figure(double x)
{
    number_name name;
    snprintf(name.text, sizeof name.text, x < 1000 ? "%.4g" : "%.0f", x);
    return name;
}

static void add_figure(struct text *file, enum machine_key key, double x)
{
    if (isfinite(x))
        text_addf(file, "%s = %s\n", machine_key_name(key).text, figure(x).text);
}

static void add_size(struct text *file, enum machine_key key, double bytes)
{
    if (bytes > 0)
        text_addf(file, "%s = %.0f KiB\n", machine_key_name(key).text, ceil(bytes / 1024));
}

static void add_machine(struct text *file, const struct calibration *c)
{
    const struct measured_node *const node = &c->node;
    const char *const cpu = record_text(node->example, "cpu");
    const char *const date = record_text(node->example, "date");
    text_addf(file, "# A forecast, calibrated on records%s%.10s; simulated\n\n[machine]\n",
              date ? " of " : "", date ? date : "");
    if (cpu)
        text_addf(file, "cpu = %s\n", cpu);
    add_figure(file, MACHINE_NODES, c->nodes);
    const double cores = fmax(record_number(node->example, "cores_per_node"), node->most_ranks);
    add_figure(file, MACHINE_CORES_PER_NODE, cores);
    if (cores > node->most_ranks)
        text_addf(file, "# A full node is assumed to give each rank the speed of one among %d.\n",
                  node->most_ranks);
}

static void add_hardware(struct text *file, const struct calibration *c)
{
    text_add(file, "\n[simulation]\n");
    add_figure(file, MACHINE_LINK_BANDWIDTH_MBS, c->link.bandwidth_mbs);
    add_figure(file, MACHINE_LINK_LATENCY_US, c->link.latency_us);
    add_size(file, MACHINE_LINK_BURST, c->burst_bytes);
    add_figure(file, MACHINE_MESSAGE_COST_US, c->protocol.message_us);
    add_figure(file, MACHINE_BYTE_COST_NS, c->protocol.byte_ns);
    add_figure(file, MACHINE_INTRANODE_BANDWIDTH_MBS, c->node.within.bandwidth_mbs);
    add_figure(file, MACHINE_INTRANODE_LATENCY_US, c->node.within.latency_us);
    add_figure(file, MACHINE_MEMORY_BANDWIDTH_GBS, c->node.memory_gbs);
    if (isnan(c->node.memory_gbs))
        text_add(file, "# No probe was found, so the memory bandwidth sets no limit.\n");
    add_size(file, MACHINE_CACHE_PER_NODE, c->node.cache_bytes);
}

static void add_speeds(struct text *file, const struct calibration *c, bool cached)
{
    for (enum machine_key key = MACHINE_DHAT_GFLOPS; key <= MACHINE_DFL_GFLOPS; key++) {
        const int most = c->node.most_ranks;
        const double alone = measured_gflops(&c->records, &c->node, key, 1, cached);
        const double full = measured_gflops(&c->records, &c->node, key, most, cached);
        if (isnan(full))
            continue;
        text_addf(file, "%s = ", machine_key_name(cached ? machine_cached_key(key) : key).text);
        if (most > 1 && !isnan(alone))
            text_addf(file, "%s, ", figure(alone).text);
        text_addf(file, "%s\n", figure(full).text);
    }
}

static char *machine_file(const struct calibration *c)
{
    struct text file = {0};
    add_machine(&file, c);
    add_hardware(&file, c);
    text_add(&file,
             "\n# Gflop/s of each rank on a full node; before it, of one alone if measured\n");
    add_speeds(&file, c, false);
    if (c->node.fewest_sites < c->node.most_sites) {
        add_speeds(&file, c, true);
        add_figure(&file, MACHINE_CACHED_SITES, c->node.fewest_sites);
        add_figure(&file, MACHINE_UNCACHED_SITES, c->node.most_sites);
    }
    return text_take(&file);
}

bool calibrate_command(int argc, char **argv, struct failure *why)
{
    SCOPED(calibration_free)
    struct calibration c = {.out = "machines/forecast.ini",
                            .nodes = 64,
                            .link = {NAN, NAN},
                            .protocol = {.message_us = NAN, .byte_ns = NAN}};
    bool force = false, helped = false;
    const struct option_row table[] = {
        {"DIR", .text = &c.folder},
        {"--nodes", .integer = &c.nodes, .least = 1, .most = MAX_NODES},
        {"--bandwidth", .real = &c.link.bandwidth_mbs, .least = 0.01, .most = 1e9},
        {"--latency", .real = &c.link.latency_us, .least = 0, .most = 1e7},
        {"--network", .text = &c.network_folder},
        {"--protocol", .text = &c.protocol_folder},
        {"--out", .text = &c.out},
        {"--force", .flag = &force},
        {0},
    };
    if (!arguments_parse(argc, argv, table, help, &helped, why) || helped)
        return helped;
    if (is_folder(c.out))
        return fail(why, STATUS_USAGE, "%s is a folder; give --out the name of a file", c.out);
    if (is_file(c.out) && !force)
        return fail(why, STATUS_USAGE, "%s exists; add --force to replace it", c.out);
    if (!read_node(&c, why) || !settle_network(&c, why))
        return false;

    SCOPED(string_free) char *folder = path_parent(c.out);
    SCOPED(string_free) char *file = machine_file(&c);
    if (!folder_make(folder, why) || !file_write_string(c.out, file, why))
        return false;
    SCOPED(text_free) struct text option = {0};
    text_add_shell_word(&option, c.out);
    printf("%s\nWrote %s. Use it with: schwarzbench run weak --machine %s\n", file, c.out,
           text_string(&option));
    return true;
}
