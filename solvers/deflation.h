/* The deflated Schwarz preconditioner, for GCR: M. Luescher, arXiv 0706.2298, in the two-level form
 * of A. Frommer et al., arXiv 1303.1377.
 *
 *     xi = P A^-1 P^+ rho,    then    xi += Msap (rho - D xi),    with A = P^+ D P.
 *
 * All functions but deflation_account are collective. */
#ifndef SOLVERS_DEFLATION_H
#define SOLVERS_DEFLATION_H

#include "common/subspace.h"
#include "kernels/linalg/single.h"
#include "kernels/sap.h"
#include "solvers/deflation/account.h"

struct deflation;

/* Builds the subspace at the kappa that `sap` has been set to, which should be the largest that is
 * to come. The aggregate must fit. `sap` must outlive the result. `room` has the fields of Msap,
 * SETUP_FIELDS more than there are vectors, and is overwritten. NULL on failure. */
struct deflation *deflation_create(const struct background *b, struct sap *sap, double kappa,
                                   const struct subspace_parameters *p, const struct fields32 *room,
                                   struct failure *why);
void deflation_destroy(struct deflation *d);

/* Keeps the subspace, and shifts the coarse operator. Msap must be given the same kappa. */
void deflation_set_kappa(struct deflation *d, double kappa);

/* xi as above, and chi = D xi. */
void deflation_apply(struct deflation *d, const struct packet32 *rho, struct packet32 *xi,
                     struct packet32 *chi);

struct deflation_account *deflation_account(struct deflation *d);

#endif
