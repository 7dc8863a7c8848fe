/* An ensemble that a study generates, or finds already there. Returned strings are the caller's. */
#ifndef HARNESS_STUDY_ENSEMBLE_H
#define HARNESS_STUDY_ENSEMBLE_H

#include "harness/machine/machine.h"
#include "harness/study/study.h"

struct ensemble {
    char *folder;
    const struct series *series; /* the first that reads it */
    shape lattice;
    int configurations, most_ranks; /* over the points that read it */
    size_t point;                   /* the one in the plan that generates it */
};

/* The name of its folder states everything that its files depend on. */
char *ensemble_name(const struct series *series, shape lattice);

/* `index` counts from 1. */
char *ensemble_file(const struct ensemble *ensemble, int index);

/* The ranks that generate it, and the arguments of schwarzbench-gauge. */
int ensemble_ranks(const struct ensemble *ensemble, const struct machine *machine);
char *ensemble_options(const struct ensemble *ensemble, const struct machine *machine);
char *ensemble_title(const struct ensemble *ensemble);

double ensemble_missing_bytes(const struct ensemble *ensemble);

/* Rough seconds on one core, for the files that are missing. */
double ensemble_cost(const struct ensemble *ensemble);

#endif
