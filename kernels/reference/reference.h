/* The plain, double-precision twins of the tuned kernels, written to be read beside the paper.
 * They share no indexing and no halo code with what they check. All are collective, and fail only
 * for want of memory. */
#ifndef KERNELS_REFERENCE_REFERENCE_H
#define KERNELS_REFERENCE_REFERENCE_H

#include "kernels/plain.h"
#include "kernels/sap_parameters.h"

/* out = D in, eqs. (2.1)-(2.4). */
bool reference_dirac(const struct background *b, double kappa, const spinor *in, spinor *out,
                     struct failure *why);

/* The same with a term that has been made once for many applications. */
struct site_term;
bool reference_dirac_with(const struct background *b, const struct site_term *term,
                          const spinor *in, spinor *out, struct failure *why);

/* out = Dhat in on the even sites, eq. (4.2), and 0 on the odd ones, where `in` is ignored. */
bool reference_dhat(const struct background *b, double kappa, const spinor *in, spinor *out,
                    struct failure *why);

/* psi = Msap eta: sections 2.3, 4.1 and 4.2. */
bool reference_msap(const struct background *b, double kappa, const struct sap_parameters *p,
                    const spinor *eta, spinor *psi, struct failure *why);

/* |eta - D psi| / |eta|. */
bool reference_residual(const struct background *b, double kappa, const spinor *eta,
                        const spinor *psi, double *residual, struct failure *why);

/* The mean of Re tr U_p / 3 over all plaquettes: 1 for the unit field. */
bool reference_plaquette(const struct geometry *g, const su3 *u, double *plaquette,
                         struct failure *why);

#endif
