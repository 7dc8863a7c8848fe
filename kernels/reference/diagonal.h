/* The site-diagonal part of D: 4 + m0 + csw sum over mu, nu of (i/4) sigma_mu,nu F_mu,nu. */
#ifndef KERNELS_REFERENCE_DIAGONAL_H
#define KERNELS_REFERENCE_DIAGONAL_H

#include "kernels/plain.h"

enum { PLANES = 6 }; /* mu < nu */

struct site_term {
    double four_plus_m0, csw;
    su3 *f; /* [plane][site]: F_mu,nu; NULL at csw 0 */
    int64_t volume;
    double complex sigma[PLANES][4][4]; /* sigma_mu,nu */
};

/* Collective. Release with free(term->f), even after a failure. */
bool site_term_make(struct site_term *term, const struct background *b, double kappa,
                    struct failure *why);

/* The term, and its inverse, on a spinor at the local site x. */
spinor site_term_times(const struct site_term *term, int64_t x, const spinor *psi);
spinor site_term_solve(const struct site_term *term, int64_t x, const spinor *psi);

#endif
