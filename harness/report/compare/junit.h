/* An acceptance test as JUnit XML: a suite for each machine, a case for each requirement. */
#ifndef HARNESS_REPORT_COMPARE_JUNIT_H
#define HARNESS_REPORT_COMPARE_JUNIT_H

#include "harness/report/compare/acceptance.h"

void acceptances_as_junit(const struct acceptance *acceptance, size_t count, double percent,
                          struct text *out);

#endif
