/* What every section of a report starts from, and the sections, in the order of the page. */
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
};

struct survey survey_of(struct document *document, struct points all);

/* Each adds its heading, tables and figures to the document, or nothing if no record allows it. */
void section_vector_paths(const struct survey *survey);
void section_assumed_speeds(const struct survey *survey);
void section_rating(const struct survey *survey);
void section_screening(const struct survey *survey);
void section_nodes(const struct survey *survey);
void section_light(const struct survey *survey);
void section_deflation(const struct survey *survey);
void section_table1(const struct survey *survey);
void section_claims(const struct survey *survey);
void section_paper_figures(const struct survey *survey);
void section_solvers(const struct survey *survey);
void section_scaling(const struct survey *survey);
void section_blocks(const struct survey *survey);
void section_links(const struct survey *survey);
void section_hardware(const struct survey *survey);
void section_ensembles(const struct survey *survey);
void section_points(const struct survey *survey);
void section_provenance(const struct survey *survey);

/* The invalid runs and damaged lines of one folder, and the points that its study could not run.
 * Returns their numbers in words, or "" if there are none. `side` may be NULL. */
const char *list_problems(struct document *document, const char *folder,
                          const struct records *records, const char *side);

void records_as_csv(const struct records *records, struct text *out);

#endif
