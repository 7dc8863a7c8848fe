/* How fast each solver's cost grows as the quark gets lighter: z in cost ~ (1/m_q)^z. */
#include "harness/report/sections/contest.h"
#include "harness/report/sections/masses.h"

#include <math.h>

static double value_on_field(struct pool *pool, const struct point *point, const struct run *field,
                             const char *quantity)
{
    const struct samples samples = runs_samples(pool, point_runs(point), quantity);
    for (size_t i = 0; i < samples.count; i++)
        if (run_same_field(samples.item[i].repetitions.item, field))
            return samples.item[i].mean;
    return NAN;
}

/* By least squares in the logarithms. NaN unless this field was solved at every mass. */
static double slope_on_field(struct pool *pool, struct points sweep, const struct run *field,
                             const char *quantity)
{
    double centre = 0, xy = 0, xx = 0;
    for (size_t i = 0; i < sweep.count; i++)
        centre += log(inverse_quark_mass(sweep.item[i])) / (double)sweep.count;
    for (size_t i = 0; i < sweep.count; i++) {
        const double x = log(inverse_quark_mass(sweep.item[i])) - centre;
        xy += x * log(value_on_field(pool, sweep.item[i], field, quantity));
        xx += x * x;
    }
    return xy / xx;
}

/* The masses on one gauge field are strongly correlated, and the fields are not: so each field has
 * its own fit, and their scatter gives the error. */
static struct estimate exponent(struct pool *pool, struct points sweep, const char *quantity)
{
    const struct samples fields = runs_samples(pool, point_runs(sweep.item[0]), quantity);
    struct numbers slopes = {0};
    for (size_t i = 0; i < fields.count; i++) {
        const double slope = slope_on_field(pool, sweep, fields.item[i].repetitions.item, quantity);
        if (isfinite(slope))
            *POOL_APPEND(pool, &slopes) = slope;
    }
    return mean_of(slopes.item, slopes.count);
}

static bool has_quark_mass(const struct point *point)
{
    return !isnan(inverse_quark_mass(point));
}

void section_exponents(const struct survey *survey)
{
    const struct points solves = solves_beyond_paper(survey);
    struct pool *pool = survey->pool;
    const struct points points =
        swept(pool, points_where(pool, solves, has_quark_mass), KEY(KAPPA), KEY_KAPPA);
    const struct groups sweeps = points_group(pool, points, ~KEY(KAPPA));
    struct points firsts = {0};
    for (size_t i = 0; i < sweeps.count; i++)
        points_add(pool, &firsts, point_stripped(pool, sweeps.item[i].item[0], KEY(KAPPA)));

    const struct point_table rows =
        point_table_create(pool, "The exponent z of the cost, which grows as (1/m_q)^z", firsts,
                           KEY(KERNEL), "z of the time|z of the iterations|masses|1/m_q");
    for (size_t i = 0; i < sweeps.count; i++) {
        const struct points sweep = sweeps.item[i];
        point_table_row(rows, sweep.item[0]);
        table_add(rows.table,
                  timed(sweep.item[0], format_estimate(pool, exponent(pool, sweep, "seconds"))));
        table_text(rows.table, format_estimate(pool, exponent(pool, sweep, "iterations")));
        table_cell(rows.table, "%zu", sweep.count);
        table_cell(rows.table, "%s to %s", format_value(pool, inverse_quark_mass(sweep.item[0])),
                   format_value(pool, inverse_quark_mass(sweep.item[sweep.count - 1])));
    }
    table_note(rows.table, "The mean of the fits on each gauge field that was solved at all these "
                           "masses. z depends on the kappa_c that is assumed.");
    document_table(survey->document, rows.table, "light.txt");
    if (points.count == 0 && swept(pool, solves, KEY(KAPPA), KEY_KAPPA).count)
        document_warning(survey->document, "The exponents in 1/m_q need a kappa_c above the "
                                           "kappas: give the study one, with --set kappa_c=X.");
}
