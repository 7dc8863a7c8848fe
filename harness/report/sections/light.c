#include "harness/report/sections/light.h"

#include "harness/report/sections/masses.h"

static bool is_beyond_paper(const struct point *point)
{
    return !kernel_is_in_paper(point->kernel);
}

/* Scaling curves and sweeps of parameters have their own sections. */
static bool is_contestant(const struct point *point)
{
    return is_solve(point) && !is_on_curve(point) && !point_in_series(point, "tune") &&
           !point_in_series(point, "blocks");
}

void section_light(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    const struct groups sweeps = points_group(
        pool, points_where(pool, survey->timings, is_contestant), KEYS_CONTEST & ~KEY(KAPPA));
    struct points solves = {0};
    for (size_t i = 0; i < sweeps.count; i++)
        if (points_where(pool, sweeps.item[i], is_beyond_paper).count)
            points_add_all(pool, &solves, sweeps.item[i]);

    struct figure *figure = figure_create(pool, "light", "Time to solution against the quark mass");
    plot_against_mass(figure, swept(pool, solves, KEY(KAPPA), KEY_KAPPA), "seconds");
    figure_caption(figure, "The times leave out the set-up of a deflation subspace.");
    document_heading(survey->document, "Which solver");
    document_figure(survey->document, figure);
    add_fastest_solvers(survey, solves);
    add_exponents(survey, solves);
    add_payback(survey, solves);
}
