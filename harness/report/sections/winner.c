/* The finding on which solver wins, and by how much. */
#include "harness/report/sections/contest.h"
#include "harness/report/sections/paper.h"

#include <math.h>

struct contests {
    struct contest *item; /* from the heaviest quark to the lightest */
    size_t count;
    struct points points; /* the firsts and the seconds */
};

static struct contests contests_in(struct pool *pool, struct points sweep)
{
    struct contests contests = {0};
    const struct groups problems = points_group(pool, sweep, KEY(KAPPA));
    for (size_t i = 0; i < problems.count; i++) {
        const struct contest contest = contest_of(pool, problems.item[i]);
        if (isnan(contest.lead.value))
            continue;
        *POOL_APPEND(pool, &contests) = contest;
        points_add(pool, &contests.points, contest.first);
        points_add(pool, &contests.points, contest.second);
    }
    return contests;
}

/* The most solvers, then the most masses, the paper's parameters, the most processes, and lastly
 * the narrowest lead, so that the choice of a link or lattice flatters no winner. */
static double merit(struct pool *pool, struct points sweep)
{
    const struct contests contests = contests_in(pool, sweep);
    if (contests.count == 0)
        return NAN;
    return 1e11 * points_group(pool, sweep, KEY(KERNEL)).count + 1e8 * contests.count +
           1e7 * paper_has_parameters(contests.item->first) + point_ranks(sweep.item[0]) +
           1 / (1 + contests.item->lead.value);
}

static bool same_order(const struct contest *a, const struct contest *b)
{
    return a->first->kernel == b->first->kernel && a->second->kernel == b->second->kernel;
}

/* Of `count` contests that ended in the same order. */
static const char *lead_in_words(struct pool *pool, const struct contest *contest, size_t count)
{
    const char *first = kernel_title(contest->first->kernel);
    const char *second = kernel_title(contest->second->kernel);
    double least = INFINITY, most = 0;
    size_t close = 0, unknown = 0;
    for (size_t i = 0; i < count; i++) {
        least = fmin(least, contest[i].lead.value);
        most = fmax(most, contest[i].lead.value);
        close += is_within_errors(contest[i].lead);
        unknown += isnan(contest[i].lead.error) != 0;
    }
    if (least < 1) /* it came first only by the other's failures */
        return pool_format(pool,
                           "%s failed more often than %s, but was up to %s times as fast otherwise",
                           second, first, format_factor(pool, 1 / least));
    return pool_format(
        pool, "%s%s %s %s times as fast as %s%s", first,
        has_subspace(contest->first) ? ", without its set-up," : "",
        close + unknown == count ? "was" : "is",
        format_range(pool, format_factor(pool, least), format_factor(pool, most)), second,
        close == count ? ", but this sample is too small to be sure of a lead"
        : close        ? pool_format(pool, ", at %zu of %zu masses within the errors", close, count)
        : unknown      ? ", in a single sample"
                       : "");
}

static const char *sweep_in_words(struct pool *pool, struct points sweep, key_set keys)
{
    const struct contests contests = contests_in(pool, sweep);
    if (contests.count == 0)
        return "";
    const struct contest *heavy = contests.item, *light = heavy + contests.count - 1;
    bool alike = true;
    for (size_t i = 0; i < contests.count; i++)
        alike &= same_order(heavy, &contests.item[i]);
    const char *where = pool_join(pool, point_describe(pool, heavy->first, keys), ", ",
                                  alike ? describe_kappas(pool, contests.points) : "");
    const char *lead = alike
                           ? lead_in_words(pool, heavy, contests.count)
                           : pool_format(pool, "%s at %s; at %s, %s", lead_in_words(pool, light, 1),
                                         point_describe(pool, light->first, KEY(KAPPA)),
                                         point_describe(pool, heavy->first, KEY(KAPPA)),
                                         lead_in_words(pool, heavy, 1));
    return pool_format(pool, "%s (%s, %s).", lead, where, describe_sample(pool, contests.points));
}

static double most_processes(struct pool *pool, struct points sweep)
{
    return isnan(merit(pool, sweep)) ? NAN : point_ranks(sweep.item[0]);
}

static const char *find_winner(const struct survey *machine)
{
    struct pool *pool = machine->pool;
    const key_set problem = KEYS_CONTEST & ~KEY(KAPPA);
    const struct points sweep = best_group(pool, machine->timings, problem, merit);
    if (sweep.count == 0)
        return "";
    const struct point *any = sweep.item[0];
    const key_set keys = telling_keys(machine->timings, any);
    const struct points widest = best_group(
        pool, points_like(pool, machine->timings, any, KEY(LATTICE)), problem, most_processes);
    return pool_join(pool, sweep_in_words(pool, sweep, keys), " ",
                     point_ranks(widest.item[0]) > point_ranks(any)
                         ? sweep_in_words(pool, widest, keys & ~KEY(LATTICE))
                         : "");
}

void section_winner(const struct survey *survey)
{
    survey_find(survey,
                points_where(survey->pool, survey->timings, is_solve, .not_series = "rating"),
                TOPIC_SOLVERS, "Solvers", find_winner, NULL);
}
