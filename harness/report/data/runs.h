/* The valid runs of one setting, and which of them had the same gauge field. Only those are
 * repetitions of each other. A name does not tell, for one seed gives different ensembles in
 * different builds, and files are renamed. The plaquette does. */
#ifndef HARNESS_REPORT_DATA_RUNS_H
#define HARNESS_REPORT_DATA_RUNS_H

#include "harness/report/data/record.h"

struct run {
    const struct record *record;
    const char *configuration; /* the gauge field's index or file; "" if the record names none */
    double plaquette;          /* NaN if it states none: the name must then do */
};

/* Sorted by gauge field. */
struct runs {
    const struct run *item;
    size_t count;
};

struct run run_of(const struct record *record);
bool run_same_field(const struct run *a, const struct run *b);

/* Gives the runs on one field the same name and plaquette, and sorts them by these. Returns the
 * number of fields. */
size_t runs_sort_by_field(struct run *run, size_t count);

/* A quantity on one gauge field. */
struct sample {
    struct runs repetitions;
    double mean;
};

struct samples {
    struct sample *item;
    size_t count;
};

/* The quantity is a field of the records. Runs without it are left out. */
struct numbers runs_values(struct pool *pool, struct runs runs, const char *quantity);
struct samples runs_samples(struct pool *pool, struct runs runs, const char *quantity);

/* The mean on each gauge field; or, if there is only one, its repetitions. */
struct numbers runs_independent_values(struct pool *pool, struct runs runs, const char *quantity);

#endif
