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

/* Other studies fill a cell or two by the way. */
static bool is_meant_for_table1(const struct point *point)
{
    return setting_allows(&point->setting, KEY_SERIES, "table1");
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
    table_text(table, point_text(row->any, KEY_LOCAL));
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
            row->cell[k] = paper_nearest(rows.item[i], columns[k]);
            if (row->cell[k])
                table_add(table1.table, timed(row->cell[k], cell_text(pool, row->cell[k])))->mode =
                    is_published(row->cell[k]) ? MODE_MEASURED /* the title says so */
                                               : row->cell[k]->mode;
            else
                table_text(table1.table, "-");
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
                table_add(table, timed(ours, format_change(pool, ours->us_per_site.value /
                                                                     theirs->us_per_site.value)));
            else
                table_text(table, "-");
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
        table_text(csv, point_text(row->any, labels[i]));
    for (int k = 0; k < PAPER_KERNELS; k++) {
        const struct point *point = row->cell[k];
        const struct point *paper = point ? paper_cell(survey->paper, point) : NULL;
        table_text(csv, format_plain(pool, point ? point->us_per_site.value : NAN));
        table_text(csv, format_plain(pool, point ? point->us_per_site.error : NAN));
        table_text(csv, format_plain(pool, point ? point_mean(pool, point, "gflops").value : NAN));
        table_text(csv, point ? schema_mode_name(point->mode) : "");
        table_text(csv, !point ? "" : point->noisy ? "true" : "false");
        table_text(csv, format_plain(pool, paper ? paper->us_per_site.value : NAN));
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

/* What a run's time and speed imply. */
static double flops_per_site(const struct point *point)
{
    return 1e3 * record_number(point->first, "gflops") * record_number(point->first, "us_per_site");
}

/* The paper does not say how it counts, but its first row has both figures, and the most digits. */
static void note_flop_count(const struct survey *survey, const struct table1 *table1)
{
    const struct point *msap = NULL;
    for (size_t i = 0; !msap && i < table1->count; i++)
        msap = table1->item[i].cell[0];
    if (!msap || is_published(msap))
        return;
    const double ours = flops_per_site(msap);
    const double theirs =
        flops_per_site(points_like(survey->pool, survey->paper, msap, KEY(KERNEL)).item[0]);
    if (ours > 0)
        table_note(table1->table,
                   "For Msap we count %.0f flops per site and application, where the paper's "
                   "figures imply about %.0f: compare the times, not the Gflop/s.",
                   ours, 100 * round(theirs / 100));
}

static struct tables tables_of(const struct survey *survey)
{
    struct pool *pool = survey->pool;
    const struct points points =
        series_or(pool, points_where(pool, survey->timings, has_column), "table1", NULL);
    const key_set origin = label_keys(pool, points, ~KEYS_ORIGIN);
    const key_set named = origin & KEY(SIDE) ? origin : origin | KEY(MACHINE);
    struct tables tables = {0};
    add_tables(pool, &tables, points_where(pool, points, is_strong), KEY(LATTICE), named);
    add_tables(pool, &tables, points_where(pool, points, is_weak), KEY(LOCAL), named);
    return tables;
}

const char *table1_in_brief(const struct survey *survey)
{
    const struct tables tables = tables_of(survey);
    if (tables.count != 1 || !is_meant_for_table1(tables.item->item->any))
        return "";
    SCOPED(text_free) struct text text = {0};
    tables.item->table->title = pool_format(
        survey->pool, "Table 1, in us per site [Gflop/s per process]: %s", tables.item->subject);
    table_rows_as_text(tables.item->table, &text);
    return pool_format(survey->pool, "%s\n", text.data);
}

void section_table1(const struct survey *survey)
{
    static const char unit[] = "Timings in microseconds [speed in Gflop/s per process] per lattice "
                               "point and application of Dhat";
    struct pool *pool = survey->pool;
    struct document *document = survey->document;
    struct tables tables = tables_of(survey);
    write_csv(survey, tables);
    const size_t own = tables.count;
    bool has_paper = false, is_meant = false;
    for (size_t i = 0; i < own; i++) {
        note_flop_count(survey, &tables.item[i]);
        has_paper |= is_published(tables.item[i].item->any);
        is_meant |= is_meant_for_table1(tables.item[i].item->any);
    }
    if (!has_paper)
        *POOL_APPEND(pool, &tables) =
            table1_of(pool, survey->paper, "The paper's machine, 16^4 (published)");

    struct text *text = document_file(document, "table1.txt");
    text_add_paragraph(text, pool_format(pool, "Table 1. %s", unit));
    text_add(text, own ? "" : "\nNo valid record belongs in this table.\n");
    if (!is_meant)
        document_folded_heading(document, "Table 1");
    if (own)
        document_paragraph(document,
                           "%s. Msap and a GCR iteration count as (nmr + 1) ncy applications, a "
                           "BiCGstab iteration as two.",
                           unit);
    for (size_t i = 0; i < tables.count; i++)
        (own ? document_table : document_table_in_file)(document, tables.item[i].table,
                                                        "table1.txt");
    for (size_t i = 0; i < own; i++)
        if (tables.item[i].item[0].any->mode == MODE_SIMULATED)
            document_table(document, against_paper(survey, &tables.item[i]), "table1.txt");
    table1_as_latex(tables.item, tables.count, &document->names,
                    document_file(document, "table1.tex"));
}
