/* What can be learnt from the links of a field, one by one. Both functions are collective. */
#ifndef BENCH_GAUGEFILE_SCAN_H
#define BENCH_GAUGEFILE_SCAN_H

#include "bench/gaugefile/gaugefile.h"

/* Sets `unitarity` and `open_boundary`. Fails unless every link is in SU(3), but for the time links
 * of the last slice, which may all be zero. */
bool scan_group(const struct geometry *g, const su3 *u, struct gauge_findings *findings,
                struct failure *why);

/* The mean of Re tr U / 3. */
double scan_link_trace(const struct geometry *g, const su3 *u);

#endif
