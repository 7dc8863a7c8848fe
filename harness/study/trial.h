/* What is said about a trial whose layout is complete: to its program, in its records, and to
 * people. Returned strings and values belong to the caller. */
#ifndef HARNESS_STUDY_TRIAL_H
#define HARNESS_STUDY_TRIAL_H

#include "common/footprint.h"
#include "harness/study/sweep.h"

/* Every option but --gauge, whose path may change while the result stays valid. */
char *trial_options(const struct trial *trial, const struct machine *machine);

/* "fig4-gcr-16x16x16x16-np1-c3", for file names. */
char *trial_label(const struct trial *trial);
char *trial_title(const struct trial *trial);

void trial_add_fields(const struct trial *trial, json_t *fields);

static inline bool trial_generates_gauge(const struct trial *trial)
{
    return setting_is(trial->series->setting[STUDY_GAUGE], "generate");
}

static inline int trial_nkv(const struct trial *trial)
{
    return trial->value[STUDY_NKV] ? (int)trial->value[STUDY_NKV]->number : 0;
}

static inline struct workload trial_workload(const struct trial *trial)
{
    return (struct workload){trial->kernel, trial->layout, .nkv = trial_nkv(trial)};
}

static inline int trial_records(const struct trial *trial)
{
    return kernel_is_solver(trial->kernel) ? (int)trial->series->setting[STUDY_KAPPA]->count : 1;
}

/* Rough seconds on one present-day core, without the launch. The estimate of the time remaining
 * starts from this, and scales it by what it sees. */
double trial_cost(const struct trial *trial);

#endif
