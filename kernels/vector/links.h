/* The matrices that the tuned kernels store for the hop from a site x in direction d:
 *
 *     W_d = -U(x, mu) / 2   forwards,      W_d = -U(x - mu, mu)^+ / 2   backwards,
 *
 * with the opposite sign across an antiperiodic boundary. */
#ifndef KERNELS_VECTOR_LINKS_H
#define KERNELS_VECTOR_LINKS_H

#include "kernels/vector/box.h"
#include "kernels/vector/packet.h"

/* Takes the eight links of odd packet i into an operator's own storage. */
typedef void link_keeper(void *owner, int64_t i, const vlink links[DIRECTIONS]);

/* For an array vlink[packets][DIRECTIONS]. */
static inline void links_keep_whole(void *array, int64_t i, const vlink links[DIRECTIONS])
{
    for (int d = 0; d < DIRECTIONS; d++)
        ((vlink *)array)[DIRECTIONS * i + d] = links[d];
}

/* Hands over the links of the odd packets of some boxes, given the plain index of each of their
 * sites[boxes][2 parities][packets][SITES]. Collective. */
bool PRECISE(links, _copy)(link_keeper *keep, void *owner, int64_t boxes, int64_t packets,
                           const int64_t *sites, const struct background *b, struct failure *why);

#endif
