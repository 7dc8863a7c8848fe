#include "harness/report/sections/masses.h"

#include "harness/report/sections/paper.h"
#include "harness/report/sections/views.h"

#include <math.h>
#include <string.h>

static double critical_kappa(const struct point *point)
{
    if (point_text(point, KEY_KAPPA_C))
        return point_number(point, KEY_KAPPA_C);
    return has_oa_term(point) ? NAN : ASSUMED_KAPPA_C;
}

static bool lacks_critical_kappa(const struct point *point)
{
    return isnan(critical_kappa(point));
}

double inverse_quark_mass(const struct point *point)
{
    const double kappa = point_number(point, KEY_KAPPA), critical = critical_kappa(point);
    return kappa > 0 && kappa < critical ? 2 / (1 / kappa - 1 / critical) : NAN;
}

struct axes {
    bool bare;
    const char *field;
};

static struct mark mass_mark(struct place place)
{
    const struct axes *axes = place.context;
    const double x = axes->bare ? 0.5 / point_number(place.point, KEY_KAPPA) - 4
                                : inverse_quark_mass(place.point);
    return mark_at(x, point_mean(place.pool, place.point, axes->field),
                   place.point->noisy && strcmp(axes->field, "iterations") != 0);
}

static void state_critical_kappa(struct figure *figure, struct points points)
{
    struct pool *pool = figure->pool;
    const struct groups critical = points_group(pool, points, KEY(KAPPA_C));
    const char *values = "";
    for (size_t i = 0; i < critical.count; i++)
        values = pool_join(pool, values, " or ",
                           format_plain(pool, critical_kappa(critical.item[i].item[0])));
    figure_state(figure, pool_format(pool, "kappa_c %s assumed", values));
    figure_caption(figure, "kappa_c only moves the abscissa.");
    size_t placeless = 0;
    for (size_t i = 0; i < points.count; i++)
        placeless += isnan(inverse_quark_mass(points.item[i])) != 0;
    if (placeless)
        figure_caption(figure, "Not drawn, for want of a kappa below kappa_c: %s.",
                       format_count(pool, placeless, "point"));
}

void plot_against_mass(struct figure *figure, struct points points, const char *field)
{
    const struct axes axes = {points_where(figure->pool, points, lacks_critical_kappa).count > 0,
                              field};
    figure->variables = axes.bare ? "bare_mass = 1\n" : "bare_mass = 0\n";
    plot_points(figure, points,
                (struct plot){.along = KEY(KAPPA), .mark = mass_mark, .context = &axes});
    if (strcmp(field, "seconds") == 0)
        state_statistics(figure, points);
    if (axes.bare)
        figure_caption(figure,
                       "kappa_c depends on csw, so the abscissa is the bare mass m0 = 1/(2 kappa) "
                       "- 4, with lighter quarks to the right. Set kappa_c to have 1/m_q.");
    else
        state_critical_kappa(figure, points);
}
