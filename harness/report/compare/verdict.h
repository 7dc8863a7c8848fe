/* What the ratio of two times says. docs/comparing.md defines the words. */
#ifndef HARNESS_REPORT_COMPARE_VERDICT_H
#define HARNESS_REPORT_COMPARE_VERDICT_H

#include "harness/report/compare/match.h"
#include "harness/report/data/contrast.h"

/* Times that are shown to lie within this share of each other do not differ. */
#define MARGIN 0.03

/* A single sample has no error, and tells only of a factor beyond this. */
#define PLAIN_FACTOR 2.0

enum difference {
    DIFFERENCE_FASTER,
    DIFFERENCE_SLOWER,
    DIFFERENCE_NONE,
    DIFFERENCE_INCONCLUSIVE,
    DIFFERENCE_NOT_JUDGED, /* oversubscribed, or on other gauge fields */
    DIFFERENCES
};

/* A time over the baseline's, and its 95% interval, which is NaN if it is not known. */
struct ratio {
    double value;
    struct interval interval;
};

enum difference difference_of(struct ratio ratio);
extern const char *const difference_names[DIFFERENCES];

/* Against a threshold, such as 1.05. Where the interval reaches across it, neither need hold. */
bool ratio_is_within(struct ratio ratio, double limit);
bool ratio_is_beyond(struct ratio ratio, double limit);

/* "+12.3%", and beyond a factor of two "48x faster" or "2.5x slower". */
const char *ratio_change(struct pool *pool, double ratio);

enum metric { METRIC_PER_SITE, METRIC_SOLUTION, METRICS };

struct comparison {
    const char *quantity;            /* its name for programs */
    bool scaled;                     /* not the record's own figure, but that per site and node */
    struct estimate baseline, other; /* over the runs that the ratio rests on */
    double error;                    /* the ratio's standard error */
    struct ratio ratio;              /* NaN on other gauge fields */
    enum basis basis;
    bool partial;
    enum difference difference;
    const struct match *match; /* if it is one of a pairing's */
};

/* False where the metric does not apply: no solver, or a side that does not state the time. */
bool compare_points(struct pool *pool, enum matching matching, enum metric metric,
                    const struct point *baseline, const struct point *other,
                    struct comparison *comparison);

/* Of all the matches to which the metric applies. */
struct comparisons {
    struct comparison *item;
    size_t count;
};

struct comparisons comparisons_of(struct pool *pool, const struct pairing *pairing,
                                  enum metric metric);

/* As one of times: below 1, `other` has the higher rating. */
struct ratio rating_ratio(const struct rating *baseline, const struct rating *other);

#endif
