/* The table of the paper's claims has the columns claim, published, here, verdict and basis. */
#ifndef HARNESS_REPORT_SECTIONS_CLAIMS_H
#define HARNESS_REPORT_SECTIONS_CLAIMS_H

#include "harness/report/sections/views.h"

/* Whether a solve is timed as the paper's were: its problem, ensemble, parameters and masses. */
bool is_timed_as_in_paper(const struct point *point);

/* The rows on section 5.2. `origin` holds the keys that tell the machines apart. */
void add_precision_claims(const struct survey *survey, struct table *table, key_set origin);

#endif
