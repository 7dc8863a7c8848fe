/* Elementary functions on 32-bit vectors, good to a few units in the last place. They use plain
 * arithmetic only, so a lane's result depends neither on its position nor on the C library. */
#ifndef KERNELS_HEATBATH_VMATH_H
#define KERNELS_HEATBATH_VMATH_H

#define PRECISION 32
#include "kernels/simd.h"

#include <stdbool.h>

typedef uint32_t vword __attribute__((vector_size(VECTOR_BYTES)));

/* a where the mask is set, b elsewhere. */
INLINE vreal blend(vmask mask, vreal a, vreal b)
{
    return (vreal)((mask & (vmask)a) | (~mask & (vmask)b));
}

INLINE bool all_lanes(vmask mask)
{
    typedef int64_t vpair __attribute__((vector_size(VECTOR_BYTES)));
    int64_t all = -1;
    FOR_EACH (l, LANES / 2)
        all &= ((vpair)mask)[l];
    return all == -1;
}

/* 1 / sqrt(x) by Newton's method, from a guess that halves the exponent. Finite at x = 0. */
INLINE vreal inverse_root(vreal x)
{
    vreal y = (vreal)(0x5f3759dfU - ((vword)x >> 1));
    FOR_EACH (step, 3)
        y += y * (0.5F - 0.5F * x * y * y);
    return y;
}

/* sqrt(x), and 0 where rounding has made x negative. */
INLINE vreal root(vreal x)
{
    x = blend(x > 0, x, splat(0));
    return x * inverse_root(x);
}

/* ln x for normal x > 0. With x = 2^e m and m within a factor sqrt 2 of 1,
 * ln m = 2 artanh s, where s = (m - 1) / (m + 1). */
INLINE vreal logarithm(vreal x)
{
    const int32_t root_half = 0x3f3504f3;
    const vmask e = ((vmask)x - root_half) >> 23;
    const vreal m = (vreal)((vword)x - ((vword)e << 23));
    const vreal s = (m - 1) / (m + 1);
    const vreal z = s * s;
    const vreal series = 2 + z * (2.F / 3 + z * (2.F / 5 + z * (2.F / 7 + z * (2.F / 9))));
    return __builtin_convertvector(e, vreal) * 0.693147181F + s * series;
}

/* sin(pi x / 2) for |x| <= 1, by its Taylor series. */
INLINE vreal quarter_sine(vreal x)
{
    const vreal y = 1.570796327F * x;
    const vreal z = y * y;
    const vreal tail = 1.F / 5040 - z * (1.F / 362880 - z * (1.F / 39916800));
    return y - y * z * (1.F / 6 - z * (1.F / 120 - z * tail));
}

/* exp(i pi x) for |x| <= 1. */
INLINE vcomplex half_turn(vreal x)
{
    const vreal s = quarter_sine(x);
    const vreal c = quarter_sine(1 - blend(x < 0, -x, x));
    return (vcomplex){c * c - s * s, 2 * c * s};
}

#endif
