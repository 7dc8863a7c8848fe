/* The nodes that a study meant to screen. One that died at once has left no record. */
#ifndef HARNESS_REPORT_RATING_ROSTER_H
#define HARNESS_REPORT_RATING_ROSTER_H

#include "harness/util/text.h"

/* Adds the hosts that the folder's plan names. Returns how many it counts, which is more if a batch
 * job had yet to get its nodes, and 0 without a plan. */
size_t roster_read(const char *folder, struct strings *hosts);

#endif
