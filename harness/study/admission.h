/* Whether a trial can run on a machine. */
#ifndef HARNESS_STUDY_ADMISSION_H
#define HARNESS_STUDY_ADMISSION_H

#include "harness/study/trial.h"

struct admission {
    double memory;    /* bytes per rank, once that is known */
    bool lacks_cores; /* is why it cannot */
};

/* Completes the trial's layout, or says why it cannot run. `host` would run it if the machine is
 * simulated. `admission` starts as {0}. */
bool trial_admit(struct trial *trial, const struct machine *machine, const struct machine *host,
                 struct admission *admission, struct failure *why);

#endif
