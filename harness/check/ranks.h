/* What the record of a short benchmark shows about its ranks. NULL stands for a run that failed. */
#ifndef HARNESS_CHECK_RANKS_H
#define HARNESS_CHECK_RANKS_H

#include "harness/check/finding.h"

#include <jansson.h>

void check_binding(struct findings *findings, const json_t *record);
void check_vector_path(struct findings *findings, const json_t *record);
void check_counters(struct findings *findings, const json_t *record);

#endif
