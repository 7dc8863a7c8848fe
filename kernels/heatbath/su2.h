/* The update of one SU(2) subgroup.
 *
 * With W = (sum of staples) * U, the link U -> Ua has the weight exp(beta/3 Re tr Wa). For a in the
 * subgroup, Re tr Wa = Re tr(w a) / 2 + const, where w = |w| v is the part of W's 2x2 block that is
 * a multiple of an SU(2) matrix v. */
#ifndef KERNELS_HEATBATH_SU2_H
#define KERNELS_HEATBATH_SU2_H

#include "kernels/heatbath/dice.h"
#include "kernels/heatbath/matrix.h"

/* The matrix (  p   q  )
 *            ( -q*  p* ) */
typedef struct {
    vcomplex p, q;
} vsu2;

INLINE vreal su2_determinant(vsu2 a)
{
    return complex_norm2(a.p) + complex_norm2(a.q);
}

INLINE vsu2 su2_adjoint(vsu2 a)
{
    return (vsu2){conjugate(a.p), complex_scale(splat(-1), a.q)};
}

INLINE vsu2 su2_scale(vreal factor, vsu2 a)
{
    return (vsu2){complex_scale(factor, a.p), complex_scale(factor, a.q)};
}

/* (x, y) <- (x, y) a */
INLINE void su2_rotate(vsu2 a, vcomplex *x, vcomplex *y)
{
    const vcomplex minus_q_star = {-a.q.re, a.q.im};
    const vcomplex first = complex_add_product(complex_product(*x, a.p), *y, minus_q_star);
    *y = complex_add_product(complex_product(*x, a.q), *y, conjugate(a.p));
    *x = first;
}

INLINE vsu2 su2_product(vsu2 a, vsu2 b)
{
    su2_rotate(b, &a.p, &a.q);
    return a;
}

/* U <- Ua and W <- Wa, with a embedded in rows and columns i and j. */
INLINE void su2_apply(vsu2 a, int i, int j, stored_link *u, vmatrix *w)
{
    FOR_EACH (k, 3)
        su2_rotate(a, &w->row[k].c[i], &w->row[k].c[j]);
    FOR_EACH (k, 2)
        su2_rotate(a, &u->row[k].c[i], &u->row[k].c[j]);
}

/* w. If it vanishes, all a are equally likely, and a tiny multiple of 1 stands in for it. */
INLINE vsu2 su2_part(const vmatrix *m, int i, int j)
{
    const vcomplex *upper = m->row[i].c;
    const vcomplex *lower = m->row[j].c;
    vsu2 w = {{upper[i].re + lower[j].re, upper[i].im - lower[j].im},
              {upper[j].re - lower[i].re, upper[j].im + lower[i].im}};
    w.p.re = blend(su2_determinant(w) < 1e-24F, splat(2e-12F), w.p.re);
    return w;
}

/* Overrelaxation: a = (v^+)^2 takes v to v^+, which has the same trace. */
INLINE vsu2 su2_reflection(vsu2 w)
{
    const vreal scale = 2 * w.p.re / su2_determinant(w);
    vsu2 a = su2_scale(scale, su2_adjoint(w));
    a.p.re -= 1;
    return a;
}

/* d = 1 - x0, with x0 in [-1, 1] drawn from sqrt(1 - x0^2) exp(alpha x0).
 *
 * Kennedy and Pendleton propose d from sqrt(d) exp(-alpha d) and accept with sqrt(1 - d/2). That
 * stalls as alpha -> 0, where a flat proposal takes over: 4 tries in 10 or more succeed at any
 * alpha. A lane keeps its first success, however long the others take. */
INLINE vreal su2_distance(vreal alpha, const struct dice *dice)
{
    const vmask flat = alpha < 0.73F;
    const vreal width = 1 / blend(flat, splat(1), alpha);
    vreal result = {0};
    vmask done = {0};
    uint32_t draw = 1;
    do {
        vreal r[4];
        dice_roll(dice, draw++, r);
        const vreal exponential = -logarithm(r[0]);
        const vreal sine = quarter_sine(r[1]);
        const vreal peaked = width * (exponential - sine * sine * logarithm(r[2]));
        const vreal d = blend(flat, 2 * r[1], peaked);
        const vreal bound = blend(flat, d * (2 - d), 1 - 0.5F * d);
        result = blend(done, result, d);
        done |= ~((r[3] * r[3] > bound) | (flat & (alpha * d > exponential))); /* a NaN ends it */
    } while (!all_lanes(done));
    return result;
}

/* An SU(2) matrix x with the weight exp(alpha tr x / 2) in the Haar measure. */
INLINE vsu2 su2_draw(vreal alpha, const struct dice *dice)
{
    vreal r[4];
    dice_roll(dice, 0, r);
    const vreal cos_theta = 2 * r[0] - 1;
    const vreal sin_theta = 2 * root(r[0] * (1 - r[0]));
    const vcomplex azimuth = half_turn(2 * r[1] - 1);

    const vreal d = su2_distance(alpha, dice);
    const vreal radius = root(d * (2 - d));
    return (vsu2){{1 - d, radius * cos_theta}, complex_scale(radius * sin_theta, azimuth)};
}

/* Heat bath: a = x v^+, with alpha = |w| beta / 3. */
INLINE vsu2 su2_heat(vsu2 w, real beta, const struct dice *dice)
{
    const vreal determinant = su2_determinant(w);
    const vreal inverse = inverse_root(determinant);
    const vsu2 x = su2_draw(beta / 3 * determinant * inverse, dice);
    return su2_product(x, su2_scale(inverse, su2_adjoint(w)));
}

#endif
