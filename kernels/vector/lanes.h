/* Moving numbers between the lanes of a vector; lane 2 s + a is site s, spin a. */
#ifndef KERNELS_VECTOR_LANES_H
#define KERNELS_VECTOR_LANES_H

#include "kernels/vector/packet.h"

#ifdef __AVX512F__
#include <immintrin.h>
#endif

/* 0, 1, 2, ... */
INLINE vmask lane_numbers(void)
{
    vmask l = {0};
    FOR_EACH (i, LANES)
        l[i] = i;
    return l;
}

/* Pauli's sigma_1 and sigma_3. */
INLINE vreal sigma1(vreal v)
{
    return shuffle(v, lane_numbers() ^ 1);
}

INLINE vreal sigma3(vreal v)
{
    return v * __builtin_convertvector(1 - 2 * (lane_numbers() & 1), vreal);
}

/* An entry of a vlink, with its real and its imaginary part each in both lanes of the site. Intel's
 * cores can duplicate lanes as they load, but compilers load once and shuffle twice, on a port that
 * the multiplications need. */
INLINE vcomplex for_both_spins(const vreal *entry)
{
    vcomplex u = {shuffle(*entry, lane_numbers() & ~1), shuffle(*entry, lane_numbers() | 1)};
#if defined(__AVX2__) && PRECISION == 32
    __asm__("vmovsldup {%1, %0|%0, %1}" : "=v"(u.re) : "m"(*entry));
    __asm__("vmovshdup {%1, %0|%0, %1}" : "=v"(u.im) : "m"(*entry));
#elif defined(__AVX2__)
    __asm__("vmovddup {%1, %0|%0, %1}" : "=v"(u.re) : "m"(*entry));
#elif defined(VECTOR_SVE)
    const sve_real both = *entry;
    u = (vcomplex){(sve_real)svtrn1(both, both), (sve_real)svtrn2(both, both)};
#endif
    return u;
}

/* All ones in the lanes whose bit is set. */
INLINE vmask lanes_in(unsigned set)
{
    return -(((real_bits)set + (vmask){0}) >> lane_numbers() & 1);
}

/* Site s of the result is site s ^ swap of v; lanes outside the set `keep` become 0. */
INLINE vreal move_sites(vreal v, int swap, unsigned keep)
{
    const vmask from = lane_numbers() ^ (2 * swap);
#if defined(__AVX512F__) && PRECISION == 32
    return _mm512_maskz_permutexvar_ps((__mmask16)keep, (__m512i)from, v);
#elif defined(__AVX512F__)
    return _mm512_maskz_permutexvar_pd((__mmask8)keep, (__m512i)from, v);
#elif defined(VECTOR_SVE)
    /* An index beyond the vector gives 0. */
    return (sve_real)svtbl((sve_real)v, (sve_lanes)(from | ~lanes_in(keep)));
#else
    /* Narrow vectors often lack a variable shuffle, and with two sites they need none. */
    if (SITES > 2)
        v = shuffle(v, from);
    else if (SITES == 2 && swap)
        v = shuffle(v, lane_numbers() ^ 2);
    return (vreal)((vmask)v & lanes_in(keep));
#endif
}

#endif
