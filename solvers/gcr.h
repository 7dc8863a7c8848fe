/* Restarted, preconditioned GCR for D psi = eta: sections 3.3, 3.4 and 4.4.
 *
 * The recursion runs in 32 bit. It restarts after nkv steps, or sooner once the residue has fallen
 * by five orders of magnitude, from a residue recomputed in 64 bit. Workspace: 2 nkv + 1 fields in
 * 32 bit. It gives up at max_iterations, at a NaN, or when a whole cycle has gained nothing. */
#ifndef SOLVERS_GCR_H
#define SOLVERS_GCR_H

#include "kernels/linalg/single.h"
#include "solvers/iteration.h"

/* The operator, as the 64-bit equation that it defines. The solution stays with it. */
struct gcr_operator {
    void *context;
    double (*start)(void *context); /* psi = 0; returns |eta| */
    void (*residue)(void *context, double factor, struct packet32 *rho); /* factor (eta - D psi) */
    /* psi += factor delta; returns the new |eta - D psi| */
    double (*correct)(void *context, double factor, const struct packet32 *delta);
};

struct gcr_preconditioner {
    void *context;
    /* xi = M rho and chi = D xi. M need not be accurate, nor the same each time. */
    void (*apply)(void *context, const struct packet32 *rho, struct packet32 *xi,
                  struct packet32 *chi);

    /* 0 for Fig. 3 as it stands. A step that takes less than this share out of the residue leaves
     * it much as it was, and M would answer with the same direction again and again. So the next
     * step hands M the last chi instead, as GMRES does. */
    double least_gain;
};

struct gcr;

/* Borrows the workspace, which it needs only during a solve. NULL if memory runs out on this rank.
 */
struct gcr *gcr_create(const struct fields32 *workspace, int nkv);
void gcr_destroy(struct gcr *gcr);

/* Collective. */
struct outcome gcr_solve(struct gcr *gcr, const struct gcr_operator *d,
                         const struct gcr_preconditioner *m, const struct stopping *stop);

#endif
