/* Linear algebra on one packet, from which the fused loops of the solvers are put together. */
#ifndef KERNELS_VECTOR_ARITHMETIC_H
#define KERNELS_VECTOR_ARITHMETIC_H

#include "kernels/vector/packet.h"

/* Flops per site. */
enum { FLOPS_SCALE = 24, FLOPS_ADD = 24, FLOPS_NORM = 48, FLOPS_DOT = 96, FLOPS_AXPY = 96 };

/* Bytes per site of a field. */
enum { SPINOR_BYTES = 24 * sizeof(real), LINKS_BYTES = 72 * sizeof(real) };

INLINE vcomplex splat_complex(double complex z)
{
    return (vcomplex){splat((real)creal(z)), splat((real)cimag(z))};
}

INLINE packet packet_scale(vreal a, packet x)
{
    FOR_COMPONENTS (h, k) {
        x.half[h].c[k].re *= a;
        x.half[h].c[k].im *= a;
    }
    return x;
}

/* x + sign y */
INLINE packet packet_add(packet x, const int sign, packet y)
{
    FOR_COMPONENTS (h, k) {
        x.half[h].c[k].re += (real)sign * y.half[h].c[k].re;
        x.half[h].c[k].im += (real)sign * y.half[h].c[k].im;
    }
    return x;
}

/* a x + y */
INLINE packet packet_axpy(vcomplex a, packet x, packet y)
{
    FOR_COMPONENTS (h, k) {
        const vcomplex z = x.half[h].c[k];
        y.half[h].c[k].re = y.half[h].c[k].re + a.re * z.re - a.im * z.im;
        y.half[h].c[k].im = y.half[h].c[k].im + a.re * z.im + a.im * z.re;
    }
    return y;
}

/* (x, y), lane by lane. */
INLINE vcomplex packet_dot(packet x, packet y)
{
    vreal rr = {0}, ii = {0}, ri = {0}, ir = {0};
    FOR_COMPONENTS (h, k) {
        const vcomplex a = x.half[h].c[k], b = y.half[h].c[k];
        rr += a.re * b.re;
        ii += a.im * b.im;
        ri += a.re * b.im;
        ir += a.im * b.re;
    }
    return (vcomplex){rr + ii, ri - ir};
}

/* |x|^2, lane by lane. */
INLINE vreal packet_norm2(packet x)
{
    return packet_dot(x, x).re;
}

INLINE void accumulate(vcomplex *sum, vcomplex term)
{
    sum->re += term.re;
    sum->im += term.im;
}

#endif
