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

/* Lane l of a move comes from lane l ^ 2 move, or for the last two from a quarter further on or
 * back (kernels/vector/box.h). */
#define FROM(l, m) (((m) < 8 ? (l) ^ 2 * (m) : (l) + LANES / 4 * ((m) == 8 ? 1 : 3)) % LANES)
#define FROM_4(l, m) FROM(l, m), FROM((l) + 1, m), FROM((l) + 2, m), FROM((l) + 3, m)
#define MOVE(m) FROM_4(0, m), FROM_4(4, m), FROM_4(8, m), FROM_4(12, m)
static const union {
    real_bits lanes[16];
    vmask from;
} moves[] = {{{MOVE(0)}}, {{MOVE(1)}}, {{MOVE(2)}}, {{MOVE(3)}}, {{MOVE(4)}},
             {{MOVE(5)}}, {{MOVE(6)}}, {{MOVE(7)}}, {{MOVE(8)}}, {{MOVE(9)}}};
#undef MOVE
#undef FROM_4
#undef FROM

/* Moves the sites of v; lanes outside the set `keep` become 0. */
INLINE vreal move_sites(vreal v, int move, unsigned keep)
{
#if defined(__AVX512F__) && PRECISION == 32
    return _mm512_maskz_permutexvar_ps((__mmask16)keep, (__m512i)moves[move].from, v);
#elif defined(__AVX512F__)
    return _mm512_maskz_permutexvar_pd((__mmask8)keep, (__m512i)moves[move].from, v);
#elif defined(VECTOR_SVE)
    /* An index beyond the vector gives 0. */
    return (sve_real)svtbl((sve_real)v, (sve_lanes)(moves[move].from | ~lanes_in(keep)));
#else
    /* Narrow vectors often lack a variable shuffle, and with two sites they need none. */
    if (SITES > 2)
        v = shuffle(v, moves[move].from);
    else if (SITES == 2 && move)
        v = shuffle(v, lane_numbers() ^ 2);
    return (vreal)((vmask)v & lanes_in(keep));
#endif
}

typedef real vquarter
    __attribute__((vector_size(LANES < 4 ? sizeof(real) : VECTOR_BYTES / 4), may_alias));

INLINE vquarter quarter_of(vreal v, const int which)
{
    const union {
        vreal whole;
        vquarter quarters[4];
    } parts = {v};
    return parts.quarters[which];
}

/* The inverse, into the lanes `keep`; the others become 0. */
INLINE vreal from_quarter(const vquarter *q, unsigned keep)
{
#if defined(__AVX512F__) && PRECISION == 32
    return _mm512_maskz_broadcast_f32x4((__mmask16)keep, *q);
#else
    vreal v = {0};
    FOR_EACH (l, LANES)
        v[l] = (*q)[l % (sizeof *q / sizeof(real))];
    return (vreal)((vmask)v & lanes_in(keep));
#endif
}

#endif
