/* What every section of a report starts from. */
#ifndef HARNESS_REPORT_SECTIONS_SURVEY_H
#define HARNESS_REPORT_SECTIONS_SURVEY_H

#include "harness/report/data/points.h"
#include "harness/report/document/document.h"
#include "harness/report/document/format.h"

struct survey {
    struct document *document;
    struct pool *pool;      /* the document's */
    struct points all;      /* also probes, ensembles, and points whose runs all failed */
    struct points timings;  /* of the timed kernels, with a valid run */
    struct points screened; /* those of single hosts, which are in neither list above */
    const char *folder;     /* of the records; NULL if there are several */
    struct points paper;    /* the published Table 1 */
    const void *context;    /* for a finder */
};

struct survey survey_of(struct document *document, struct points all);

/* Both `all` and `screened`. */
struct points survey_everything(const struct survey *survey);

#endif
