/* The tables of a comparison between the baseline and one other side. */
#include "harness/report/compare/parts.h"

#include <math.h>

static const char *verdict_text(struct pool *pool, const struct comparison *comparison)
{
    const bool judged = comparison->difference != DIFFERENCE_NOT_JUDGED;
    return pool_join(pool, difference_names[comparison->difference], ", ",
                     judged && isnan(comparison->ratio.interval.low) ? "in one sample" : "");
}

static const char *time_text(struct pool *pool, const struct point *point, struct estimate time)
{
    return point->mode == MODE_PUBLISHED ? pool_format(pool, "%.3g", time.value)
                                         : format_estimate(pool, time);
}

/* 0.0208 is easier to read as 1/48.1. */
static const char *ratio_text(struct pool *pool, double x, double ratio)
{
    return ratio < 0.499 && x < 1 ? pool_format(pool, "1/%s", format_value(pool, 1 / x))
                                  : format_value(pool, x);
}

static void add_ratio_cells(struct table *table, const struct comparison *comparison)
{
    struct pool *pool = table->pool;
    const struct match *match = comparison->match;
    const double ratio = comparison->ratio.value;
    const struct interval interval = comparison->ratio.interval;
    table_add(table,
              timed(match->baseline, time_text(pool, match->baseline, comparison->baseline)));
    table_add(table, timed(match->other, time_text(pool, match->other, comparison->other)));
    table_text(table, ratio_text(pool, ratio, ratio));
    table_text(table, isnan(interval.low)
                          ? "-"
                          : pool_format(pool, "%s - %s", ratio_text(pool, interval.low, ratio),
                                        ratio_text(pool, interval.high, ratio)));
    table_text(table, ratio_change(pool, ratio));
    table_text(table, verdict_text(pool, comparison))->verdict =
        comparison->difference == DIFFERENCE_FASTER   ? VERDICT_GOOD
        : comparison->difference == DIFFERENCE_SLOWER ? VERDICT_BAD
                                                      : VERDICT_NONE;
}

/* What a row must say about itself. */
enum remark { SOME_FIELDS, SAMPLES, OTHER_FIELDS, OTHER_BLOCK, OTHER_OVERLAP, REMARKS };

static const struct {
    const char *word, *meaning;
} remarks[REMARKS] = {
    [SOME_FIELDS] =
        {"common fields",
         "the times and their ratio are over those gauge fields only that both sides have"},
    [SAMPLES] = {"samples", "the sides have different gauge fields of one ensemble, and the "
                            "interval holds the scatter between fields"},
    [OTHER_FIELDS] = {"other fields",
                      "the sides solved on different gauge fields, which take different numbers of "
                      "iterations, so only the time per site is judged"},
    [OTHER_BLOCK] = {"other block",
                     "the baseline has another block, as one does not fit both grids"},
    [OTHER_OVERLAP] = {"overlap", "only one side overlaps communication with computation"},
};

static unsigned remarks_on(const struct comparison *comparison)
{
    const key_set conflicts = setting_conflicts(&comparison->match->baseline->setting,
                                                &comparison->match->other->setting, KEYS_ALL);
    const bool applies[REMARKS] = {[SOME_FIELDS] = comparison->partial,
                                   [SAMPLES] = comparison->basis == BASIS_ENSEMBLE,
                                   [OTHER_FIELDS] = comparison->basis == BASIS_OTHER_FIELDS,
                                   [OTHER_BLOCK] = keys_hold(conflicts, KEY_BLOCK),
                                   [OTHER_OVERLAP] = keys_hold(conflicts, KEY_OVERLAP)};
    unsigned set = 0;
    for (int i = 0; i < REMARKS; i++)
        set |= (unsigned)applies[i] << i;
    return set;
}

static const char *remark_words(struct pool *pool, unsigned set)
{
    const char *words = "";
    for (int i = 0; i < REMARKS; i++)
        words = pool_join(pool, words, ", ", set >> i & 1 ? remarks[i].word : "");
    return words;
}

static const char *title_of(struct pool *pool, const struct pairing *pairing, enum metric metric,
                            bool scaled)
{
    const char *quantity =
        metric == METRIC_SOLUTION
            ? scaled ? "time to solution per site that a node holds, in microseconds"
                     : "time to solution, in seconds"
        : scaled ? "time per site that a node holds and application of Dhat, in microseconds"
                 : "time per site and application of Dhat, in microseconds";
    return pool_format(pool, "%s against the baseline %s: %s", side_title(pool, pairing->other),
                       side_title(pool, pairing->baseline), quantity);
}

static void add_notes(struct table *table, struct comparisons lines, unsigned used)
{
    bool paired = false;
    for (size_t i = 0; i < lines.count; i++)
        paired |= lines.item[i].basis == BASIS_COMMON_FIELDS &&
                  lines.item[i].match->other->configuration_count > 1 &&
                  lines.item[i].match->baseline->configuration_count > 1;
    table_note(
        table,
        "The ratio is this side's time over the baseline's. Without a difference, its interval "
        "lies within %g%% of 1.%s",
        100 * MARGIN,
        paired
            ? " What a gauge field does to both times is in their errors, and cancels in the ratio."
            : "");
    for (int i = 0; i < REMARKS; i++)
        if (used >> i & 1)
            table_note(table, "%s: %s.", remarks[i].word, remarks[i].meaning);
}

struct table *ratio_table(struct pool *pool, const struct pairing *pairing, enum metric metric,
                          bool scaled)
{
    const struct comparisons all = comparisons_of(pool, pairing, metric);
    struct comparisons lines = {0};
    for (size_t i = 0; i < all.count; i++)
        if (all.item[i].scaled == scaled)
            *POOL_APPEND(pool, &lines) = all.item[i];
    const bool by_node = pairing->matching == BY_NODE;
    struct points points = {0}, baselines = {0};
    unsigned used = 0;
    key_set sizes = 0; /* by node, each row has one of the two */
    for (size_t i = 0; i < lines.count; i++) {
        points_add(pool, &points, lines.item[i].match->both);
        points_add(pool, &baselines, lines.item[i].match->baseline);
        sizes |= point_text(lines.item[i].match->both, KEY_LATTICE) ? KEY(LATTICE) : KEY(LOCAL);
        used |= remarks_on(&lines.item[i]);
    }
    /* What sets the baseline's points apart, beyond what the match has made equal. */
    const key_set baseline_keys =
        label_keys(pool, baselines, KEY(MODE)) & ~(keys_matched(pairing->matching) | KEY(SERIES) |
                                                   KEY(CURVE) | (by_node ? KEYS_PROCESSES : 0));

    const struct point_table rows = point_table_create(
        pool, title_of(pool, pairing, metric, scaled), points,
        KEY(KERNEL) | (by_node ? KEY(NODES) | sizes : KEY(RANKS)), by_node ? "ranks" : "");
    table_headings(rows.table, "baseline|this|ratio|95% interval|change|verdict");
    table_headings(rows.table, used ? "note" : "");
    table_headings(rows.table, baseline_keys ? "which baseline" : "");
    for (size_t i = 0; i < lines.count; i++) {
        const struct match *match = lines.item[i].match;
        point_table_row(rows, match->both);
        if (by_node)
            table_cell(rows.table, "%d, %d", point_ranks(match->baseline),
                       point_ranks(match->other));
        add_ratio_cells(rows.table, &lines.item[i]);
        if (used)
            table_text(rows.table, remark_words(pool, remarks_on(&lines.item[i])));
        if (baseline_keys)
            table_text(rows.table, point_describe(pool, match->baseline, baseline_keys));
    }
    add_notes(rows.table, lines, used);
    return rows.table;
}

/* Programs may count on the places of the first columns, so newer ones follow the verdict. */
static const key_set last_keys =
    KEYS_SUBSPACE | KEY(REPLICATED) | KEY(CSW) | KEY(NODES) | KEY(LOCAL) | KEY(HALO) | KEY(CURVE);

static key_set first_keys(void)
{
    return (keys_matched(BY_RANKS) | KEY(SERIES)) & ~last_keys;
}

static void add_key_names(struct table *csv, key_set keys)
{
    for (int key = 0; key < KEY_COUNT; key++)
        if (keys_hold(keys, key))
            table_text(csv, key_name(key));
}

static void add_key_values(struct table *csv, const struct match *match, key_set keys)
{
    for (int key = 0; key < KEY_COUNT; key++) {
        const char *text =
            point_text(point_text(match->both, key) ? match->both : match->other, key);
        if (keys_hold(keys, key))
            table_text(csv, key == KEY_KERNEL ? kernel_name(match->other->kernel) : text);
    }
}

static void add_csv_row(struct table *csv, const struct comparison *comparison)
{
    struct pool *pool = csv->pool;
    const struct match *match = comparison->match;
    const double numbers[] = {comparison->baseline.value, comparison->other.value,
                              comparison->ratio.value, comparison->ratio.interval.low,
                              comparison->ratio.interval.high};
    table_row(csv);
    table_text(csv, point_text(match->baseline, KEY_SIDE));
    table_text(csv, point_text(match->other, KEY_SIDE));
    add_key_values(csv, match, first_keys());
    table_text(csv, schema_mode_name(match->baseline->mode));
    table_text(csv, schema_mode_name(match->other->mode));
    table_text(csv, comparison->quantity);
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        table_text(csv, format_plain(pool, numbers[i]));
    table_text(csv, verdict_text(pool, comparison));
    add_key_values(csv, match, last_keys);
    table_cell(csv, "%d", point_ranks(match->baseline));
    table_text(csv, remark_words(pool, remarks_on(comparison)));
}

struct table *ratio_csv_table(struct pool *pool, struct pairings pairings)
{
    struct table *csv = table_create(pool, "");
    table_headings(csv, "baseline|other");
    add_key_names(csv, first_keys());
    table_headings(csv, "baseline_mode|other_mode|quantity|baseline_value|other_value|ratio|"
                        "ratio_low|ratio_high|verdict");
    add_key_names(csv, last_keys);
    table_headings(csv, "baseline_ranks|note");
    for (size_t i = 0; i < pairings.count; i++)
        for (int metric = 0; metric < METRICS; metric++) {
            const struct comparisons lines = comparisons_of(pool, &pairings.item[i], metric);
            for (size_t j = 0; j < lines.count; j++)
                add_csv_row(csv, &lines.item[j]);
        }
    return csv;
}
