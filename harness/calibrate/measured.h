/* The simulator's parameters, as valid measured records give them (docs/simulation.md). */
#ifndef HARNESS_CALIBRATE_MEASURED_H
#define HARNESS_CALIBRATE_MEASURED_H

#include "harness/machine/keys.h"
#include "harness/report/data/records.h"

/* Of the probe's shortest message and its longest. Both are NaN if it has no such curve. */
struct measured_link {
    double latency_us, bandwidth_mbs;
};

/* The medians over the probes between nodes. All are NaN without one. */
struct measured_network {
    struct measured_link link;
    double burst_bytes;         /* that pass at once after a rest; 0 for a plain link */
    double message_us, byte_ns; /* of an exchange amid work, as a straight line */
};

struct measured_node {
    const struct record *example;    /* a timing on a fullest node; NULL if there is none at all */
    int most_ranks;                  /* on a node */
    double fewest_sites, most_sites; /* per rank, on those nodes */
    double memory_gbs, cache_bytes;  /* NaN without a probe of one node */
    struct measured_link within;
};

struct measured_network measured_network(const struct records *records);
struct measured_node measured_node(const struct records *records);

/* The median Gflop/s of a rank among `ranks` on its node, less the communication that the simulator
 * adds. `speed` is a key up to MACHINE_DFL_GFLOPS. It is for the largest local lattice that was
 * run, or with `cached` for the node's smallest, if a larger one was run too. NaN if none was. */
double measured_gflops(const struct records *records, const struct measured_node *node,
                       enum machine_key speed, int ranks, bool cached);

#endif
