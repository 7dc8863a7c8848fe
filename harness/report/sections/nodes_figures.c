/* Figures with nodes, or the cores of one, on the abscissa, each with its ideal line. */
#include "harness/report/sections/nodes.h"

#include <math.h>

struct view {
    const struct scaling *scaling;
    struct estimate (*y)(struct place place, const struct scaling *scaling);
    int power; /* ideally y goes as the count to this power */
};

static struct mark view_mark(struct place place)
{
    const struct view *view = place.context;
    return mark_at(point_number(place.point, view->scaling->count), view->y(place, view->scaling),
                   place.point->noisy);
}

static struct curve ideal_line(struct place place)
{
    const struct view *view = place.context;
    struct curve line = {.label = "ideal", .kind = CURVE_GUIDE};
    place.point = scaling_baseline(view->scaling, place.curve);
    if (!place.point)
        return line;
    const struct mark start = view_mark(place);
    double end = 2 * start.x;
    for (size_t i = 0; i < place.curve.count; i++)
        end = fmax(end, point_number(place.curve.item[i], view->scaling->count));
    curve_add(place.pool, &line, (struct mark){start.x, start.y});
    curve_add(place.pool, &line, (struct mark){end, start.y * pow(end / start.x, view->power)});
    return line;
}

static void draw(struct figure *figure, struct points points, struct view view, bool with_ideal)
{
    struct pool *pool = figure->pool;
    const struct scaling *scaling = view.scaling;
    plot_points(figure, points,
                (struct plot){.along = scaling->along & ~((key_set)1 << scaling->fixed),
                              .mark = view_mark,
                              .context = &view,
                              .guide = with_ideal ? ideal_line : NULL});
    const struct groups counts = points_group(pool, points, (key_set)1 << scaling->count);
    const char *list = "";
    for (size_t i = 0; i < counts.count; i++)
        list = pool_format(pool, "%s %.0f", list,
                           point_number(counts.item[i].item[0], scaling->count));
    figure->variables = pool_format(pool, "counts = '%s'\n", list);
}

/* All kernels at all sizes would be too many curves to read. */
static struct points readable(struct figure *figure, const struct scaling *scaling)
{
    enum { MAX_CURVES = 10 };
    const struct points solvers = points_where(figure->pool, scaling->points, is_solver);
    if (scaling_curves(figure->pool, scaling).count <= MAX_CURVES || solvers.count == 0 ||
        solvers.count == scaling->points.count)
        return scaling->points;
    figure_caption(figure, "Only the solvers are drawn; the tables have all kernels.");
    return solvers;
}

static struct estimate time_per_site(struct place place, const struct scaling *scaling)
{
    (void)scaling;
    return place.point->us_per_site;
}

void add_weak_figure(const struct survey *survey, const struct scaling *weak)
{
    struct figure *figure = figure_create(survey->pool, "weak", "Weak scaling over whole nodes");
    figure->script = "weak_nodes";
    draw(figure, readable(figure, weak), (struct view){weak, time_per_site, 0}, true);
    figure_caption(figure, "Each process keeps its local lattice, so a level curve is ideal.");
    document_figure(survey->document, figure);
}

static struct estimate time_per_call(struct place place, const struct scaling *scaling)
{
    (void)scaling;
    return place.point->seconds;
}

void add_strong_figure(const struct survey *survey, const struct scaling *strong)
{
    struct figure *figure =
        figure_create(survey->pool, "strong", "Strong scaling over whole nodes");
    draw(figure, readable(figure, strong), (struct view){strong, time_per_call, -1}, true);
    figure_caption(figure, "Dashed lines show ideal scaling from the fewest nodes that were run.");
    document_figure(survey->document, figure);
}

static struct estimate scaled_efficiency(struct place place, const struct scaling *scaling,
                                         double factor)
{
    const struct estimate x = scaling_efficiency(place.pool, scaling, place.curve, place.point);
    return (struct estimate){factor * x.value, factor * x.error, x.freedom};
}

static struct estimate percent(struct place place, const struct scaling *scaling)
{
    return scaled_efficiency(place, scaling, 100);
}

void add_efficiency_figure(const struct survey *survey, const struct scaling *scaling,
                           const char *name)
{
    struct pool *pool = survey->pool;
    struct figure *figure = figure_create(
        pool, name,
        pool_format(pool, "%s: efficiency against the smallest whole-node run", scaling->title));
    figure->script = "nodes_efficiency";
    draw(figure, swept(pool, readable(figure, scaling), scaling->along, KEY_NODES),
         (struct view){scaling, percent}, false);
    figure_caption(figure, "The lines mark the ideal, 80%% and 50%%. Efficiency can exceed 100%% "
                           "where a smaller local lattice fits the caches.");
    document_figure(survey->document, figure);
}

/* In units of one core of the baseline. */
static struct estimate speed_up(struct place place, const struct scaling *scaling)
{
    return scaled_efficiency(place, scaling, point_ranks(place.point));
}

void add_cores_figure(const struct survey *survey, const struct scaling *cores)
{
    struct figure *figure = figure_create(
        survey->pool, cores->fixed == KEY_LOCAL ? "cores" : "cores_strong", cores->title);
    figure->script = "cores";
    draw(figure, readable(figure, cores), (struct view){cores, speed_up}, false);
    figure_caption(figure, "A curve levels off where the node's memory bandwidth saturates.");
    document_figure(survey->document, figure);
}
