/* The sweep over block sizes, and the search for the fastest parameters. */
#include "harness/report/sections/views.h"

#include <stdlib.h>

static bool is_msap(const struct point *point)
{
    return point->kernel == KERNEL_MSAP;
}

static bool has_block(const struct point *point)
{
    return point_text(point, KEY_BLOCK) && !point_in_series(point, "tune");
}

static bool is_tuning(const struct point *point)
{
    return is_solve(point) && point_in_series(point, "tune");
}

/* The context is all points, grouped by block: a block's place among them is its abscissa. */
static struct mark block_mark(struct place place)
{
    const struct groups *blocks = place.context;
    const struct point *point = place.point;
    size_t x = 0;
    while (setting_compare(&blocks->item[x].item[0]->setting, &point->setting, KEY(BLOCK)))
        x++;
    struct mark mark =
        mark_at((double)x, is_msap(point) ? point->us_per_site : point->seconds, point->noisy);
    mark.tic = point_text(point, KEY_BLOCK);
    return mark;
}

static struct figure *block_figure(struct pool *pool, const char *name, const char *title,
                                   struct points points)
{
    const struct groups blocks = points_group(pool, points, KEY(BLOCK));
    struct figure *figure = figure_create(pool, name, title);
    plot_points(figure, points,
                (struct plot){.along = ALONG_BLOCKS, .mark = block_mark, .context = &blocks});
    figure_caption(figure, "Blocks are ordered by their volume.");
    return figure;
}

static struct table *sweep_table(struct pool *pool, const char *title, struct points points)
{
    const struct point_table rows =
        point_table_create(pool, title, points, KEY(KERNEL) | KEY(BLOCK),
                           "us per site|mean iterations|time to solution [s]|failed");
    for (size_t i = 0; i < points.count; i++) {
        const struct point *point = points.item[i];
        point_table_row(rows, point);
        timing_cell(rows.table, point, format_value(pool, point->us_per_site.value));
        table_cell(rows.table, "%s", format_estimate(pool, point_mean(pool, point, "iterations")));
        if (is_solve(point))
            timing_cell(rows.table, point, format_estimate(pool, point->seconds));
        else
            table_cell(rows.table, "-");
        table_cell(rows.table, "%zu", point->failed_count);
    }
    return rows.table;
}

/* A setting that failed on the hardest solve must not win by leaving it out. */
static int fastest_first(const void *left, const void *right)
{
    const struct point *a = *(const struct point *const *)left,
                       *b = *(const struct point *const *)right;
    const int problem = setting_compare(&a->setting, &b->setting, KEYS_PROBLEM);
    if (problem)
        return problem;
    if (a->failed_count != b->failed_count)
        return a->failed_count < b->failed_count ? -1 : 1;
    const int time = (a->seconds.value > b->seconds.value) - (a->seconds.value < b->seconds.value);
    return time ? time : setting_compare(&a->setting, &b->setting, KEYS_ALL);
}

void section_blocks(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    struct document *document = survey->document;
    const struct points sweep =
        swept(pool, points_where(pool, survey->timings, has_block), ALONG_BLOCKS, KEY_BLOCK);
    document_heading(document, "Block sizes");
    document_figure(document, block_figure(pool, "blocks", "Time to solution against the block",
                                           points_where(pool, sweep, is_solve)));
    document_figure(document, block_figure(pool, "blocks_msap", "Time of Msap against the block",
                                           points_where(pool, sweep, is_msap)));
    document_table(document, sweep_table(pool, "The block-size sweep", sweep), "blocks.txt");

    const struct points trials = points_where(pool, survey->timings, is_tuning);
    if (trials.count > 1)
        qsort(trials.item, trials.count, sizeof(struct point *), fastest_first);
    document_heading(document, "Tuning");
    struct table *ranking = sweep_table(pool, "The parameters tried, the fastest first", trials);
    table_note(ranking, "Settings with failed solves come last.");
    document_table(document, ranking, "blocks.txt");
}
