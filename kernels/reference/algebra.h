/* Matrices and spinors of one site, in plain complex arithmetic. */
#ifndef KERNELS_REFERENCE_ALGEBRA_H
#define KERNELS_REFERENCE_ALGEBRA_H

#include "kernels/plain.h"

static inline su3 su3_adjoint(const su3 *u)
{
    su3 result;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            result.c[i][j] = conj(u->c[j][i]);
    return result;
}

static inline su3 su3_product(const su3 *u, const su3 *v)
{
    su3 result;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            result.c[i][j] =
                u->c[i][0] * v->c[0][j] + u->c[i][1] * v->c[1][j] + u->c[i][2] * v->c[2][j];
    return result;
}

static inline spinor su3_times_spinor(const su3 *u, const spinor *psi)
{
    spinor result;
    for (int s = 0; s < 4; s++)
        for (int i = 0; i < 3; i++)
            result.c[s][i] =
                u->c[i][0] * psi->c[s][0] + u->c[i][1] * psi->c[s][1] + u->c[i][2] * psi->c[s][2];
    return result;
}

/* a x + b y */
static inline spinor spinor_combine(double complex a, const spinor *x, double complex b,
                                    const spinor *y)
{
    spinor result;
    for (int s = 0; s < 4; s++)
        for (int c = 0; c < 3; c++)
            result.c[s][c] = a * x->c[s][c] + b * y->c[s][c];
    return result;
}

static inline double complex spinor_dot(const spinor *x, const spinor *y)
{
    double complex sum = 0;
    for (int s = 0; s < 4; s++)
        for (int c = 0; c < 3; c++)
            sum += conj(x->c[s][c]) * y->c[s][c];
    return sum;
}

/* gamma_mu psi in the chiral representation, gamma_5 = diag(1, 1, -1, -1). Each row of a gamma
 * matrix has one entry. */
static inline spinor gamma_times(int mu, const spinor *psi)
{
    static const int column[DIMENSIONS][4] = {
        {2, 3, 0, 1}, {3, 2, 1, 0}, {3, 2, 1, 0}, {2, 3, 0, 1}};
    static const double complex entry[DIMENSIONS][4] = {
        {-1, -1, -1, -1}, {-I, -I, I, I}, {-1, 1, 1, -1}, {-I, I, I, -I}};
    spinor result;
    for (int s = 0; s < 4; s++)
        for (int c = 0; c < 3; c++)
            result.c[s][c] = entry[mu][s] * psi->c[column[mu][s]][c];
    return result;
}

/* One of the eight terms of eq. (2.3) that couple x to a neighbour y, given the link between them:
 *
 *     FORWARD:   sum -= (1 - gamma_mu) U(x, mu)    psi(y) / 2,   y = x + mu
 *     BACKWARD:  sum -= (1 + gamma_mu) U(y, mu)^-1 psi(y) / 2,   y = x - mu
 *
 * `phase` is -1 across an antiperiodic boundary. */
static inline void add_hop(spinor *sum, int mu, int side, double phase, const su3 *link,
                           const spinor *psi)
{
    const su3 u = side == FORWARD ? *link : su3_adjoint(link);
    const spinor moved = su3_times_spinor(&u, psi);
    const spinor turned = gamma_times(mu, &moved);
    const double sign = side == FORWARD ? -1 : 1;
    for (int s = 0; s < 4; s++)
        for (int c = 0; c < 3; c++)
            sum->c[s][c] -= 0.5 * phase * (moved.c[s][c] + sign * turned.c[s][c]);
}

/* The phase of the hop from the local site x. */
static inline double boundary_phase(const struct background *b, shape x, int mu, int side)
{
    const int t = b->geometry->origin.n[0] + x.n[0];
    const int edge = side == FORWARD ? b->geometry->lattice.n[0] - 1 : 0;
    return b->antiperiodic && mu == 0 && t == edge ? -1 : 1;
}

#endif
