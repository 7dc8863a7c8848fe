/* The link between two ranks, measured as in appendix B: both send a package at the same time,
 * through persistent requests. */
#ifndef BENCH_PROBE_NETWORK_H
#define BENCH_PROBE_NETWORK_H

#include "bench/timing/timing.h"

/* Packages double from the smallest, up to 4 MiB. */
enum { SMALLEST_PACKAGE = 8, PACKAGE_SIZES = 20 };

struct network {
    double seconds[PACKAGE_SIZES]; /* of one exchange: the median over the samples */
    /* The same after work that has lasted at least as long. A link that is limited by a token
     * bucket is then faster, and a protocol that runs on the processor is slower. */
    double rested_seconds[PACKAGE_SIZES];
    bool valid; /* the packages arrived intact */
};

/* Collective over `pair`, which has two ranks. */
bool network_measure(MPI_Comm pair, struct sampling sampling, struct network *network,
                     struct failure *why);

#endif
