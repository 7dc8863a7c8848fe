/* Vectors whose lanes hold the real and imaginary parts of PAIRS complex numbers in turn, as the
 * coarse fields do; and the sums over lanes that fill such a vector. */
#ifndef KERNELS_DEFLATION_PAIRS_H
#define KERNELS_DEFLATION_PAIRS_H

#define PRECISION 32
#include "kernels/vector/lanes.h"

enum { PAIRS = LANES / 2 };

typedef uint32_t vword __attribute__((vector_size(VECTOR_BYTES)));

INLINE vreal times_minus_i(vreal z)
{
    return sigma3(sigma1(z));
}

/* a + i b */
INLINE vreal plus_i_times(vreal a, vreal b)
{
    return a - times_minus_i(b);
}

/* The numbers of a coarse field have the two chiralities in turn. */
INLINE vreal gamma5(vreal z)
{
    return z * __builtin_convertvector(1 - (lane_numbers() & 2), vreal);
}

/* Lane l of the result is lane from[l] of a and b laid end to end. */
INLINE vreal shuffle_two(vreal a, vreal b, vmask from)
{
#ifdef __clang__
    vreal result;
    FOR_EACH (l, LANES)
        result[l] = from[l] < LANES ? a[from[l] % LANES] : b[from[l] % LANES];
    return result;
#else
    return __builtin_shuffle(a, b, from);
#endif
}

/* Lane l of the result is the sum of the lanes of v[l]. Overwrites v. */
INLINE vreal sum_each(vreal v[LANES])
{
    const vmask even = 2 * lane_numbers(), odd = even + 1;
    FOR_EACH (level, __builtin_ctz(LANES))
        FOR_EACH (k, LANES / 2) {
            if (k < LANES / 2 >> level)
                v[k] = shuffle_two(v[2 * k], v[2 * k + 1], even) +
                       shuffle_two(v[2 * k], v[2 * k + 1], odd);
        }
    return v[0];
}

/* Rounds numbers below 2^22 to the nearest integer. */
INLINE vmask nearest(vreal x)
{
    const vreal big = splat(0x1.8p23F);
    return (vmask)(x + big) - (vmask)big;
}

#endif
