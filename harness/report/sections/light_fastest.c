/* Which solver is the fastest at each mass, and by how much. */
#include "harness/report/sections/contest.h"

static const char *winner(struct pool *pool, const struct contest *contest)
{
    const char *label = kernel_title(contest->first->kernel);
    if (!has_own_cores(contest->first))
        return "not judged";
    if (contest->second->failed_count > contest->first->failed_count && !(contest->lead.value > 1))
        return pool_format(pool, "%s, as a faster one failed", label);
    return is_within_errors(contest->lead)
               ? pool_format(pool, "%s or %s", label, kernel_title(contest->second->kernel))
               : label;
}

static void add_time(struct table *table, const struct point *point)
{
    struct pool *pool = table->pool;
    if (!point)
        table_text(table, "-");
    else
        table_add(table,
                  timed(point, pool_join(pool, format_estimate(pool, point->seconds), ", ",
                                         point->failed_count
                                             ? pool_format(pool, "%zu failed", point->failed_count)
                                             : "")));
}

void section_fastest(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    const struct points solves = solves_beyond_paper(survey);
    const struct groups all = points_group(pool, solves, KEYS_CONTEST);
    const struct groups kernels = points_group(pool, solves, KEY(KERNEL));
    struct points problems = {0};
    for (size_t i = 0; i < all.count; i++)
        if (contest_of(pool, all.item[i]).second)
            points_add(pool, &problems, point_stripped(pool, all.item[i].item[0], ~KEYS_CONTEST));

    const struct point_table rows =
        point_table_create(pool, "The fastest solver at each mass: seconds per solve", problems,
                           KEY(KAPPA), "fastest|ahead by");
    for (size_t k = 0; k < kernels.count; k++)
        table_text(rows.table, kernel_title(kernels.item[k].item[0]->kernel));
    for (size_t i = 0; i < all.count; i++) {
        const struct contest contest = contest_of(pool, all.item[i]);
        if (!contest.second)
            continue;
        point_table_row(rows, contest.first);
        table_text(rows.table, winner(pool, &contest));
        table_add(rows.table, timed(contest.first, format_estimate(pool, contest.lead)));
        for (size_t k = 0; k < kernels.count; k++)
            add_time(rows.table, contest.best[kernels.item[k].item[0]->kernel]);
    }
    table_note(rows.table, "Without set-up. \"Ahead by\" is the time of the next over that of the "
                           "fastest; if its 95%% interval holds 1, both are named. A solver "
                           "that failed on some field comes after those that did not.");
    document_table(survey->document, rows.table, "light.txt");
}
