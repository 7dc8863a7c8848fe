/* The sweep over block sizes, and the search for the fastest parameters. */
#include "harness/report/sections/contest.h"

#include <math.h>
#include <stdlib.h>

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

static const struct column columns[] = {{"us per site", "us_per_site", MEAN, TIMED},
                                        {"mean iterations", "iterations", MEAN_AND_ERROR},
                                        {"time to solution [s]", .cell = solve_time_cell},
                                        {"failed", .cell = failures_cell},
                                        {0}};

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

static void sort_fastest_first(struct points points)
{
    if (points.count > 1)
        qsort(points.item, points.count, sizeof(struct point *), fastest_first);
}

/* The most settings, then the most processes. */
static double merit(struct pool *pool, struct points settings)
{
    (void)pool;
    return settings.count < 2 ? NAN : 1e9 * (double)settings.count + point_ranks(settings.item[0]);
}

static const char *find_fastest(const struct survey *machine)
{
    struct pool *pool = machine->pool;
    const struct points settings =
        best_group(pool, machine->timings, KEYS_PROBLEM | KEY(KERNEL), merit);
    if (settings.count == 0)
        return "";
    sort_fastest_first(settings);
    const struct point *best = settings.item[0], *next = settings.item[1];
    const key_set keys = label_keys(pool, settings, 0);
    const struct estimate lead = point_ratio(pool, next, best, "seconds");
    return pool_format(
        pool,
        "of %zu settings, %s is fastest with %s: %s s per solve (%s). The next, %s, takes %s times "
        "as long%s, and the last %s times.",
        settings.count, kernel_title(best->kernel), point_describe(pool, best, keys),
        format_value(pool, best->seconds.value),
        point_describe(pool, best, KEY(LATTICE) | KEY(RANKS) | KEY(KAPPA)),
        point_describe(pool, next, keys), format_factor(pool, lead.value),
        is_within_errors(lead) ? " (within the errors)"
        : isnan(lead.error)    ? " (in a single sample)"
                               : "",
        format_factor(pool,
                      point_ratio(pool, settings.item[settings.count - 1], best, "seconds").value));
}

static struct figure *tuning_figure(struct pool *pool, struct points trials)
{
    const struct points settings = best_group(pool, trials, KEYS_PROBLEM | KEY(KERNEL), merit);
    const key_set keys = label_keys(pool, settings, 0);
    struct curve bars = {"time to solution"};
    sort_fastest_first(settings);
    for (size_t i = 0; i < settings.count && !settings.item[i]->failed_count; i++) {
        const struct point *point = settings.item[i];
        bars.mode = point->mode;
        bars.pen = pen_of_kernel(point->kernel);
        curve_add(
            pool, &bars,
            (struct mark){0, point->seconds.value, point->seconds.error,
                          .tic = with_mode(pool, point_describe(pool, point, keys), point->mode)});
    }
    struct figure *figure =
        bars_figure(pool, "tune", "The fastest settings", "time to solution [s]", bars);
    figure->subtitle = describe_shared(pool, settings, keys);
    return figure;
}

void section_blocks(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    struct document *document = survey->document;
    const struct points sweep = swept(
        pool, points_where(pool, survey->timings, .not_series = "tune"), ALONG_BLOCKS, KEY_BLOCK);
    const struct points solves = points_where(pool, sweep, is_solve);
    document_figure(document,
                    block_figure(pool, "blocks", "Time to solution against the block", solves));
    document_figure(document, block_figure(pool, "blocks_msap", "Time of Msap against the block",
                                           points_where(pool, sweep, is_msap)));
    document_table(
        document,
        list_points(pool, sweep,
                    (struct listing){"The block-size sweep", KEY(KERNEL) | KEY(BLOCK), columns}),
        "blocks.txt");
    survey_find(survey, solves,
                solves.count && is_of_study(solves.item[0], "blocks") ? TOPIC_ANSWER : TOPIC_OTHER,
                "Blocks", find_fastest, NULL);
}

void section_tuning(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    const struct points trials = points_where(pool, survey->timings, is_solve, .series = "tune");
    sort_fastest_first(trials);
    document_figure(survey->document, tuning_figure(pool, trials));
    const struct listing listing = {"The parameters tried, the fastest first",
                                    KEY(KERNEL) | KEY(BLOCK), columns,
                                    "Settings with failed solves come last."};
    document_table(survey->document, list_points(pool, trials, listing), "blocks.txt");
    survey_find(survey, trials, TOPIC_ANSWER, "Tuning", find_fastest, NULL);
}
