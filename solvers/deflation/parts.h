/* The inside of struct deflation. */
#ifndef SOLVERS_DEFLATION_PARTS_H
#define SOLVERS_DEFLATION_PARTS_H

#include "solvers/deflation/account.h"
#include "solvers/deflation/gmres.h"

struct deflation {
    struct subspace_parameters parameters;
    struct sap *sap;
    double kappa;

    struct aggregates aggregates;
    struct subspace subspace;
    struct coarse coarse;
    struct modes modes;
    struct gmres gmres;
    vreal *b, *x; /* coarse fields */

    struct deflation_account account;
};

/* Fills in the subspace, the coarse operator and its modes. Collective. */
bool deflation_set_up(struct deflation *d, const struct background *b, const struct fields32 *room,
                      struct failure *why);

#endif
