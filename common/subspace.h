/* The parameters of the deflation subspace, their defaults, and which aggregates fit a layout.
 *
 * Aggregates tile the lattice as Schwarz blocks do, and by the same rules, for the coarse operator
 * is even-odd preconditioned too. They need not be the blocks, nor be aligned with them. */
#ifndef COMMON_SUBSPACE_H
#define COMMON_SUBSPACE_H

#include "common/layout.h"

/* The smallest aggregate, 2^4, has 96 dimensions of each chirality. */
enum { DEFAULT_VECTORS = 24, MAX_VECTORS = 64 };
enum { DEFAULT_SETUP_ITERATIONS = 3, MAX_SETUP_ITERATIONS = 100 };
#define DEFAULT_COARSE_TOL 0.1

/* The set-up's fine fields besides the vectors, and the coarse solver's Krylov vectors. */
enum { SETUP_FIELDS = 2, COARSE_NKV = 48 };

struct subspace_parameters {
    int vectors;          /* approximate low modes, 1 to MAX_VECTORS */
    shape aggregate;      /* all zero: the default */
    int setup_iterations; /* inverse iterations with the deflated preconditioner, 0 or more */
    double coarse_tol;    /* by which a coarse solve reduces its residue */
};

/* For a complete layout with blocks: edges of 4 where two or more fit, and otherwise the block's.
 */
shape aggregate_default(const struct layout *layout);

/* Checks the aggregate, or chooses it if it is all zero. A failure has STATUS_USAGE. */
bool aggregate_complete(shape *aggregate, const struct layout *layout, struct failure *why);

/* layout_complete and aggregate_complete for the deflated solver. It is fastest where the blocks
 * are the aggregates, so its default block is the default aggregate. */
bool subspace_lay_out(struct layout *layout, shape *aggregate, int ranks, struct failure *why);

#endif
