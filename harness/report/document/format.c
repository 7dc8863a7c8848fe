#include "harness/report/document/format.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Asks printf for the exponent, so that 9.996 counts as the 10.0 that it is printed as. */
static int decimals_for(double x, int digits)
{
    char text[32];
    snprintf(text, sizeof text, "%.*e", digits - 1, x);
    const int decimals = digits - 1 - (int)strtol(strchr(text, 'e') + 1, NULL, 10);
    return decimals > 0 ? decimals : 0;
}

const char *format_value(struct pool *pool, double x)
{
    if (!isfinite(x))
        return "-";
    if (x == 0 || fabs(x) < 1e-5 || fabs(x) >= 1e7)
        return pool_format(pool, "%.3g", x);
    return pool_format(pool, "%.*f", decimals_for(x, 3), x);
}

const char *format_estimate(struct pool *pool, struct estimate x)
{
    if (!isfinite(x.value) || !isfinite(x.error) || x.error <= 1e-7 * fabs(x.value))
        return format_value(pool, x.value);
    const int decimals = decimals_for(x.error, 2);
    if (x.error >= 1)
        return pool_format(pool, "%.*f(%.*f)", decimals, x.value, decimals, x.error);
    return pool_format(pool, "%.*f(%.0f)", decimals, x.value, x.error * pow(10, decimals));
}

const char *format_plus_minus(struct pool *pool, double x, double half_width)
{
    if (!isfinite(x) || !isfinite(half_width) || half_width <= 0)
        return format_value(pool, x);
    const int decimals = decimals_for(half_width, 2);
    return pool_format(pool, "%.*f +/- %.*f", decimals, x, decimals, half_width);
}

const char *format_percent(struct pool *pool, double share)
{
    return isfinite(share) ? pool_format(pool, "%.0f%%", round(100 * share) + 0.0) : "-";
}

const char *format_change(struct pool *pool, double ratio)
{
    return isfinite(ratio) ? pool_format(pool, "%+.1f%%", round(1000 * (ratio - 1)) / 10 + 0.0)
                           : "-";
}

const char *format_plain(struct pool *pool, double x)
{
    return isfinite(x) ? pool_format(pool, "%.9g", x) : "";
}

const char *format_factor(struct pool *pool, double ratio)
{
    return isfinite(ratio) ? pool_format(pool, "%.*f", ratio < 1.295 ? 2 : ratio < 9.95, ratio)
                           : "-";
}

const char *format_range(struct pool *pool, const char *low, const char *high)
{
    return strcmp(low, high) ? pool_join(pool, low, " to ", high) : low;
}

const char *format_tally(struct pool *pool, const size_t count[], const char *const name[],
                         size_t kinds)
{
    const char *list = "";
    for (size_t i = 0; i < kinds; i++)
        if (count[i])
            list = pool_join(pool, list, ", ", pool_format(pool, "%zu %s", count[i], name[i]));
    return list;
}

const char *format_count(struct pool *pool, size_t count, const char *noun)
{
    return pool_format(pool, "%zu %s%s", count, noun, count == 1 ? "" : "s");
}
