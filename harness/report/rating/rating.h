/* The rating: millions of lattice sites solved per second and node by SAP+GCR on a fixed workload,
 * as the geometric mean over a small and a large local lattice. docs/rating.md has the rules. */
#ifndef HARNESS_REPORT_RATING_RATING_H
#define HARNESS_REPORT_RATING_RATING_H

#include "harness/report/sections/roofs.h"
#include "harness/report/sections/views.h"

enum local_size { LOCAL_SMALL, LOCAL_LARGE, LOCAL_SIZES };

/* One kernel's part in a rating. */
struct score {
    const struct point *point[LOCAL_SIZES]; /* the fastest setting; NULL if it was not run */
    double speed[LOCAL_SIZES];              /* million sites per second and node */
    double value, uncertainty;              /* their geometric mean, and its 95% half-width */
    size_t disturbed;                       /* launches that the uncertainty leaves out */
    double gflops;                          /* per node, on the large lattice */
    struct roof roof;                       /* likewise */
};

/* Of one machine and build, on one number of nodes. What is not known is NaN. */
struct rating {
    const struct point *any;
    const char *name; /* tells it from the others */
    int nodes, ranks;
    enum mode mode;
    struct lines breaches; /* of the rules. With any, no score has a figure. */
    struct score score[TIMED_KERNELS];
    double joules; /* of one solve by SAP+GCR on the large lattice, on all nodes */
    const char *no_joules;
};

struct ratings {
    struct rating *item;
    size_t count;
};

/* The valid ones from the best down, then the simulated, then those without a figure. */
struct ratings ratings_of(const struct survey *survey);

static inline const struct score *rating_score(const struct rating *rating)
{
    return &rating->score[KERNEL_GCR];
}

static inline bool rating_is_valid(const struct rating *rating)
{
    return rating->mode == MODE_MEASURED && rating->breaches.count == 0;
}

static inline double rating_cores_per_node(const struct rating *rating)
{
    return (double)rating->ranks / rating->nodes;
}

/* Million sites per second and node, of one solve or application. */
double record_speed(const struct record *record);

/* Of a point's runs. Up to a quarter of them count as disturbed by something else, if they took
 * more than 1.5 times as long as the median one. */
struct speed {
    double median;
    double scatter; /* the relative standard deviation of the undisturbed; NaN for one run */
    size_t undisturbed;
};

struct speed point_speed(struct pool *pool, const struct point *point);

/* "8^4" or "16^3x8". */
const char *rating_local_lattice(enum local_size size);

/* The rules that the points of one rating break, in words. */
struct lines rating_breaches(struct pool *pool, struct points points);

/* Whatever is known of each rating: its findings, rating.txt and rating.csv. */
void rating_findings(struct document *document, const struct rating *rating);
void rating_tables(struct document *document, struct ratings ratings);
void rating_csv(struct document *document, struct ratings ratings);

#endif
