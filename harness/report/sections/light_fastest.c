/* Which solver is the fastest at each mass, and by how much. */
#include "harness/report/sections/light.h"

struct contest {
    const struct point *best[TIMED_KERNELS]; /* of each solver's settings */
    const struct point *first, *second;
};

static struct contest contest_of(struct points problem)
{
    struct contest contest = {0};
    for (size_t i = 0; i < problem.count; i++)
        if (solves_faster(problem.item[i], contest.best[problem.item[i]->kernel]))
            contest.best[problem.item[i]->kernel] = problem.item[i];
    for (int k = 0; k < TIMED_KERNELS; k++) {
        const struct point *point = contest.best[k];
        if (point && solves_faster(point, contest.first)) {
            contest.second = contest.first;
            contest.first = point;
        } else if (point && solves_faster(point, contest.second)) {
            contest.second = point;
        }
    }
    return contest;
}

static const char *winner(struct pool *pool, const struct contest *contest, struct estimate lead)
{
    const char *label = kernel_title(contest->first->kernel);
    if (!has_own_cores(contest->first))
        return "not judged";
    if (contest->second->failed_count > contest->first->failed_count && !(lead.value > 1))
        return pool_format(pool, "%s, as a faster one failed", label);
    return lead.value - 2 * lead.error < 1
               ? pool_format(pool, "%s or %s", label, kernel_title(contest->second->kernel))
               : label;
}

static void add_time(struct table *table, const struct point *point)
{
    struct pool *pool = table->pool;
    if (!point)
        table_cell(table, "-");
    else
        timing_cell(table, point,
                    pool_join(pool, format_estimate(pool, point->seconds), ", ",
                              point->failed_count
                                  ? pool_format(pool, "%zu failed", point->failed_count)
                                  : ""));
}

static bool is_contested(struct points problem)
{
    return contest_of(problem).second;
}

void add_fastest_solvers(const struct survey *survey, struct points solves)
{
    struct pool *pool = survey->pool;
    const struct groups all = points_group(pool, solves, KEYS_CONTEST);
    const struct groups kernels = points_group(pool, solves, KEY(KERNEL));
    struct points problems = {0};
    for (size_t i = 0; i < all.count; i++)
        if (is_contested(all.item[i]))
            points_add(pool, &problems, point_stripped(pool, all.item[i].item[0], ~KEYS_CONTEST));

    const struct point_table rows =
        point_table_create(pool, "The fastest solver at each mass: seconds per solve", problems,
                           KEY(KAPPA), "fastest|ahead by");
    for (size_t k = 0; k < kernels.count; k++)
        table_cell(rows.table, "%s", kernel_title(kernels.item[k].item[0]->kernel));
    for (size_t i = 0; i < all.count; i++) {
        const struct contest contest = contest_of(all.item[i]);
        if (!contest.second)
            continue;
        const struct estimate lead = point_ratio(pool, contest.second, contest.first, "seconds");
        point_table_row(rows, contest.first);
        table_cell(rows.table, "%s", winner(pool, &contest, lead));
        timing_cell(rows.table, contest.first, format_estimate(pool, lead));
        for (size_t k = 0; k < kernels.count; k++)
            add_time(rows.table, contest.best[kernels.item[k].item[0]->kernel]);
    }
    table_note(rows.table, "Without set-up. \"Ahead by\" is the time of the next over that of the "
                           "fastest; within two standard errors of 1, both are named. A solver "
                           "that failed on some field comes after those that did not.");
    document_table(survey->document, rows.table, "light.txt");
}
