/* The coarse solve: restarted GMRES on the even-odd system, deflated as in modes.h.
 *
 * An iteration costs the two exchanges of Ahat and one global sum. It gives up after a few
 * restarts, or when one has gained little, and leaves what it has: the outer GCR can use any
 * direction. */
#ifndef SOLVERS_DEFLATION_GMRES_H
#define SOLVERS_DEFLATION_GMRES_H

#include "common/subspace.h"
#include "solvers/deflation/modes.h"

struct gmres {
    struct coarse *coarse;
    const struct modes *modes;
    struct coarse_fields v;    /* the Krylov basis */
    struct coarse_fields work; /* free between solves */

    double complex l_v[COARSE_NKV + 1][2 * MAX_VECTORS]; /* L^+ v_k */

    /* The Hessenberg matrix by columns, and |r| e_0, both after the Givens rotations. */
    double complex h[COARSE_NKV][COARSE_NKV], g[COARSE_NKV + 1];
    double complex cosine[COARSE_NKV];
    double sine[COARSE_NKV];
};

/* False if memory runs out on this rank. Release it in either case. */
bool gmres_build(struct gmres *s, struct coarse *c, const struct modes *m);
void gmres_release(struct gmres *s);

/* Solves A x = b until the residue of the even-odd system has fallen by `tolerance`, and returns
 * the number of iterations. Where the iteration overflows, x is 0. Collective. */
int gmres_solve(struct gmres *s, const vreal *b, double tolerance, vreal *x);

#endif
