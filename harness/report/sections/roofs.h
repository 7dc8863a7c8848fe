/* The roofline model: a kernel can be no faster than the peak flop rate, nor than the memory
 * bandwidth times its flops per byte. Only measured runs are set against measured probes. */
#ifndef HARNESS_REPORT_SECTIONS_ROOFS_H
#define HARNESS_REPORT_SECTIONS_ROOFS_H

#include "harness/report/sections/survey.h"

enum roof_scope { ROOF_CORE, ROOF_NODE };

/* What the probe found, for one core or per node. NaN where it does not say. */
double probed_gflops(struct pool *pool, const struct point *probe, int bits, enum roof_scope scope);
double probed_gbs(struct pool *pool, const struct point *probe, enum roof_scope scope);

/* In flops per byte, by the records' own counts. */
double intensity_of(struct pool *pool, const struct point *point);

/* The median over the runs, per process or per node. */
double gflops_of(struct pool *pool, const struct point *point, enum roof_scope scope);

struct roof {
    double gflops; /* NaN if it is not known */
    bool memory_bound;
    bool is_level; /* the two limits are within 10% of each other, and may swap from run to run */
};

struct roof roof_over(struct pool *pool, const struct point *probe, const struct point *point,
                      enum roof_scope scope);

#define KEYS_ROOFED (KEY(KERNEL) | KEY(PRECISION) | KEY(LOCAL) | KEY(CSW))

/* A machine's probe, and under its roofs one point for each value of KEYS_ROOFED. For one core, it
 * has the fewest processes; for a node, the probe's processes per node, on the fewest nodes. */
struct roofed {
    const struct point *probe;
    struct points points;
};

struct roofed_machines {
    struct roofed *item;
    size_t count;
};

struct roofed_machines roofed_machines(const struct survey *survey, enum roof_scope scope);

/* "the whole node (112 processes)", "96 processes of a node". */
const char *node_load_in_words(struct pool *pool, const struct point *probe);

/* A sentence, begun in lower case, on what limits each kernel and how near it comes, on the most
 * loaded node and the largest local lattice. "" if there is no such probe, or if there are several
 * machines. */
const char *roofs_in_words(const struct survey *survey);

#endif
