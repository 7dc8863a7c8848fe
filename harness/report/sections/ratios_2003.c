/* The ratios of times in sections 5.2 to 5.5. They belong to the paper's machine as much as to the
 * algorithm, so they stand beside this machine's without a verdict. */
#include "harness/report/sections/contest.h"
#include "harness/report/sections/paper.h"

static const struct duel {
    const char *text, *published;
    enum kernel kernel, rival; /* the ratio is the rival's time over the kernel's */
    const char *lattice;       /* NULL: either of the paper's */
    int ranks;                 /* 0: the fewest and the most that were run */
    bool or_others;            /* if that number was not run, as for 0 */
} duels[] = {
    {"SAP+GCR faster by, 1 process", "1.6-1.9", KERNEL_GCR, KERNEL_BICGSTAB, PAPER_LATTICE, 1},
    {"SAP+GCR faster by, 64 processes", "3.3-4.1", KERNEL_GCR, KERNEL_BICGSTAB, PAPER_LATTICE, 64},
    {"SAP+GCR faster by, 48x24^3", "2.5-2.9 on 16 processes", KERNEL_GCR, KERNEL_BICGSTAB,
     PAPER_LARGE_LATTICE, 16, true},
    {"Single precision speeds BiCGstab by", "no gain", KERNEL_BICGSTAB_MIXED, KERNEL_BICGSTAB},
    {"SAP+GCR faster than mixed BiCGstab by", "not run", KERNEL_GCR, KERNEL_BICGSTAB_MIXED},
};

struct rows {
    struct table *table;
    key_set names; /* tell the machines apart */
};

static void add_row(struct rows rows, const char *text, const char *published, struct span span,
                    const char *here, const char *basis)
{
    const struct point *point = span.points.item[0];
    struct pool *pool = rows.table->pool;
    table_row(rows.table);
    table_text(rows.table, text);
    table_text(rows.table, published);
    table_add(rows.table, timed(point, here))->noisy = span.noisy;
    table_cell(rows.table, "%s, %s",
               point_describe(pool, point, rows.names | KEY(LATTICE) | KEY(RANKS)), basis);
}

/* Of the sweeps over kappa on one number of processes, that with the most solves. */
static struct span fullest_span(struct pool *pool, const struct duel *duel, struct points points)
{
    const struct groups sweeps = points_group(pool, points, KEYS_PROBLEM & ~KEY(KAPPA));
    struct span best = {0};
    for (size_t i = 0; i < sweeps.count; i++) {
        const struct span span = span_of(pool, sweeps.item[i], duel->kernel, duel->rival);
        if (span.solves > best.solves)
            best = span;
    }
    return best;
}

/* The points are of one machine and lattice. */
static void add_duel(struct rows rows, const struct duel *duel, struct points points)
{
    struct pool *pool = rows.table->pool;
    const struct groups counts = points_group(pool, points, KEY(RANKS));
    struct span ends[2] = {0};
    for (size_t i = 0; i < counts.count; i++) {
        const struct span span = fullest_span(pool, duel, counts.item[i]);
        if (span.solves && point_ranks(counts.item[i].item[0]) == duel->ranks) {
            ends[0] = span, ends[1] = (struct span){0};
            break;
        }
        if (span.solves && (duel->ranks == 0 || duel->or_others))
            ends[ends[0].solves > 0] = span;
    }
    for (const struct span *span = ends; span < ends + 2 && span->solves; span++)
        add_row(rows, duel->text, duel->published, *span,
                format_range(pool, format_estimate(pool, span->least),
                             format_estimate(pool, span->most)),
                pool_join(pool, describe_kappas(pool, span->points), ", ",
                          describe_sample(pool, span->points)));
}

/* The paper's 12% is 1 - t(2)/t(64), two processes being a full node. Where no smaller full node
 * was run, two processes stand in for it, or else one. */
static bool add_overhead(struct rows rows, struct points curve)
{
    struct pool *pool = rows.table->pool;
    const struct point *baseline = NULL;
    for (size_t i = 0; i < curve.count; i++) {
        const struct point *point = curve.item[i];
        const int ranks = point_ranks(point);
        if (ranks == 64 && baseline) {
            add_row(
                rows, "Msap overhead, 64 processes", "12%",
                (struct span){{&point, 1}, .noisy = point->noisy || baseline->noisy},
                format_percent(pool, 1 - baseline->us_per_site.value / point->us_per_site.value),
                pool_format(pool, "time per site against %s",
                            point_describe(pool, baseline, KEY(RANKS))));
            return true;
        }
        if (ranks < 64 && (ranks <= 2 || ranks == point_cores_per_node(point)))
            baseline = point;
    }
    return false;
}

static bool is_timed_as_in_paper(const struct point *point)
{
    const bool is_small = setting_allows(&point->setting, KEY_LATTICE, PAPER_LATTICE);
    if (!has_own_cores(point) || point->mode == MODE_PUBLISHED || point_in_series(point, "network"))
        return false;
    return point->kernel == KERNEL_MSAP
               ? is_small && paper_has_problem(point) && paper_has_parameters(point)
               : is_solve(point) && is_solved_as_in_paper(point);
}

void section_ratios_2003(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    const struct points points = points_where(pool, survey->timings, is_timed_as_in_paper);
    const struct groups lattices =
        points_group(pool, points, KEYS_ORIGIN | KEYS_LINK | KEY(LATTICE));
    const struct rows rows = {
        table_create(pool, "Ratios of times, beside those of the paper's machine"),
        label_keys(pool, survey->timings, ~KEYS_ORIGIN) | (points_differences(points) & KEYS_LINK)};
    table_headings(rows.table, "ratio|in 2003 (published)|here|basis");
    for (const struct duel *duel = duels; duel < duels + COUNT_OF(duels); duel++)
        for (size_t i = 0; i < lattices.count; i++)
            if (!duel->lattice ||
                setting_allows(&lattices.item[i].item[0]->setting, KEY_LATTICE, duel->lattice))
                add_duel(rows, duel, lattices.item[i]);
    for (size_t i = 0; i < lattices.count; i++) {
        const struct groups curves =
            points_group(pool, points_where(pool, lattices.item[i], is_msap), ~ALONG_PROCESSES);
        for (size_t j = 0; j < curves.count && !add_overhead(rows, curves.item[j]);)
            j++;
    }
    table_note(rows.table, "These depend on the machine, so they have no verdict. SAP+GCR is set "
                           "against BiCGstab in 64 bit, unless the mixed one is named.");
    document_table(survey->document, rows.table, "claims.txt");
}
