/* What a study would cost and do, shown before anything runs. */
#ifndef HARNESS_RUN_PREVIEW_H
#define HARNESS_RUN_PREVIEW_H

#include "harness/machine/machine.h"
#include "harness/study/plan.h"

struct preview {
    const struct plan *plan;
    const struct machine *machine;
    const bool *unfinished; /* for each point */
};

/* Jobs, nodes, node-hours, memory and disk, in at most 20 lines. */
void preview_print_bill(const struct preview *preview);

/* The command and the memory of each point. */
void preview_print_points(const struct preview *preview);

#endif
