/* Turns a study and a machine into a plan. */
#ifndef HARNESS_STUDY_PLANNER_H
#define HARNESS_STUDY_PLANNER_H

#include "harness/machine/machine.h"
#include "harness/study/plan.h"
#include "harness/study/study.h"

enum { PLAN_MAX_POINTS = 20000, PLAN_MAX_HOST_POINTS = 200000, PLAN_MAX_KAPPAS = 64 };

struct request {
    const struct study *study;
    const struct machine *machine;
    const char *ensembles; /* the absolute folder of generated ensembles */
    const char *command;   /* repeats the run */
    bool runs_now;         /* here, so the launcher must be at hand */
};

/* Writes nothing. `plan` starts as {0}, and is to be freed even after a failure. */
bool plan_make(const struct request *request, struct plan *plan, struct failure *why);

#endif
