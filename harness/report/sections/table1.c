/* Table 1. A cell shows one point: where several could fill it, the nearest to the paper's. */
#include "harness/report/sections/table1.h"

#include "harness/report/sections/paper.h"
#include "harness/report/sections/views.h"

#include <math.h>

static const enum kernel columns[PAPER_KERNELS] = {KERNEL_MSAP, KERNEL_DHAT, KERNEL_GCR,
                                                   KERNEL_BICGSTAB};
static const char headings[] = "processes|local lattice|Msap, 32 bit|Dhat, 64 bit|SAP+GCR|BiCGstab";

struct tables {
    struct table1 *item;
    size_t count;
};

static bool has_column(const struct point *point)
{
    return kernel_is_in_paper(point->kernel) && paper_has_problem(point) &&
           (point->kernel != KERNEL_DHAT || setting_allows(&point->setting, KEY_PRECISION, "64"));
}

/* Among equals the last, which has the lightest quark. */
static const struct point *best_for(struct points points, enum kernel kernel)
{
    const struct point *best = NULL;
    for (size_t i = 0; i < points.count; i++)
        if (points.item[i]->kernel == kernel &&
            (!best || paper_likeness(points.item[i]) >= paper_likeness(best)))
            best = points.item[i];
    return best;
}

static const char *cell_text(struct pool *pool, const struct point *point)
{
    const double time = point->us_per_site.value, gflops = point_mean(pool, point, "gflops").value;
    if (point->mode == MODE_PUBLISHED) /* with the paper's digits, no more */
        return isnan(gflops)
                   ? pool_format(pool, "%.*f", point->kernel == KERNEL_BICGSTAB ? 1 : 2, time)
                   : pool_format(pool, "%.2f [%.2f]", time, gflops);
    if (isnan(gflops) || is_solver(point))
        return format_value(pool, time);
    return pool_format(pool, "%s [%s]", format_value(pool, time), format_value(pool, gflops));
}

static void add_row_labels(struct table *table, const struct table1_row *row)
{
    table_row(table);
    table_cell(table, "%d", point_ranks(row->any));
    table_cell(table, "%s", point_text(row->any, KEY_LOCAL));
}

/* States the parameters, and names every cell whose parameters are not its column's. */
static void add_notes(struct pool *pool, const struct table1 *table1, size_t candidates)
{
    const key_set in_sight = KEYS_ORIGIN | KEYS_LINK | ALONG_PROCESSES | KEY(LATTICE) | KEY(MODE) |
                             KEY(SERIES) | KEY(SCALING) | KEY(ENSEMBLE);
    size_t shown = 0, failed = 0;
    for (int k = 0; k < PAPER_KERNELS; k++) {
        struct points column = {0};
        for (size_t i = 0; i < table1->count; i++)
            if (table1->item[i].cell[k]) {
                points_add(pool, &column, table1->item[i].cell[k]);
                failed += table1->item[i].cell[k]->failed_count;
            }
        shown += column.count;
        const key_set differences = points_differences(column) & ~in_sight;
        const char *note = describe_shared(pool, column, in_sight | differences);
        for (size_t i = 0; differences && i < column.count; i++)
            note = pool_join(pool, note, "; ",
                             point_describe(pool, column.item[i], differences | KEY(RANKS)));
        if (*note)
            table_note(table1->table, "%s: %s.", kernel_title(columns[k]), note);
    }
    if (candidates > shown)
        table_note(table1->table, "Not shown, and not averaged in: %s (see points.txt).",
                   format_count(pool, candidates - shown, "other setting"));
    if (failed)
        table_note(table1->table, "Left out: %s.", format_count(pool, failed, "invalid run"));
}

static struct table1 table1_of(struct pool *pool, struct points points, const char *subject)
{
    struct table1 table1 = {.subject = subject, .table = table_create(pool, subject)};
    table_headings(table1.table, headings);
    const struct groups rows = points_group(pool, points, KEY(RANKS) | KEY(LOCAL));
    for (size_t i = 0; i < rows.count; i++) {
        struct table1_row *row = POOL_APPEND(pool, &table1);
        row->any = rows.item[i].item[0];
        add_row_labels(table1.table, row);
        for (int k = 0; k < PAPER_KERNELS; k++) {
            row->cell[k] = best_for(rows.item[i], columns[k]);
            if (row->cell[k])
                timing_cell(table1.table, row->cell[k], cell_text(pool, row->cell[k]));
            else
                table_cell(table1.table, "-");
        }
    }
    add_notes(pool, &table1, points.count);
    return table1;
}

/* One table for each machine, build, link and fixed lattice: global, or in weak scaling local. */
static void add_tables(struct pool *pool, struct tables *tables, struct points points,
                       key_set fixed, key_set origin)
{
    const struct groups groups = points_group(pool, points, KEYS_ORIGIN | KEYS_LINK | fixed);
    for (size_t i = 0; i < groups.count; i++) {
        const struct point *first = groups.item[i].item[0];
        const char *subject = point_describe(pool, first, origin | KEYS_LINK | fixed);
        subject = with_mode(pool, subject, (enum mode)point_number(first, KEY_NATURE));
        *POOL_APPEND(pool, tables) = table1_of(pool, groups.item[i], subject);
    }
}

static struct table *against_paper(const struct survey *survey, const struct table1 *table1)
{
    struct pool *pool = survey->pool;
    struct table *table = table_create(
        pool, pool_format(pool, "%s: relative error against the published time", table1->subject));
    table_headings(table, headings);
    size_t compared = 0;
    for (size_t i = 0; i < table1->count; i++) {
        add_row_labels(table, &table1->item[i]);
        for (int k = 0; k < PAPER_KERNELS; k++) {
            const struct point *ours = table1->item[i].cell[k];
            const struct point *theirs = ours ? paper_cell(survey->paper, ours) : NULL;
            if (theirs)
                timing_cell(
                    table, ours,
                    format_change(pool, ours->us_per_site.value / theirs->us_per_site.value));
            else
                table_cell(table, "-");
            compared += theirs != NULL;
        }
    }
    table_note(table, "(simulated - published) / published. It is the model's error only if the "
                      "paper's machine was simulated.");
    return compared ? table : table_create(pool, "");
}

static void add_csv_row(const struct survey *survey, struct table *csv,
                        const struct table1_row *row)
{
    static const enum key labels[] = {KEY_MACHINE, KEY_BUILD, KEY_BANDWIDTH, KEY_LATENCY,
                                      KEY_LATTICE, KEY_RANKS, KEY_LOCAL};
    struct pool *pool = survey->pool;
    table_row(csv);
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        table_cell(csv, "%s",
                   point_text(row->any, labels[i]) ? point_text(row->any, labels[i]) : "");
    for (int k = 0; k < PAPER_KERNELS; k++) {
        const struct point *point = row->cell[k];
        const struct point *paper = point ? paper_cell(survey->paper, point) : NULL;
        table_cell(csv, "%s", format_plain(pool, point ? point->us_per_site.value : NAN));
        table_cell(csv, "%s", format_plain(pool, point ? point->us_per_site.error : NAN));
        table_cell(csv, "%s",
                   format_plain(pool, point ? point_mean(pool, point, "gflops").value : NAN));
        table_cell(csv, "%s", point ? schema_mode_name(point->mode) : "");
        table_cell(csv, "%s", !point ? "" : point->noisy ? "true" : "false");
        table_cell(csv, "%s", format_plain(pool, paper ? paper->us_per_site.value : NAN));
    }
}

static void write_csv(const struct survey *survey, struct tables tables)
{
    static const char *const quantities[] = {"us_per_site", "error", "gflops",
                                             "mode",        "noisy", "paper_us_per_site"};
    struct table *csv = table_create(survey->pool, "");
    table_headings(csv,
                   "machine|build|link_bandwidth_mbs|link_latency_us|lattice|ranks|local_lattice");
    for (int k = 0; k < PAPER_KERNELS; k++)
        for (size_t i = 0; i < COUNT_OF(quantities); i++)
            table_cell(csv, "%s_%s", kernel_name(columns[k]), quantities[i]);
    for (size_t i = 0; i < tables.count; i++)
        for (size_t j = 0; j < tables.item[i].count; j++)
            add_csv_row(survey, csv, &tables.item[i].item[j]);
    table_as_csv(csv, document_file(survey->document, "table1.csv"));
}

static bool is_published(const struct point *point)
{
    return point->mode == MODE_PUBLISHED;
}

void section_table1(const struct survey *survey)
{
    static const char unit[] = "Timings in microseconds [speed in Gflop/s per process] per lattice "
                               "point and application of Dhat";
    struct pool *pool = survey->pool;
    const struct points points =
        series_or(pool, points_where(pool, survey->timings, has_column), "table1", has_column);
    const key_set origin = label_keys(pool, points, ~KEYS_ORIGIN);
    const key_set named = origin & KEY(SIDE) ? origin : origin | KEY(MACHINE);
    struct tables tables = {0};
    add_tables(pool, &tables, points_where(pool, points, is_strong), KEY(LATTICE), named);
    add_tables(pool, &tables, points_where(pool, points, is_weak), KEY(LOCAL), named);
    write_csv(survey, tables);
    const size_t own = tables.count;
    if (points_where(pool, points, is_published).count == 0)
        *POOL_APPEND(pool, &tables) =
            table1_of(pool, survey->paper, "The paper's machine, 16^4 (published)");

    struct text *text = document_file(survey->document, "table1.txt");
    text_add_paragraph(text, pool_format(pool, "Table 1. %s", unit));
    document_heading(survey->document, "Table 1");
    document_paragraph(survey->document,
                       "%s. Msap and a GCR iteration count as (nmr + 1) ncy "
                       "applications, a BiCGstab iteration as two.",
                       unit);
    if (own == 0) {
        text_add(text, "\nNo valid record belongs in this table.\n");
        document_paragraph(survey->document, "No valid record belongs in this table.");
    }
    for (size_t i = 0; i < tables.count; i++)
        document_table(survey->document, tables.item[i].table, "table1.txt");
    for (size_t i = 0; i < own; i++)
        if (tables.item[i].item[0].any->mode == MODE_SIMULATED)
            document_table(survey->document, against_paper(survey, &tables.item[i]), "table1.txt");
    table1_as_latex(tables.item, tables.count, document_file(survey->document, "table1.tex"));
}
