/* The evidence that an ensemble is thermalised and that its configurations are independent. */
#include "harness/report/sections/views.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_TRACE_MARKS = 1000, LEAST_LAGS = 10 };

struct ensemble {
    const struct point *any;
    struct numbers saved;   /* the plaquette of each configuration */
    struct numbers updates; /* the plaquette after each update */
    size_t discarded;       /* the updates up to the first configuration */
    bool has_gaps;          /* the records of some configurations are missing */
};

static bool is_generated(const struct point *point)
{
    return point->kernel == KERNEL_GAUGE && point->run_count > 0 &&
           record_text(point->first, "index");
}

static int by_seed_and_index(const void *left, const void *right)
{
    const struct record *a = ((const struct run *)left)->record,
                        *b = ((const struct run *)right)->record;
    const double seed = fmax(record_number(a, "seed"), 0) - fmax(record_number(b, "seed"), 0);
    const double difference =
        seed != 0 ? seed : record_number(a, "index") - record_number(b, "index");
    return (difference > 0) - (difference < 0);
}

struct ensembles {
    struct ensemble *item;
    size_t count;
};

/* A chain does not depend on the grid or the build that made it, and several studies may each
 * have its records: each configuration counts once. */
static void add_chains(struct pool *pool, struct ensembles *ensembles, struct points points)
{
    struct {
        struct run *item;
        size_t count;
    } runs = {0};
    for (size_t i = 0; i < points.count; i++)
        for (size_t j = 0; j < points.item[i]->run_count; j++)
            *POOL_APPEND(pool, &runs) = points.item[i]->run[j];
    if (runs.count > 1)
        qsort(runs.item, runs.count, sizeof *runs.item, by_seed_and_index);

    struct ensemble *ensemble = NULL;
    double seed = 0, index = 0;
    for (size_t i = 0; i < runs.count; i++) {
        const struct record *record = runs.item[i].record;
        if (!ensemble || fmax(record_number(record, "seed"), 0) != seed) {
            ensemble = POOL_APPEND(pool, ensembles);
            ensemble->any = points.item[0];
            seed = fmax(record_number(record, "seed"), 0);
        } else if (record_number(record, "index") == index) {
            continue;
        } else if (record_number(record, "index") != index + 1) {
            ensemble->has_gaps = true;
        }
        index = record_number(record, "index");
        record_add_numbers(pool, record, "plaquette", &ensemble->saved);
        record_add_numbers(pool, record, "plaquette_history", &ensemble->updates);
        if (ensemble->saved.count <= 1)
            ensemble->discarded = ensemble->updates.count;
    }
}

static struct numbers in_equilibrium(const struct ensemble *ensemble)
{
    const size_t count = ensemble->updates.count - ensemble->discarded;
    return count ? (struct numbers){ensemble->updates.item + ensemble->discarded, count}
                 : (struct numbers){0};
}

static const char *plaquette_text(struct pool *pool, struct estimate mean)
{
    return isfinite(mean.value) && !(mean.error > 0) ? pool_format(pool, "%.5f", mean.value)
                                                     : format_estimate(pool, mean);
}

static void add_row(struct point_table rows, const struct ensemble *ensemble)
{
    struct table *table = rows.table;
    struct pool *pool = table->pool;
    const struct numbers chain = in_equilibrium(ensemble);
    const struct chain updates = chain_analyse(chain.item, chain.count);
    const struct chain saved = chain_analyse(ensemble->saved.item, ensemble->saved.count);
    point_table_row(rows, ensemble->any);
    table_cell(table, "%zu%s", ensemble->saved.count, ensemble->has_gaps ? ", with gaps" : "");
    table_cell(table, "%zu", ensemble->discarded);
    table_text(table, chain.count
                          ? pool_format(pool, "%.4g", chain.count / (ensemble->saved.count - 1.0))
                          : "-");
    table_text(table, plaquette_text(pool, saved.mean));
    table_text(table, plaquette_text(pool, updates.mean));
    table_text(table, format_estimate(pool, updates.tau));
}

static struct curve history_curve(struct pool *pool, const struct ensemble *ensemble)
{
    struct curve curve = {.kind = CURVE_TRACE};
    const size_t step = ensemble->updates.count / MAX_TRACE_MARKS + 1;
    for (size_t i = 0; i < ensemble->updates.count; i += step)
        curve_add(pool, &curve, (struct mark){.x = (double)i + 1, .y = ensemble->updates.item[i]});
    return curve;
}

static struct curve autocorrelation_curve(struct pool *pool, const struct ensemble *ensemble)
{
    const struct numbers chain = in_equilibrium(ensemble);
    const size_t window = chain_analyse(chain.item, chain.count).window;
    const size_t lags = window && window < LEAST_LAGS ? LEAST_LAGS : window;
    struct curve curve = {.kind = CURVE_JOINED};
    for (size_t lag = 0; window && lag <= lags && lag <= chain.count / 2; lag++)
        curve_add(
            pool, &curve,
            (struct mark){.x = (double)lag, .y = autocorrelation(chain.item, chain.count, lag)});
    return curve;
}

void section_ensembles(const struct survey *survey)
{
    const key_set identity = KEY(LATTICE) | KEY(BETA) | KEY(ENSEMBLE);
    struct pool *pool = survey->pool;
    const struct groups groups =
        points_group(pool, points_where(pool, survey->all, is_generated), identity);
    struct ensembles ensembles = {0};
    for (size_t i = 0; i < groups.count; i++)
        add_chains(pool, &ensembles, groups.item[i]);

    const struct point_table rows = {table_create(pool, "The ensembles"), KEY(LATTICE) | KEY(BETA)};
    table_headings(rows.table,
                   "lattice|beta|configurations|updates before the first|updates between|"
                   "plaquette of the configurations|of all later updates|tau_int [updates]");
    table_note(rows.table,
               "Errors include the integrated autocorrelation time tau_int, which is 1/2 for "
               "independent samples. The topological charge moves more slowly than the plaquette.");
    struct figure *history = figure_create(pool, "plaquette", "Plaquette history");
    struct figure *correlation =
        figure_create(pool, "autocorrelation", "Autocorrelation of the plaquette");
    for (size_t i = 0; i < ensembles.count; i++) {
        struct curve curves[] = {history_curve(pool, &ensembles.item[i]),
                                 autocorrelation_curve(pool, &ensembles.item[i])};
        for (size_t j = 0; j < COUNT_OF(curves); j++) {
            curves[j].label = point_describe(pool, ensembles.item[i].any, rows.keys);
            curves[j].pen = pen_numbered(i);
        }
        curves[0].label = pool_format(pool, "%s, first configuration after %s", curves[0].label,
                                      format_count(pool, ensembles.item[i].discarded, "update"));
        add_row(rows, &ensembles.item[i]);
        figure_add(history, curves[0]);
        figure_add(correlation, curves[1]);
    }
    figure_caption(history,
                   "From the start of the chain, whose first updates may lie outside the frame. "
                   "A long chain is thinned to %d points.",
                   MAX_TRACE_MARKS);
    figure_caption(correlation, "From the updates after the first configuration.");

    document_table(survey->document, rows.table, "ensembles.txt");
    document_figure(survey->document, history);
    document_figure(survey->document, correlation);
}
