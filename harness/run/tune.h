/* The result of a series with `tune = yes`. */
#ifndef HARNESS_RUN_TUNE_H
#define HARNESS_RUN_TUNE_H

#include "harness/study/plan.h"

/* Prints the fastest settings of each GCR solver, lattice and process count, and keeps that text in
 * tune.txt. Does nothing if the plan tunes nothing. */
bool tune_conclude(const char *folder, const struct plan *plan, struct failure *why);

#endif
