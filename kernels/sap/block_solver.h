/* The update of one block: steps (a) and (b) of section 4.1, even-odd preconditioned as in 4.2. */
#ifndef KERNELS_SAP_BLOCK_SOLVER_H
#define KERNELS_SAP_BLOCK_SOLVER_H

#include "kernels/sap/blocks.h"
#include "kernels/sap/lookahead.h"

/* A block, and its parts of the global fields. */
struct visit {
    const struct block *block;
    struct diagonal diagonal;
    const packet *eta;
    packet *psi;
    packet *rho;      /* between visits the residue is 0 on the odd sites, and not stored there */
    bool first_cycle; /* psi is still 0 and the residue eta; neither is stored yet */
    bool has_mail;
    bool has_guess; /* in the first cycle, psi is not 0 after all, and D psi is yet to subtract */
    bool guess_posted; /* the neighbours have had its hops already */
};

/* Subtracts the mail from the residue, solves, adds to psi, and leaves mail for the neighbours. */
void block_update(const struct sap *sap, const struct visit *visit, struct lookahead *next);

/* Leaves the neighbours the mail for the block's starting guess. */
void block_post_guess(const struct sap *sap, const struct visit *visit, struct lookahead *next);

/* After the last cycle: subtracts any mail, and overwrites the residue with D psi = eta - rho. */
void block_finish(const struct sap *sap, const struct visit *visit);

#endif
