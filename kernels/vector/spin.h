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

INLINE vcomplex times_e(const int mu, vcomplex z)
{
    switch (mu) {
    case 0:
        return (vcomplex){-z.re, -z.im};
    case 1:
        return (vcomplex){sigma1(z.im), -sigma1(z.re)};
    case 2: /* -i sigma_2 = -sigma_3 sigma_1 */
        return (vcomplex){-sigma3(sigma1(z.re)), -sigma3(sigma1(z.im))};
    default:
        return (vcomplex){sigma3(z.im), -sigma3(z.re)};
    }
}

INLINE vcomplex plus(vcomplex a, const int s, vcomplex b)
{
    return s > 0 ? (vcomplex){a.re + b.re, a.im + b.im} : (vcomplex){a.re - b.re, a.im - b.im};
}

/* The upper half of (1 + s gamma_mu) psi. */
INLINE weyl project(const int mu, const int s, const packet *psi)
{
    weyl h;
    FOR_EACH (k, 3) {
        h.c[k] = plus(psi->half[0].c[k], s, times_e(mu, psi->half[1].c[k]));
    }
    return h;
}

/* W h, or W^+ h. */
INLINE weyl multiply(const vlink *w, const bool adjoint, weyl h)
{
    weyl result = {0};
    FOR_EACH (j, 3)
        FOR_EACH (i, 3) {
            vcomplex u = for_both_spins(adjoint ? &w->c[j][i] : &w->c[i][j]);
            if (adjoint)
                u.im = -u.im;
            const vcomplex z = h.c[j], sum = result.c[i];
            result.c[i].re = (j == 0 ? u.re * z.re : sum.re + u.re * z.re) - u.im * z.im;
            result.c[i].im = (j == 0 ? u.re * z.im : sum.im + u.re * z.im) + u.im * z.re;
        }
    return result;
}

/* psi += sign (h, s e_mu^+ h) */
INLINE void reconstruct(packet *psi, const int sign, const int mu, const int s, weyl h)
{
    const int lower_sign = sign * (mu == 0 ? s : -s); /* e_k^+ = -e_k */
    FOR_EACH (k, 3) {
        psi->half[0].c[k] = plus(psi->half[0].c[k], sign, h.c[k]);
        psi->half[1].c[k] = plus(psi->half[1].c[k], lower_sign, times_e(mu, h.c[k]));
    }
}

#endif
