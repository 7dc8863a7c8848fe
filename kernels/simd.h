/* The vector type beneath all kernels. Its width follows the compiler's target, and its precision
 * the macro PRECISION (32 or 64), which the including file or the Makefile defines. */
#ifndef KERNELS_SIMD_H
#define KERNELS_SIMD_H

#include <stddef.h>
#include <stdint.h>

#if defined(__AVX512F__)
#define VECTOR_BYTES 64
#elif defined(__AVX2__)
#define VECTOR_BYTES 32
#elif defined(__ARM_FEATURE_SVE_BITS) && \
    (__ARM_FEATURE_SVE_BITS == 256 || __ARM_FEATURE_SVE_BITS == 512)
#define VECTOR_SVE
#define VECTOR_BYTES (__ARM_FEATURE_SVE_BITS / 8)
#else
#define VECTOR_BYTES 16
#endif

#if PRECISION == 32
typedef float real;
typedef int32_t real_bits;
#elif PRECISION == 64
typedef double real;
typedef int64_t real_bits;
#else
#error "define PRECISION as 32 or 64"
#endif

/* PRECISE(dirac, _apply) is dirac32_apply or dirac64_apply. */
#define PRECISE_PASTE(stem, bits, ending) stem##bits##ending
#define PRECISE_EXPAND(stem, bits, ending) PRECISE_PASTE(stem, bits, ending)
#define PRECISE(stem, ending) PRECISE_EXPAND(stem, PRECISION, ending)

#define LANES (VECTOR_BYTES * 8 / PRECISION)

typedef real vreal __attribute__((vector_size(VECTOR_BYTES)));
typedef real_bits vmask __attribute__((vector_size(VECTOR_BYTES))); /* also lane numbers */

typedef struct {
    vreal re, im;
} vcomplex;

#ifdef VECTOR_SVE
#include <arm_sve.h>

/* The same vectors as Arm's intrinsics know them; an assignment converts. */
#define SVE_LENGTH __attribute__((arm_sve_vector_bits(8 * VECTOR_BYTES)))
typedef PRECISE(svfloat, _t) sve_real SVE_LENGTH;
typedef PRECISE(svuint, _t) sve_lanes SVE_LENGTH;
#endif

/* Kernels are built from small functions, specialised by their constant arguments. */
#define INLINE static inline __attribute__((always_inline))
#if !defined(__OPTIMIZE__) || defined(__SANITIZE_ADDRESS__)
#define UNROLL
#elif defined(__clang__)
#define UNROLL _Pragma("unroll 16")
#else
#define UNROLL _Pragma("GCC unroll 16")
#endif

/* An unrolled loop over i = 0, ..., count - 1. */
#define FOR_EACH(i, count) UNROLL for (int i = 0; i < (count); i++) /* NOLINT(*-parentheses) */

INLINE vreal splat(real x)
{
    return x - (vreal){0};
}

/* The sum of the lanes, in double precision. */
INLINE double lanes_sum(vreal v)
{
    double sum = 0;
    FOR_EACH (l, LANES)
        sum += v[l];
    return sum;
}

/* Lane l of the result is lane from[l] of v. */
INLINE vreal shuffle(vreal v, vmask from)
{
#if defined(__clang__) && defined(VECTOR_SVE)
    return (sve_real)svtbl((sve_real)v, (sve_lanes)from);
#elif defined(__clang__)
    vreal result;
    FOR_EACH (l, LANES)
        result[l] = v[from[l]];
    return result;
#else
    return __builtin_shuffle(v, from);
#endif
}

#endif
