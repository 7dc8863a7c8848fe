/* The ratio of a quantity between two sets of runs, and what it rests on.
 *
 * The work of a solve depends on the gauge field, and the time per site does not. So the one is
 * compared on the fields that both sides have, or else between two samples of one ensemble, and the
 * other on whatever there is. */
#ifndef HARNESS_REPORT_DATA_CONTRAST_H
#define HARNESS_REPORT_DATA_CONTRAST_H

#include "harness/report/data/runs.h"
#include "harness/report/data/statistics.h"

enum basis {
    BASIS_ALL_RUNS,
    BASIS_COMMON_FIELDS, /* only those; of several, the common fluctuation cancels */
    BASIS_ENSEMBLE,      /* no field in common: the error is the scatter between fields */
    BASIS_OTHER_FIELDS,  /* no field in common, and no sample of one ensemble: no ratio */
};

struct contrast {
    struct estimate a, b;  /* over the runs that the ratio rests on */
    struct estimate ratio; /* a/b. The error is NaN if a single sample leaves it unknown. */
    enum basis basis;
    bool partial; /* some gauge fields were left out */
};

/* A single run has the spread of its samples as its error. A published value has none, and neither
 * has a simulation that computes its times. */
struct contrast contrast_of(struct pool *pool, struct runs a, struct runs b, const char *quantity);

#endif
