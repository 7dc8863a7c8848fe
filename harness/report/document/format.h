/* Numbers for people. Each function gives "-" for a NaN. */
#ifndef HARNESS_REPORT_DOCUMENT_FORMAT_H
#define HARNESS_REPORT_DOCUMENT_FORMAT_H

#include "harness/report/data/pool.h"
#include "harness/report/data/statistics.h"

/* Three significant digits, and all of a whole number's: 0.0123, 1.20, 1234. */
const char *format_value(struct pool *pool, double x);

/* With the error in units of the last digit: 0.58183(12), 441(23). */
const char *format_estimate(struct pool *pool, struct estimate x);

/* "0.231 +/- 0.012", or just the value if the half-width is not known. */
const char *format_plus_minus(struct pool *pool, double x, double half_width);

/* 0.123 as "12%". */
const char *format_percent(struct pool *pool, double share);

/* The ratio 1.123 as "+12.3%". */
const char *format_change(struct pool *pool, double ratio);

/* For programs: nine digits, and "" for a NaN. */
const char *format_plain(struct pool *pool, double x);

/* A ratio in a sentence: 1.05, 2.1, 48. */
const char *format_factor(struct pool *pool, double ratio);

/* "1.6 to 2.1", or one of the two if they are equal. */
const char *format_range(struct pool *pool, const char *low, const char *high);

/* "3 faster, 1 slower", without the kinds of which there are none. */
const char *format_tally(struct pool *pool, const size_t count[], const char *const name[],
                         size_t kinds);

/* "1 run", "2 runs". */
const char *format_count(struct pool *pool, size_t count, const char *noun);

#endif
