/* The figures of a comparison that a report does not have. */
#ifndef HARNESS_REPORT_COMPARE_OVERLAYS_H
#define HARNESS_REPORT_COMPARE_OVERLAYS_H

#include "harness/report/compare/match.h"
#include "harness/report/sections/survey.h"

/* `matched` surveys the points of all sides that have a partner with as many processes. */
void section_overlays(const struct survey *matched, struct pairings pairings);

#endif
