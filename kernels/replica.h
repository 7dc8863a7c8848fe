/* A small problem, repeated to fill a large lattice and then gauge-rotated at random. No two ranks
 * hold the same numbers, yet a solve is the small lattice's, and takes as many iterations.
 *
 * The small lattice, the `period`, has even extents that divide the large one's. */
#ifndef KERNELS_REPLICA_H
#define KERNELS_REPLICA_H

#include "kernels/plain.h"

/* The grid on which the period is to be divided. It lies in the corner of g's, and its pieces are
 * no larger than g's local lattice. */
shape replica_grid(const struct geometry *g, shape period);

/* Fills u with the periodic continuation of those pieces. `piece` is NULL on the ranks outside the
 * corner. Collective; it needs memory in proportion to the local lattice. */
bool replica_spread(const struct geometry *g, shape period, const su3 *piece, su3 *u,
                    struct failure *why);

/* Turns the continued links into the large problem's: rotates them, and with `antiperiodic` changes
 * their sign wherever the period's time wraps round. The operator is then periodic. Collective. */
bool replica_disguise(const struct geometry *g, shape period, uint64_t seed, bool antiperiodic,
                      su3 *u, struct failure *why);

/* The period's random_spinors and plain_point_source, repeated and rotated like the links. */
void replica_random_source(const struct geometry *g, shape period, uint64_t seed, spinor *eta);
void replica_point_source(const struct geometry *g, shape period, uint64_t seed, int component,
                          spinor *eta);

#endif
