/* Each point of the baseline as a requirement, and how another side meets it. */
#ifndef HARNESS_REPORT_COMPARE_ACCEPTANCE_H
#define HARNESS_REPORT_COMPARE_ACCEPTANCE_H

#include "harness/report/compare/match.h"

/* From the best to the worst. */
enum outcome {
    OUTCOME_WITHIN,
    OUTCOME_INCONCLUSIVE,
    OUTCOME_MISSING,
    OUTCOME_INVALID,
    OUTCOME_SLOWER,
    OUTCOMES
};

const char *outcome_name(enum outcome outcome);

struct requirement {
    const char *name;
    enum outcome outcome;
    const char *evidence;
};

struct acceptance {
    const struct pairing *pairing;
    struct requirement *item;
    size_t count;
    size_t count_of[OUTCOMES];
};

/* The baseline's ratings come first, then its points. A baseline with none is not met. */
struct acceptance acceptance_of(struct pool *pool, const struct pairing *pairing, double percent);

static inline bool acceptance_holds(const struct acceptance *acceptance)
{
    return acceptance->count_of[OUTCOME_WITHIN] == acceptance->count;
}

/* As JUnit XML: a suite for each machine, a case for each requirement. */
void acceptances_as_junit(const struct acceptance *acceptance, size_t count, double percent,
                          struct text *out);

#endif
