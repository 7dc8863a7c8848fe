/* Scaling over whole nodes, and over the cores of one. A study marks these points by the field
 * `curve`. */
#include "harness/report/sections/scaling.h"

#include <math.h>

static struct mark time_mark(struct place place)
{
    const struct scaling *scaling = place.context;
    const struct point *point = place.point;
    return mark_at(point_number(point, scaling->count),
                   scaling->fixed == KEY_LOCAL ? point->us_per_site : point->seconds, point->noisy);
}

/* Level in weak scaling, and falling as 1/n in strong. */
static struct curve ideal_line(struct place place)
{
    const struct scaling *scaling = place.context;
    struct curve line = {.label = "ideal", .kind = CURVE_GUIDE};
    place.point = scaling_baseline(scaling, place.curve);
    if (!place.point)
        return line;
    const struct mark start = time_mark(place);
    double end = 2 * start.x;
    for (size_t i = 0; i < place.curve.count; i++)
        end = fmax(end, point_number(place.curve.item[i], scaling->count));
    curve_add(place.pool, &line, (struct mark){start.x, start.y});
    curve_add(place.pool, &line,
              (struct mark){end, scaling->fixed == KEY_LOCAL ? start.y : start.y * start.x / end});
    return line;
}

/* In units of one core of the baseline. */
static struct mark speed_up_mark(struct place place)
{
    const struct mark percent = efficiency_mark(place);
    return (struct mark){percent.x, percent.y * percent.x / 100, percent.error * percent.x / 100,
                         percent.noisy};
}

struct view {
    const char *name, *script, *title;
    struct mark (*mark)(struct place);
    const char *caption;
};

static void draw(const struct survey *survey, const struct scaling *scaling, struct view view)
{
    enum { MAX_CURVES = 10 };
    struct pool *pool = survey->pool;
    struct figure *figure = figure_create(pool, view.name, view.title);
    struct points points = scaling->points;
    const struct points solvers = points_where(pool, points, is_solver);
    if (points_group(pool, points, ~(scaling->along | KEY(MODE))).count > MAX_CURVES &&
        solvers.count > 0 && solvers.count < points.count) {
        figure_caption(figure, "Only the solvers are drawn; the tables have all kernels.");
        points = solvers;
    }
    if (view.mark == efficiency_mark)
        points = swept(pool, points, scaling->along, scaling->count);
    plot_points(figure, points,
                (struct plot){scaling->along, view.mark, scaling,
                              .guide = view.mark == time_mark ? ideal_line : NULL});
    const struct groups counts = points_group(pool, points, (key_set)1 << scaling->count);
    const char *list = "";
    for (size_t i = 0; i < counts.count; i++)
        list = pool_format(pool, "%s %.0f", list,
                           point_number(counts.item[i].item[0], scaling->count));
    figure->variables = pool_format(pool, "counts = '%s'\n", list);
    figure->script = view.script;
    figure_caption(figure, "%s", view.caption);
    document_figure(survey->document, figure);
}

static void add_over_nodes(const struct survey *survey, struct scaling scaling, struct view times)
{
    struct pool *pool = survey->pool;
    const struct points points = points_where(pool, survey->timings, counts_nodes,
                                              scaling.fixed == KEY_LOCAL ? is_weak : is_strong);
    scaling.points = points_where(pool, points, .not_series = "rating");
    /* A rating on a single number of nodes is no curve. */
    points_add_all(
        pool, &scaling.points,
        swept(pool, points_where(pool, points, .series = "rating"), ALONG_WEAK, KEY_NODES));
    add_scaling_findings(survey, &scaling, TOPIC_ANSWER);
    add_scaling_limits(survey, &scaling);
    draw(survey, &scaling, times);
    draw(survey, &scaling,
         (struct view){
             pool_format(pool, "%s_efficiency", times.name), "nodes_efficiency",
             pool_format(pool, "%s: efficiency against the smallest whole-node run", scaling.title),
             efficiency_mark,
             "The lines mark the ideal, 80% and 50%. Efficiency can exceed 100% where a smaller "
             "local lattice fits the caches."});
    add_scaling_points(survey, &scaling);
}

void section_weak_nodes(const struct survey *survey)
{
    add_over_nodes(
        survey, (struct scaling){"Weak scaling", KEY_NODES, KEY_LOCAL, ALONG_WEAK},
        (struct view){"weak", "weak_nodes", "Weak scaling over whole nodes", time_mark,
                      "Each process keeps its local lattice, so a level curve is ideal."});
}

void section_strong_nodes(const struct survey *survey)
{
    add_over_nodes(
        survey, (struct scaling){"Strong scaling", KEY_NODES, KEY_LATTICE, ALONG_STRONG},
        (struct view){"strong", "strong", "Strong scaling over whole nodes", time_mark,
                      "Dashed lines show ideal scaling from the fewest nodes that were run."});
}

static bool counts_cores(const struct point *point)
{
    return is_on_curve(point) && setting_allows(&point->setting, KEY_CURVE, "cores");
}

void section_cores(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    const struct scaling cores[] = {{"Weak scaling within a node", KEY_RANKS, KEY_LOCAL, ALONG_WEAK,
                                     points_where(pool, survey->timings, counts_cores, is_weak)},
                                    {"Strong scaling within a node", KEY_RANKS, KEY_LATTICE,
                                     ALONG_STRONG,
                                     points_where(pool, survey->timings, counts_cores, is_strong)}};
    for (size_t i = 0; i < COUNT_OF(cores); i++) {
        add_scaling_findings(survey, &cores[i], TOPIC_SCALING);
        add_scaling_limits(survey, &cores[i]);
        draw(survey, &cores[i],
             (struct view){i ? "cores_strong" : "cores", "cores", cores[i].title, speed_up_mark,
                           "A curve levels off where the node's memory bandwidth saturates."});
        add_scaling_points(survey, &cores[i]);
    }
}
