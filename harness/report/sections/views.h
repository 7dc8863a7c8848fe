/* From points to curves and to rows. Whatever the points differ in is written into the legend or
 * into a column, and what they share into the subtitle or a note. */
#ifndef HARNESS_REPORT_SECTIONS_VIEWS_H
#define HARNESS_REPORT_SECTIONS_VIEWS_H

#include "harness/report/sections/sections.h"

/* What changes along a curve of strong scaling. The code path follows from the local lattice. */
#define ALONG_PROCESSES (KEYS_PROCESSES | KEY(ISA))

/* Over many nodes, blocks and aggregates may have to shrink with the local lattice. */
#define ALONG_STRONG (ALONG_PROCESSES | KEY(BLOCK) | KEY(AGGREGATE))

#define ALONG_WEAK (KEY(RANKS) | KEY(NODES) | KEY(GRID) | KEY(LATTICE) | KEY(ENSEMBLE))

/* A block may need a grid of its own, and small edges take another code path. */
#define ALONG_BLOCKS (KEY(BLOCK) | KEY(ISA) | KEY(GRID) | KEY(LOCAL))

/* Of each machine and build: its points of that series, or, if it has none, those of any but these.
 */
struct points series_or(struct pool *pool, struct points points, const char *series,
                        const char *but_not);

/* The points of those curves `along` on which `key` takes two values or more. */
struct points swept(struct pool *pool, struct points points, key_set along, enum key key);

/* Merits for best_group: the number of process counts; likeness to the paper, then length. */
double process_counts(struct pool *pool, struct points points);
double curve_merit(struct pool *pool, struct points curve);

/* Of the solvers' points on each lattice, those at the kappa that was run on the most process
 * counts, and among equals the lightest. Other kernels pass. */
struct points at_scaling_kappa(struct pool *pool, struct points points);

/* A sweep over blocks or parameters would give a figure of scaling too many curves to read. Of a
 * machine with too many, this keeps each kernel's nearest to the paper's; the caption says so. */
struct points uncrowded(struct figure *figure, struct points points, key_set along);

bool is_msap(const struct point *point);
bool is_solver(const struct point *point);
bool is_published(const struct point *point);
bool is_probe(const struct point *point); /* with a valid run */
bool is_solve(const struct point *point); /* a solver's, with a time */
bool has_subspace(const struct point *point);
bool is_replicated(const struct point *point);
bool is_virtual(const struct point *point);
bool is_of_study(const struct point *point, const char *study);
bool is_on_curve(const struct point *point);  /* over whole nodes, or over the cores of one */
bool counts_nodes(const struct point *point); /* the first of these */
bool is_weak(const struct point *point);
bool is_strong(const struct point *point); /* also where the records do not say */

/* A copy that does not state these keys, to stand for a curve along them. */
const struct point *point_stripped(struct pool *pool, const struct point *point, key_set keys);

/* The keys, other than `ignored`, that a label must state to tell the points apart. */
key_set label_keys(struct pool *pool, struct points points, key_set ignored);

/* The parameters, other than `ignored`, that all the points share. */
const char *describe_shared(struct pool *pool, struct points points, key_set ignored);

/* What a finding must state of the point that it chose among these. */
key_set telling_keys(struct points points, const struct point *point);

/* "kappa 0.1566 to 0.1592", of the solvers among the points. */
const char *describe_kappas(struct pool *pool, struct points points);

/* "3 to 5 configurations, 1 failed solve left out". */
const char *describe_sample(struct pool *pool, struct points points);

/* Adds "(simulated)" or the like, unless the label says so already. */
const char *with_mode(struct pool *pool, const char *label, enum mode mode);

/* A point in its place in a figure. */
struct place {
    struct pool *pool;
    const struct point *point;
    struct points curve;
    const void *context;
};

struct plot {
    key_set along; /* the keys that may change along one curve */
    struct mark (*mark)(struct place place);
    const void *context;
    enum curve_kind kind;
    key_set named;        /* what the labels state even if all curves agree */
    bool of_both_solvers; /* the labels name a solver's ratio to its rival */
    /* Makes a line to go with a curve, from a place without a point. May be NULL. */
    struct curve (*guide)(struct place place);
};

void plot_points(struct figure *figure, struct points points, struct plot plot);

/* A figure of one curve of bars, whose marks have a length and a name. It shows the first few.
 * `quantity` is text for gnuplot. */
struct figure *bars_figure(struct pool *pool, const char *name, const char *title,
                           const char *quantity, struct curve bars);

/* Puts the number of configurations and of failed solves under the title. */
void state_statistics(struct figure *figure, struct points points);

static inline struct mark mark_at(double x, struct estimate y, bool noisy)
{
    return (struct mark){.x = x, .y = y.value, .error = y.error, .noisy = noisy};
}

/* The time per site against the number of processes. */
struct mark time_per_site_mark(struct place place);

/* A cell with the marks of this point's timings, unless it is a dash. */
struct cell timed(const struct point *point, const char *text);

/* A column shows a field of the records, or else what its function gives. */
struct column {
    const char *heading; /* NULL ends a list */
    const char *field;
    enum { MEAN, MEAN_AND_ERROR, MEAN_PERCENT, MEDIAN, MEDIAN_PERCENT } reading;
    enum { PLAIN, TIMED } marks;
    struct cell (*cell)(struct place place);
};

/* A row for each point. The first columns tell the points apart. */
struct listing {
    const char *title;
    key_set shown; /* keys that have a column even if all points agree */
    const struct column *columns;
    const char *note; /* or NULL */
    key_set along;    /* if any, the rows go curve by curve */
    const void *context;
};

struct table *list_points(struct pool *pool, struct points points, struct listing listing);

/* For a table that needs more than columns can say. */
struct point_table {
    struct table *table;
    key_set keys;
};

struct point_table point_table_create(struct pool *pool, const char *title, struct points points,
                                      key_set shown, const char *headings);
void point_table_row(struct point_table table, const struct point *point);

/* Columns that several tables have. */
struct cell failures_cell(struct place place);
struct cell solve_time_cell(struct place place);

/* What to say of one machine, whose points alone are in the survey; or "". */
typedef const char *finder(const struct survey *machine);

/* Adds a finding for each machine and build among the points, which become its `timings`. The
 * oversubscribed are left out, and the subject says if the rest are not measured. */
void survey_find(const struct survey *survey, struct points points, enum topic topic,
                 const char *subject, finder *find, const void *context);

#endif
