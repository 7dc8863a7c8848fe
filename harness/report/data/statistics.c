#include "harness/report/data/statistics.h"

#include <math.h>
#include <stdlib.h>

static double square(double x)
{
    return x * x;
}

static double average(const double *x, size_t count)
{
    /* Summing differences keeps the mean of equal numbers exact, and their error zero. */
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += x[i] - x[0];
    return count ? x[0] + sum / count : NAN;
}

struct estimate mean_of(const double *x, size_t count)
{
    const double mean = average(x, count);
    if (count < 2)
        return (struct estimate){mean, NAN, 0};
    double squares = 0;
    for (size_t i = 0; i < count; i++)
        squares += square(x[i] - mean);
    return (struct estimate){mean, sqrt(squares / (count - 1) / count), count - 1};
}

static int ascending(const void *left, const void *right)
{
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

double median_of(double *x, size_t count)
{
    if (count == 0)
        return NAN;
    qsort(x, count, sizeof *x, ascending);
    return (x[(count - 1) / 2] + x[count / 2]) / 2;
}

struct estimate ratio_of(struct estimate a, struct estimate b)
{
    const double ratio = a.value / b.value;
    const double va = square(a.error / a.value), vb = square(b.error / b.value);
    const double weight =
        (va > 0 ? square(va) / a.freedom : 0) + (vb > 0 ? square(vb) / b.freedom : 0);
    return (struct estimate){ratio, ratio * sqrt(va + vb),
                             weight > 0 ? square(va + vb) / weight : INFINITY};
}

struct estimate paired_ratio_of(const double *a, const double *b, size_t count)
{
    const double mean_b = average(b, count), ratio = average(a, count) / mean_b;
    if (count < 2)
        return (struct estimate){ratio, NAN, 0};
    double squares = 0;
    for (size_t i = 0; i < count; i++)
        squares += square(a[i] - ratio * b[i]);
    return (struct estimate){ratio, sqrt(squares / (count - 1) / count) / mean_b, count - 1};
}

double student_factor(double freedom)
{
    static const double small[] = {12.706, 4.303, 3.182, 2.776, 2.571};
    const double n = freedom + 1e-9, z = 1.959964;
    if (!(n >= 1))
        return NAN;
    if (n < 5) {
        /* Welch's degrees of freedom are not whole. The logarithm is nearly linear in 1/n. */
        const int below = (int)n;
        const double share = (below + 1) * (1 - below / n);
        return small[below - 1] * pow(small[below] / small[below - 1], share);
    }
    /* The expansion in 1/n about the normal quantile z; good to 0.002 from n = 5. */
    return z + 2.372272 / n + 2.822499 / (n * n) + 2.555850 / (n * n * n) +
           1.589534 / square(n * n);
}

struct interval ratio_interval(struct estimate ratio)
{
    const double factor = exp(student_factor(ratio.freedom) * ratio.error / ratio.value);
    return (struct interval){ratio.value / factor, ratio.value * factor};
}

static double autocovariance(const double *x, size_t count, size_t lag)
{
    const double mean = average(x, count);
    double sum = 0;
    for (size_t i = 0; i + lag < count; i++)
        sum += (x[i] - mean) * (x[i + lag] - mean);
    return lag < count ? sum / (count - lag) : NAN;
}

double autocorrelation(const double *x, size_t count, size_t lag)
{
    return autocovariance(x, count, lag) / autocovariance(x, count, 0);
}

struct chain chain_analyse(const double *x, size_t count)
{
    enum { SHORTEST_CHAIN = 8, LONGEST_WINDOW = 1000 };
    struct chain chain = {.mean = mean_of(x, count), .tau = {NAN, NAN, 0}};
    if (count < SHORTEST_CHAIN || !(chain.mean.error > 0))
        return chain;

    double tau = 0.5;
    while (chain.window < 6 * tau && chain.window < count / 2 && chain.window < LONGEST_WINDOW)
        tau += autocorrelation(x, count, ++chain.window);
    /* A short chain can give less than 1/2 by chance, which must not shrink the error. */
    tau = fmax(tau, 0.5);
    chain.tau = (struct estimate){tau, tau * sqrt((4.0 * chain.window + 2) / count), count - 1};
    chain.mean.error *= sqrt(2 * tau);
    return chain;
}
