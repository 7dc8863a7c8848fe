/* One rating in words. */
#include "harness/report/rating/rating.h"

#include <math.h>

static void state_kernel(struct document *document, enum kernel kernel, const struct score *score,
                         const char *mark)
{
    struct pool *pool = &document->pool;
    const char *label = kernel_row(kernel)->label;
    if (kernel_is_solver(kernel) && !isnan(score->value)) {
        document_finding(document, "- %s%s: %s million sites per second and node.", label, mark,
                         format_plus_minus(pool, score->value, score->uncertainty));
    } else if (!isnan(score->gflops)) {
        const char *share =
            isnan(score->roof)
                ? "; the node's roof was not probed"
                : pool_format(pool, ", %s of the probed roof (%s)",
                              format_percent(pool, score->gflops / score->roof),
                              score->memory_bound ? "memory bandwidth" : "peak flop rate");
        document_finding(document, "- %s%s: %s Gflop/s per node%s.", label, mark,
                         format_value(pool, score->gflops), share);
    }
}

static void state_caveats(struct document *document, const struct rating *rating)
{
    const double wide = 0.1;
    const struct score *score = rating_score(rating);
    const double seen = record_number(rating->any->first, "cores");
    if (rating->mode == MODE_MEASURED && seen > rating_cores_per_node(rating))
        document_finding(document,
                         "- The machine's description gives a node %.0f of the %.0f cores that the "
                         "job could see, and only those are rated.",
                         rating_cores_per_node(rating), seen);
    if (score->disturbed)
        document_finding(
            document,
            "- Something else slowed %zu of SAP+GCR's launches, which the uncertainty leaves out.",
            score->disturbed);
    if (score->uncertainty > wide * score->value)
        document_finding(
            document, "- The uncertainty is wide because %s",
            is_virtual(rating->any)
                ? "this is a virtual machine, whose neighbours change its speed from minute to "
                  "minute."
                : "the speed varied from launch to launch: is the node shared, or throttled?");
}

void rating_findings(struct document *document, const struct rating *rating)
{
    struct pool *pool = &document->pool;
    const struct score *score = rating_score(rating);
    const char *subject = pool_join(pool, rating->name, ", ",
                                    point_describe(pool, rating->any, KEY(RANKS) | KEY(NODES)));
    if (rating->breaches.count) {
        document_finding(document, "No valid rating of %s: %s.", subject,
                         lines_join(pool, rating->breaches, "; "));
        return;
    }
    const bool simulated = rating->mode == MODE_SIMULATED;
    const char *mark = simulated ? " (simulated)" : "";
    document_finding(document, "%s: %s million sites solved per second and node by %s.",
                     simulated ? "Simulated forecast" : "Rating",
                     format_plus_minus(pool, score->value, score->uncertainty),
                     kernel_row(KERNEL_GCR)->label);
    document_finding(document, "- %s: %s.", subject,
                     simulated ? "simulated, so not a valid rating"
                               : "valid; +/- is a 95% interval");
    for (int solvers = 1; solvers >= 0; solvers--)
        for (int kernel = 0; kernel < TIMED_KERNELS; kernel++)
            if (kernel != KERNEL_GCR && kernel_is_solver(kernel) == solvers)
                state_kernel(document, kernel, &rating->score[kernel], mark);
    if (rating->no_joules)
        document_finding(document, "- Joules per solve: not counted (%s).", rating->no_joules);
    else
        document_finding(document, "- Joules per solve: %s on all nodes, for %s sites per process.",
                         format_value(pool, rating->joules), rating_local_lattice(LOCAL_LARGE));
    state_caveats(document, rating);
}
