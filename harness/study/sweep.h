/* The combinations of values that a series lists. */
#ifndef HARNESS_STUDY_SWEEP_H
#define HARNESS_STUDY_SWEEP_H

#include "harness/study/trial.h"

struct sweep {
    const struct series *series;
    const struct machine *machine;
    const struct gauge_files *files; /* empty unless the series names files */
    void (*visit)(const struct trial *trial, void *context);
    void *context;
};

/* How many trials there are at most over all repetitions, without going through them. */
double sweep_size(const struct sweep *sweep);

/* One repetition. Configurations run slowest and kernels fast. So an unfinished study is a smaller
 * study, and a drift of the machine does not favour one kernel. */
void sweep_run(const struct sweep *sweep, int repetition);

#endif
