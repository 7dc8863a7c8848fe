/* The O(a) term of Sheikholeslami and Wohlert, which D has besides 4 + m0:
 *
 *     csw  sum over mu, nu of  (i/4) sigma_mu,nu F_mu,nu,
 *
 *     sigma_mu,nu = (i/2) [gamma_mu, gamma_nu],      F_mu,nu = (Q_mu,nu - Q_nu,mu) / 8,
 *
 * where Q_mu,nu is the sum of the four plaquettes that start and end at the site. */
#ifndef KERNELS_CLOVER_H
#define KERNELS_CLOVER_H

#include "kernels/plain.h"

/* The term of each local site, to be released with free(). Collective: NULL on all ranks or none.
 */
clover_site *clover_create(const struct geometry *g, const su3 *u, double csw, struct failure *why);

#endif
