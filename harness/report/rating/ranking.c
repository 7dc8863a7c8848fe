/* The section on ratings: each in words and figures, and several in their order. */
#include "harness/report/rating/rating.h"

#include "harness/report/sections/views.h"

#include <math.h>

static bool told_apart(const struct rating *a, const struct rating *b)
{
    const struct score *x = rating_score(a), *y = rating_score(b);
    return fabs(x->value - y->value) > hypot(x->uncertainty, y->uncertainty);
}

static const char *remark_on(struct pool *pool, struct ratings ratings, size_t i)
{
    const struct rating *rating = &ratings.item[i];
    if (rating->breaches.count)
        return pool_format(pool, "no valid rating: %s", lines_join(pool, rating->breaches, "; "));
    if (!rating_is_valid(rating))
        return "simulated, not a valid rating";
    return i > 0 && !told_apart(rating, rating - 1) ? "within errors of the one above" : "";
}

static const char *figure_over(struct pool *pool, const struct score *score, double cores)
{
    return format_plus_minus(pool, score->value / cores, score->uncertainty / cores);
}

static bool nodes_differ(struct ratings ratings)
{
    for (size_t i = 1; i < ratings.count; i++)
        if (ratings.item[i].nodes != ratings.item[0].nodes)
            return true;
    return false;
}

static const char *name_of(struct pool *pool, const struct rating *rating, bool with_nodes)
{
    const char *name = pool_join(pool, rating->name, ", ",
                                 with_nodes ? point_describe(pool, rating->any, KEY(NODES)) : "");
    return with_mode(pool, name, rating->mode);
}

static struct table *ranking_table(struct pool *pool, struct ratings ratings)
{
    struct table *table = table_create(pool, "Ranking by rating: million sites solved per second");
    table_headings(table, "rank|machine|nodes|processes per node|per node|per core|of the best|"
                          "BiCGstab per node|remark");
    for (size_t i = 0; i < ratings.count; i++) {
        const struct rating *rating = &ratings.item[i];
        const struct score *score = rating_score(rating);
        const double best = rating_is_valid(ratings.item) ? rating_score(ratings.item)->value : NAN;
        const char *const figures[] = {figure_over(pool, score, 1),
                                       figure_over(pool, score, rating_cores_per_node(rating)),
                                       format_percent(pool, score->value / best),
                                       figure_over(pool, &rating->score[KERNEL_BICGSTAB], 1)};
        table_row(table);
        table_text(table, rating_is_valid(rating) ? pool_format(pool, "%zu", i + 1) : "-");
        table_text(table, rating->name);
        table_cell(table, "%d", rating->nodes);
        table_cell(table, "%g", rating_cores_per_node(rating));
        for (size_t j = 0; j < COUNT_OF(figures); j++)
            table_text(table, figures[j])->mode = *figures[j] == '-' ? MODE_MEASURED : rating->mode;
        table_text(table, remark_on(pool, ratings, i))->verdict =
            rating->breaches.count ? VERDICT_BAD : VERDICT_NONE;
    }
    table_note(table, "The intervals are of 95%%. Only valid ratings have a rank.");
    if (nodes_differ(ratings))
        table_note(table, "A rating on several nodes includes the network: compare machines on "
                          "equal numbers of nodes.");
    return table;
}

static struct curve bars(struct pool *pool, struct ratings ratings, enum mode mode, bool per_core)
{
    struct curve curve = {.label = with_mode(pool, per_core ? "per core" : "per node", mode),
                          .kind = CURVE_BARS,
                          .mode = mode,
                          .pen = pen_shaded(pen_of_kernel(KERNEL_GCR), per_core)};
    const bool with_nodes = nodes_differ(ratings);
    for (size_t i = 0; i < ratings.count; i++) {
        const struct rating *rating = &ratings.item[i];
        const double cores = per_core ? rating_cores_per_node(rating) : 1;
        const char *name = name_of(pool, rating, with_nodes);
        if (rating->mode == mode)
            curve_add(pool, &curve,
                      (struct mark){(double)i, rating_score(rating)->value / cores,
                                    rating_score(rating)->uncertainty / cores, .tic = name,
                                    .remark = name});
    }
    return curve;
}

static struct figure *ranking_figure(struct pool *pool, struct ratings ratings)
{
    struct figure *figure = figure_create(pool, "ranking", "Machines by their rating");
    figure->subtitle = "SAP+GCR on the fixed workload, with 95% intervals";
    for (int per_core = 0; per_core <= 1; per_core++) {
        figure_add(figure, bars(pool, ratings, MODE_MEASURED, per_core));
        figure_add(figure, bars(pool, ratings, MODE_SIMULATED, per_core));
    }
    figure_caption(figure, "Longer is faster. An open bar is a simulated forecast, and a run that "
                           "broke the rules has none.");
    return figure;
}

static void state_ranking(struct document *document, struct ratings ratings)
{
    struct pool *pool = &document->pool;
    const bool with_nodes = nodes_differ(ratings);
    const struct rating *best = ratings.item, *next = best + 1;
    const char *lead = "";
    if (rating_is_valid(next))
        lead = told_apart(best, next)
                   ? pool_format(
                         pool, "%s leads, with %s times the next rating. ",
                         name_of(pool, best, with_nodes),
                         format_factor(pool, rating_score(best)->value / rating_score(next)->value))
                   : "the first two are level within their errors. ";
    struct lines *ranks = document_finding(
        document, TOPIC_ANSWER, "Ranking by rating",
        pool_format(pool, "%s%s million sites solved per second:", lead, *lead ? "In" : "in"));
    for (size_t i = 0; i < ratings.count; i++) {
        const struct rating *rating = &ratings.item[i];
        const struct score *score = rating_score(rating);
        const char *figures =
            rating->breaches.count
                ? ""
                : pool_format(pool, "%s per node, %s per core", figure_over(pool, score, 1),
                              figure_over(pool, score, rating_cores_per_node(rating)));
        lines_add(pool, ranks, "%s%s: %s.",
                  rating_is_valid(rating) ? pool_format(pool, "No. %zu, ", i + 1) : "",
                  name_of(pool, rating, with_nodes),
                  pool_join(pool, figures, "; ", remark_on(pool, ratings, i)));
    }
}

void section_rating(const struct survey *survey)
{
    struct document *document = survey->document;
    const struct ratings ratings = ratings_of(survey);
    const struct ratings ranked = ratings.count > 1 ? ratings : (struct ratings){0};
    if (ratings.count == 1)
        rating_findings(document, ratings.item);
    if (ranked.count)
        state_ranking(document, ranked);
    document_figure(document, ranking_figure(survey->pool, ranked));
    document_table(document, ranking_table(survey->pool, ranked), "ranking.txt");
    rating_tables(document, ratings);
    rating_csv(document, ratings);
}
