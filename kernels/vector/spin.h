/* The three steps of a hop: project, multiply, reconstruct.
 *
 * In the chiral representation
 *
 *     gamma_mu = ( 0      e_mu )      e_0 = -1,  e_k = -i sigma_k,
 *                ( e_mu^+  0   ),
 *
 * so that (1 + s gamma_mu) psi = (h, s e_mu^+ h) with h = upper + s e_mu lower and s = +-1. Only
 * the half spinor h is multiplied by the link, or sent to another rank: eq. (4.4). */
#ifndef KERNELS_VECTOR_SPIN_H
#define KERNELS_VECTOR_SPIN_H

#include "kernels/vector/lanes.h"

/* e_1 and e_2 exchange the two spins, which takes a shuffle. The hops along both can share that
 * one, on a packet whose lower half is `turned` by sigma_1. */
INLINE bool turns(const int mu)
{
    return mu == 1 || mu == 2;
}

INLINE weyl turn(weyl h)
{
    FOR_EACH (k, 3)
        h.c[k] = (vcomplex){sigma1(h.c[k].re), sigma1(h.c[k].im)};
    return h;
}

/* e_mu z, or e_mu sigma_1 z where mu turns. */
INLINE vcomplex times_e(const int mu, vcomplex z)
{
    switch (mu) {
    case 0:
        return (vcomplex){-z.re, -z.im};
    case 1:
        return (vcomplex){z.im, -z.re};
    case 2: /* -i sigma_2 sigma_1 = -sigma_3 */
        return (vcomplex){-sigma3(z.re), -sigma3(z.im)};
    default:
        return (vcomplex){sigma3(z.im), -sigma3(z.re)};
    }
}

INLINE vcomplex plus(vcomplex a, const int s, vcomplex b)
{
    return s > 0 ? (vcomplex){a.re + b.re, a.im + b.im} : (vcomplex){a.re - b.re, a.im - b.im};
}

/* The upper half of (1 + s gamma_mu) psi, for a psi that is turned if mu turns. */
INLINE weyl project_turned(const int mu, const int s, const packet *psi)
{
    weyl h;
    FOR_EACH (k, 3)
        h.c[k] = plus(psi->half[0].c[k], s, times_e(mu, psi->half[1].c[k]));
    return h;
}

INLINE weyl project(const int mu, const int s, const packet *psi)
{
    const packet turned = {{psi->half[0], turns(mu) ? turn(psi->half[1]) : psi->half[1]}};
    return project_turned(mu, s, &turned);
}

/* A link whose rows may lie apart. */
struct rows {
    const vreal *row[3];
};

/* W h, or W^+ h. */
INLINE weyl multiply_rows(struct rows w, const bool adjoint, weyl h)
{
    weyl result = {0};
    FOR_EACH (j, 3)
        FOR_EACH (i, 3) {
            const vcomplex u = for_both_spins(adjoint ? &w.row[j][i] : &w.row[i][j]), z = h.c[j];
            const vreal re = j == 0 ? u.re * z.re : result.c[i].re + u.re * z.re;
            const vreal im = j == 0 ? u.re * z.im : result.c[i].im + u.re * z.im;
            result.c[i] = adjoint ? (vcomplex){re + u.im * z.im, im - u.im * z.re}
                                  : (vcomplex){re - u.im * z.im, im + u.im * z.re};
        }
    return result;
}

INLINE struct rows rows_of(const vlink *w)
{
    return (struct rows){{w->c[0], w->c[1], w->c[2]}};
}

INLINE weyl multiply(const vlink *w, const bool adjoint, weyl h)
{
    return multiply_rows(rows_of(w), adjoint, h);
}

/* psi += sign (h, s e_mu^+ h), with e_k^+ = -e_k. */
INLINE void reconstruct(packet *psi, const int sign, const int mu, const int s, weyl h)
{
    const weyl turned = turns(mu) ? turn(h) : h;
    FOR_EACH (k, 3) {
        psi->half[0].c[k] = plus(psi->half[0].c[k], sign, h.c[k]);
        psi->half[1].c[k] =
            plus(psi->half[1].c[k], sign * (mu == 0 ? s : -s), times_e(mu, turned.c[k]));
    }
}

/* psi += (h, s e_mu^+ h), for a psi that is turned if mu turns. sigma_1 anticommutes with e_2. */
INLINE void reconstruct_turned(packet *psi, const int mu, const int s, weyl h)
{
    FOR_EACH (k, 3) {
        psi->half[0].c[k] = plus(psi->half[0].c[k], +1, h.c[k]);
        psi->half[1].c[k] = plus(psi->half[1].c[k], mu % 2 == 0 ? s : -s, times_e(mu, h.c[k]));
    }
}

#endif
