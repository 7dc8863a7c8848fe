/* After how many right-hand sides a deflation subspace has paid for itself. */
#include "harness/report/sections/light.h"

#include <math.h>

static const struct point *fastest_without_subspace(struct points problem, bool gcr_only)
{
    const struct point *best = NULL;
    for (size_t i = 0; i < problem.count; i++) {
        const struct point *point = problem.item[i];
        if (!has_subspace(point) && (!gcr_only || point->kernel == KERNEL_GCR) &&
            solves_faster(point, best))
            best = point;
    }
    return best;
}

/* The subspace, and what must be made from it for each mass. */
static double setup_seconds(struct pool *pool, const struct point *deflated)
{
    return point_mean(pool, deflated, "subspace_seconds").value +
           fmax(point_mean(pool, deflated, "mass_seconds").value, 0);
}

/* The least n with set-up + n t(deflated) <= n t(rival). */
static void add_sources(struct table *table, const struct point *deflated,
                        const struct point *rival)
{
    struct pool *pool = table->pool;
    const double setup = setup_seconds(pool, deflated);
    const double ratio = rival ? point_ratio(pool, rival, deflated, "seconds").value : NAN;
    const double saving = (ratio - 1) * deflated->seconds.value;
    if (isnan(setup + saving) || !has_own_cores(deflated))
        table_cell(table, "-");
    else
        timing_cell(table, deflated,
                    saving > 0 ? pool_format(pool, "%.0f", fmax(ceil(setup / saving - 1e-9), 1))
                               : "never");
}

void add_payback(const struct survey *survey, struct points solves)
{
    struct pool *pool = survey->pool;
    const struct point_table rows = point_table_create(
        pool, "Right-hand sides after which the subspace has paid for itself",
        points_where(pool, solves, has_subspace), KEY(KAPPA),
        "set-up [s]|solve [s]|against SAP+GCR|against the fastest other|which is");
    const struct groups problems = points_group(pool, solves, KEYS_CONTEST);
    for (size_t i = 0; i < problems.count; i++) {
        const struct points deflated = points_where(pool, problems.item[i], has_subspace);
        const struct point *other = fastest_without_subspace(problems.item[i], false);
        for (size_t j = 0; j < deflated.count; j++) {
            const struct point *point = deflated.item[j];
            point_table_row(rows, point);
            timing_cell(rows.table, point, format_value(pool, setup_seconds(pool, point)));
            timing_cell(rows.table, point, format_value(pool, point->seconds.value));
            add_sources(rows.table, point, fastest_without_subspace(problems.item[i], true));
            add_sources(rows.table, point, other);
            table_cell(rows.table, "%s", other ? kernel_title(other->kernel) : "-");
        }
    }
    table_note(rows.table, "Each row charges the whole set-up to its own mass. One subspace serves "
                           "all masses, and a quark propagator takes 12 right-hand sides.");
    document_table(survey->document, rows.table, "light.txt");
}
