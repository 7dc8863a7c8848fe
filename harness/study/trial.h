/* One combination of a series' values, and what is said about it once its layout is complete: to
 * its program, in its records, and to people. Returned strings and values belong to the caller. */
#ifndef HARNESS_STUDY_TRIAL_H
#define HARNESS_STUDY_TRIAL_H

#include "common/footprint.h"
#include "common/schema.h"
#include "harness/study/curve.h"
#include "harness/study/field.h"

/* All masses belong to it: they share a launch and the reading of the field. */
struct trial {
    const struct series *series;
    enum kernel kernel;
    struct layout layout; /* as asked for: the grid and the block may be zero */
    struct size size;
    int configuration, repetition; /* from 1 */
    const struct gauge_file *file; /* NULL unless the series names files */
    struct field field;

    /* Its value on each axis (axes.h) that its kernel is swept over; NULL otherwise. */
    const struct value *value[STUDY_KEYS];
};

static inline double trial_number(const struct trial *trial, enum study_key key, double fallback)
{
    return trial->value[key] ? trial->value[key]->number : fallback;
}

/* The key that gives its masses: kappa or m0. */
static inline enum study_key series_mass_key(const struct series *series)
{
    return series->setting[STUDY_M0]->count ? STUDY_M0 : STUDY_KAPPA;
}

static inline int trial_records(const struct trial *trial)
{
    const struct setting *masses = trial->series->setting[series_mass_key(trial->series)];
    return kernel_is_solver(trial->kernel) ? (int)masses->count : 1;
}

/* 0 if it is not known: the default holds only without the O(a) term. */
double trial_kappa_c(const struct trial *trial);

struct placement trial_placement(const struct trial *trial, const struct machine *machine);

struct workload trial_workload(const struct trial *trial);

/* Bytes per rank. */
double trial_memory(const struct trial *trial);

/* Every option but --gauge, whose path may change while the result stays valid. */
char *trial_options(const struct trial *trial, const struct machine *machine);

/* "fig4-gcr-16x16x16x16-np1-c3", for file names. */
char *trial_label(const struct trial *trial);
char *trial_title(const struct trial *trial);

/* "16^4 on 2 ranks", or "96x48^3 on 4 nodes x 108". */
char *trial_whereabouts(const struct trial *trial);

void trial_add_fields(const struct trial *trial, json_t *fields);

#endif
