/* When an iterative solver stops, and what it reports. */
#ifndef SOLVERS_ITERATION_H
#define SOLVERS_ITERATION_H

#include <stdbool.h>

enum { MAX_NKV = 256 };

/* A solve has diverged if its residue is this much larger than the source, or larger at all for so
 * many iterations in a row. Hard solves overshoot by far less, and only briefly. */
enum { DIVERGENCE_ITERATIONS = 1000 };
#define DIVERGENCE 1e8

struct stopping {
    double tolerance; /* stop at |eta - D psi| < tolerance |eta|, on the full lattice */
    int max_iterations;
    double *history; /* NULL, or [max_iterations] for the relative residue after each iteration */
};

struct outcome {
    bool converged; /* false at max_iterations, at a NaN, or where rounding stops all progress */
    bool diverged;  /* the residue has grown past recovery, or is no number */
    int iterations;
    int overshoots;  /* the latest iterations, as far as they left a residue above the source */
    int restarts;    /* recomputations of the residue, other than the last */
    double residual; /* |eta - D psi| / |eta|, recomputed by the tuned 64-bit operator */
};

static inline bool may_iterate(const struct stopping *stop, const struct outcome *outcome)
{
    return !outcome->diverged && outcome->iterations < stop->max_iterations;
}

static inline void count_iteration(const struct stopping *stop, struct outcome *outcome,
                                   double relative_residue)
{
    if (stop->history)
        stop->history[outcome->iterations] = relative_residue;
    outcome->iterations++;
    outcome->overshoots = relative_residue < 1 ? 0 : outcome->overshoots + 1;
    outcome->diverged =
        !(relative_residue < DIVERGENCE) || outcome->overshoots >= DIVERGENCE_ITERATIONS;
}

/* Takes in the true residue. */
static inline void judge_residue(const struct stopping *stop, struct outcome *outcome,
                                 double relative_residue)
{
    outcome->residual = relative_residue;
    outcome->converged = relative_residue < stop->tolerance;
    outcome->diverged =
        !outcome->converged && (outcome->diverged || !(relative_residue < DIVERGENCE));
}

#endif
