/* The figures that a rating is made of, and those that stand beside it. */
#include "harness/report/rating/rating.h"

static void add_kernel(struct table *table, const struct rating *rating, enum kernel kernel)
{
    struct pool *pool = table->pool;
    const struct score *score = &rating->score[kernel];
    const struct point *large = score->point[LOCAL_LARGE];
    if (!large)
        return;
    table_row(table);
    table_text(table, kernel_row(kernel)->label);
    const char *const figures[] = {format_value(pool, score->speed[LOCAL_SMALL]),
                                   format_value(pool, score->speed[LOCAL_LARGE]),
                                   format_plus_minus(pool, score->value, score->uncertainty),
                                   kernel_is_solver(kernel)
                                       ? format_plain(pool, point_median(pool, large, "iterations"))
                                       : "-",
                                   format_value(pool, score->gflops),
                                   format_value(pool, score->roof.gflops),
                                   format_percent(pool, score->gflops / score->roof.gflops),
                                   format_value(pool, point_median(pool, large, "joules"))};
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        table_text(table, figures[i])->mode = *figures[i] == '-' ? MODE_MEASURED : rating->mode;
}

static struct table *rating_table(struct pool *pool, const struct rating *rating)
{
    const char *small = rating_local_lattice(LOCAL_SMALL),
               *large = rating_local_lattice(LOCAL_LARGE);
    struct table *table =
        table_create(pool, pool_join(pool, rating->name, ", ",
                                     point_describe(pool, rating->any, KEY(RANKS) | KEY(NODES))));
    table_headings(
        table, pool_format(pool, "kernel|%s|%s|geometric mean|iterations|Gflop/s|roof|share|joules",
                           small, large));
    for (int kernel = 0; kernel < TIMED_KERNELS; kernel++)
        add_kernel(table, rating, kernel);
    table_note(table,
               "The first three figures are million sites per second and node, by local lattice, "
               "with a 95%% interval. The others are for %s: Gflop/s per node, the lower of the "
               "probed peak and what the probed bandwidth allows, and the energy of one solve or "
               "application on all nodes. Data that stay in the caches can exceed the roof.",
               large);
    return table;
}

void rating_tables(struct document *document, struct ratings ratings)
{
    document_file(document, "rating.txt");
    for (size_t i = 0; i < ratings.count; i++)
        document_table(document, rating_table(&document->pool, &ratings.item[i]), "rating.txt");
}
