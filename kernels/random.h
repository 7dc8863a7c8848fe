/* Random fields. Each number is a function of the seed and the global site, so the fields do not
 * depend on the process grid. */
#ifndef KERNELS_RANDOM_H
#define KERNELS_RANDOM_H

#include "kernels/plain.h"

/* Links distributed by the Haar measure of SU(3). */
void random_links(const struct geometry *g, uint64_t seed, su3 *u);

/* Independent complex Gaussian components with <|c|^2> = 1. */
void random_spinors(const struct geometry *g, uint64_t seed, spinor *psi);

/* For one site, by its index in the global lattice: the same, and a matrix like those links. */
spinor random_spinor_at(uint64_t seed, int64_t site);
su3 random_rotation_at(uint64_t seed, int64_t site);

#endif
