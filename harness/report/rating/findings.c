/* One rating in words. */
#include "harness/report/rating/rating.h"

#include <math.h>

static const char *kernel_in_words(struct pool *pool, const struct score *score)
{
    const char *share =
        isnan(score->roof.gflops)
            ? "; the node's roof was not probed"
            : pool_format(pool, ", %s of the probed roof (%s)",
                          format_percent(pool, score->gflops / score->roof.gflops),
                          score->roof.memory_bound ? "memory bandwidth" : "peak flop rate");
    return pool_format(pool, "%s Gflop/s per node%s.", format_value(pool, score->gflops), share);
}

static const char *solver_in_words(struct pool *pool, const struct score *score,
                                   const struct score *rated)
{
    const bool close =
        fabs(score->value - rated->value) <= hypot(score->uncertainty, rated->uncertainty);
    const bool wins = score->value > rated->value;
    return pool_format(
        pool, "%s million sites per second and node. %s %s times as fast%s%s.",
        format_plus_minus(pool, score->value, score->uncertainty), wins ? "That is" : "SAP+GCR is",
        format_factor(pool, wins ? score->value / rated->value : rated->value / score->value),
        wins ? " as SAP+GCR" : "", close ? ", which is within the errors" : "");
}

static void add_caveats(struct pool *pool, struct lines *details, const struct rating *rating)
{
    const double wide = 0.1;
    const struct score *score = rating_score(rating);
    const double seen = record_number(rating->any->first, "cores");
    if (rating->mode == MODE_MEASURED && seen > rating_cores_per_node(rating))
        lines_add(pool, details,
                  "The machine's description gives a node %.0f of the %.0f cores that the "
                  "job could see, and only those are rated.",
                  rating_cores_per_node(rating), seen);
    if (score->disturbed)
        lines_add(
            pool, details,
            "Something else slowed %zu of SAP+GCR's launches, which the uncertainty leaves out.",
            score->disturbed);
    if (score->uncertainty > wide * score->value)
        lines_add(
            pool, details, "The uncertainty is wide because %s",
            is_virtual(rating->any)
                ? "this is a virtual machine, whose neighbours change its speed from minute to "
                  "minute."
                : "the speed varied from launch to launch: is the node shared, or throttled?");
}

void rating_findings(struct document *document, const struct rating *rating)
{
    struct pool *pool = &document->pool;
    const struct score *rated = rating_score(rating);
    const char *subject = pool_join(pool, rating->name, ", ",
                                    point_describe(pool, rating->any, KEY(RANKS) | KEY(NODES)));
    if (rating->breaches.count) {
        document_finding(document, TOPIC_ANSWER,
                         pool_format(pool, "No valid rating of %s", subject),
                         pool_format(pool, "%s.", lines_join(pool, rating->breaches, "; ")));
        return;
    }
    const bool simulated = rating->mode == MODE_SIMULATED;
    struct lines *details = document_finding(
        document, TOPIC_ANSWER, simulated ? "Simulated forecast" : "Rating",
        pool_format(pool, "%s million sites solved per second and node by SAP+GCR.",
                    format_plus_minus(pool, rated->value, rated->uncertainty)));
    lines_add(pool, details, "%s: %s.", subject,
              simulated ? "simulated, so not a valid rating" : "valid; +/- is a 95% interval");
    if (rating->no_joules)
        lines_add(pool, details, "Joules per solve: not counted (%s).", rating->no_joules);
    else
        lines_add(pool, details, "Joules per solve: %s on all nodes, for %s sites per process.",
                  format_value(pool, rating->joules), rating_local_lattice(LOCAL_LARGE));
    add_caveats(pool, details, rating);

    for (int kernel = 0; kernel < TIMED_KERNELS; kernel++) {
        const struct score *score = &rating->score[kernel];
        const char *name = with_mode(pool, kernel_title(kernel), rating->mode);
        if (!kernel_is_solver(kernel) && !isnan(score->gflops))
            document_finding(document, TOPIC_LIMITS, name, kernel_in_words(pool, score));
        else if (kernel_is_solver(kernel) && score != rated && !isnan(score->value))
            document_finding(document, TOPIC_SOLVERS, name, solver_in_words(pool, score, rated));
    }
}
