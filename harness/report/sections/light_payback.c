/* After how many right-hand sides a deflation subspace has paid for itself. */
#include "harness/report/sections/contest.h"

#include <math.h>

static const struct point *fastest_without_subspace(const struct contest *contest)
{
    const struct point *best = NULL;
    for (int k = 0; k < TIMED_KERNELS; k++)
        if (contest->best[k] && !has_subspace(contest->best[k]) &&
            solves_faster(contest->best[k], best))
            best = contest->best[k];
    return best;
}

/* The subspace, and what must be made from it for each mass. */
static double setup_seconds(struct pool *pool, const struct point *deflated)
{
    return point_mean(pool, deflated, "subspace_seconds").value +
           fmax(point_mean(pool, deflated, "mass_seconds").value, 0);
}

/* The least n with set-up + n t(deflated) <= n t(rival), which may be infinite or unknown. */
static double sources_to_pay(struct pool *pool, const struct point *deflated,
                             const struct point *rival)
{
    const double setup = setup_seconds(pool, deflated);
    const double ratio = rival ? point_ratio(pool, rival, deflated, "seconds").value : NAN;
    const double saving = (ratio - 1) * deflated->seconds.value;
    if (isnan(setup + saving) || !has_own_cores(deflated))
        return NAN;
    return saving > 0 ? fmax(ceil(setup / saving - 1e-9), 1) : INFINITY;
}

static void add_sources(struct table *table, const struct point *deflated,
                        const struct point *rival)
{
    const double sources = sources_to_pay(table->pool, deflated, rival);
    table_add(table, timed(deflated, isnan(sources)   ? "-"
                                     : isinf(sources) ? "never"
                                                      : pool_format(table->pool, "%.0f", sources)));
}

/* On the largest lattice, the lightest quark. */
static double lightness(struct pool *pool, struct points problem)
{
    const struct contest contest = contest_of(pool, problem);
    const struct point *deflated = contest.best[KERNEL_DFL];
    return !deflated || isnan(sources_to_pay(pool, deflated, fastest_without_subspace(&contest)))
               ? NAN
               : point_number(deflated, KEY_LATTICE) + point_number(deflated, KEY_KAPPA);
}

static const char *find_payback(const struct survey *machine)
{
    struct pool *pool = machine->pool;
    const struct contest contest =
        contest_of(pool, best_group(pool, machine->timings, KEYS_CONTEST, lightness));
    const struct point *deflated = contest.best[KERNEL_DFL],
                       *rival = fastest_without_subspace(&contest);
    if (!deflated)
        return "";
    const double sources = sources_to_pay(pool, deflated, rival);
    return pool_format(pool, "against %s, its set-up of %s s %s (%s).", kernel_title(rival->kernel),
                       format_value(pool, setup_seconds(pool, deflated)),
                       isinf(sources) ? "never pays"
                                      : pool_format(pool, "pays from %.0f right-hand side%s on",
                                                    sources, sources > 1 ? "s" : ""),
                       point_describe(pool, deflated, KEY(LATTICE) | KEY(RANKS) | KEY(KAPPA)));
}

void section_payback(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    const struct points solves = solves_beyond_paper(survey);
    survey_find(survey, solves, TOPIC_SCALING, "Deflation", find_payback, NULL);
    const struct point_table rows = point_table_create(
        pool, "Right-hand sides after which the subspace has paid for itself",
        points_where(pool, solves, has_subspace), KEY(KAPPA),
        "set-up [s]|solve [s]|against SAP+GCR|against the fastest other|which is");
    const struct groups problems = points_group(pool, solves, KEYS_CONTEST);
    for (size_t i = 0; i < problems.count; i++) {
        const struct points deflated = points_where(pool, problems.item[i], has_subspace);
        const struct contest contest = contest_of(pool, problems.item[i]);
        const struct point *other = fastest_without_subspace(&contest);
        for (size_t j = 0; j < deflated.count; j++) {
            const struct point *point = deflated.item[j];
            point_table_row(rows, point);
            table_add(rows.table, timed(point, format_value(pool, setup_seconds(pool, point))));
            table_add(rows.table, timed(point, format_value(pool, point->seconds.value)));
            add_sources(rows.table, point, contest.best[KERNEL_GCR]);
            add_sources(rows.table, point, other);
            table_text(rows.table, other ? kernel_title(other->kernel) : "-");
        }
    }
    table_note(rows.table, "Each row charges the whole set-up to its own mass. One subspace serves "
                           "all masses, and a quark propagator takes 12 right-hand sides.");
    document_table(survey->document, rows.table, "light.txt");
}
