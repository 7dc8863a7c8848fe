/* The folders of a comparison: their points, and names that tell them apart. */
#ifndef HARNESS_REPORT_COMPARE_SIDE_H
#define HARNESS_REPORT_COMPARE_SIDE_H

#include "common/options.h"
#include "harness/report/rating/rating.h"

struct side {
    const char *folder, *label;
    struct records records;
    struct points all;    /* with probes and ensembles */
    struct points points; /* of the timed kernels, valid or not */
    struct ratings ratings;
    struct lines crashes; /* the points that left no record */
};

/* The baseline is the first. */
struct sides {
    struct side *item;
    size_t count;
};

bool sides_read(struct document *document, struct word_list folders, struct sides *sides,
                struct failure *why);

/* The label, and "(simulated)" or "(published)" if the side has such points. */
const char *side_title(struct pool *pool, const struct side *side);

/* Of its largest node; NaN if no record says. */
double side_cores_per_node(const struct side *side);

/* Whether the side's study noted that the program died or hung at what is `point` elsewhere. */
bool side_crashed_at(struct pool *pool, const struct side *side, const struct point *point);

#endif
