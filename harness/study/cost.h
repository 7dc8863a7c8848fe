/* Rough times of points, for the dry run's bill and the time that a job asks for. The estimate of
 * the time remaining starts from these, and scales them by what it sees. */
#ifndef HARNESS_STUDY_COST_H
#define HARNESS_STUDY_COST_H

#include "harness/study/trial.h"

/* Seconds on one present-day core, without the launch. */
double cost_of_trial(const struct trial *trial);

/* Seconds from the launch to its end, for `work` seconds on one core. */
double cost_of_launch(const struct machine *machine, struct placement place, double work);

#endif
