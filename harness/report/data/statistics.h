/* Means, their errors, and ratios of means. A NaN stands for "not known". */
#ifndef HARNESS_REPORT_DATA_STATISTICS_H
#define HARNESS_REPORT_DATA_STATISTICS_H

#include <stddef.h>

struct estimate {
    double value;
    double error;   /* one standard error */
    double freedom; /* the degrees of freedom of `error` */
};

/* Of independent samples. One sample has no error, and none has no value. */
struct estimate mean_of(const double *x, size_t count);

static inline struct estimate estimate_times(struct estimate x, double factor)
{
    return (struct estimate){factor * x.value, factor * x.error, x.freedom};
}

/* Sorts x. */
double median_of(double *x, size_t count);

/* a/b for independent a and b, with Welch's degrees of freedom. */
struct estimate ratio_of(struct estimate a, struct estimate b);

/* mean(a)/mean(b), where a[i] and b[i] belong together and may be correlated. */
struct estimate paired_ratio_of(const double *a, const double *b, size_t count);

struct interval {
    double low, high;
};

/* The 95% confidence interval of a ratio: Student's, for its logarithm. */
struct interval ratio_interval(struct estimate ratio);

/* The 97.5% quantile of Student's distribution. */
double student_factor(double freedom);

/* Gamma(lag)/Gamma(0) of a Markov chain. */
double autocorrelation(const double *x, size_t count, size_t lag);

struct chain {
    struct estimate mean; /* its error includes the autocorrelation */
    struct estimate tau;  /* integrated autocorrelation time: 1/2 for independent samples */
    size_t window;        /* the last lag summed */
};

/* Sums the autocorrelation up to the first lag beyond 6 tau, as Madras and Sokal propose. */
struct chain chain_analyse(const double *x, size_t count);

#endif
