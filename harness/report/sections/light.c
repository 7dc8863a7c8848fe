/* Every solver's time against the quark mass, where one beyond the paper's has run. */
#include "harness/report/sections/contest.h"
#include "harness/report/sections/masses.h"

void section_light(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    struct figure *figure = figure_create(pool, "light", "Time to solution against the quark mass");
    plot_against_mass(figure, swept(pool, solves_beyond_paper(survey), KEY(KAPPA), KEY_KAPPA),
                      "seconds");
    figure_caption(figure, "The times leave out the set-up of a deflation subspace.");
    document_figure(survey->document, figure);
}
