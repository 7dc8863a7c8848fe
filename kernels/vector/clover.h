/* The O(a) term of a packet: two Hermitian 6 x 6 blocks per site, in 72 real numbers.
 *
 * An entry that keeps the spin acts lane by lane, and one that changes it acts after sigma_1. What
 * lies below the diagonal in colour is the conjugate of what lies above. */
#ifndef KERNELS_VECTOR_CLOVER_H
#define KERNELS_VECTOR_CLOVER_H

#include "kernels/clover/hermitian.h"
#include "kernels/vector/lanes.h"

enum { FLOPS_CLOVER = 504, CLOVER_BYTES = 72 * sizeof(real) }; /* per site */

/* Lane 2 s + a has the row of site s, spin a and colour k. The pairs of colours k < j are numbered
 * k + j - 1. */
typedef struct {
    vreal diagonal[3];
    vreal flip[3];     /* spin 0 from spin 1, within colour k: real and imaginary part */
    vcomplex same[3];  /* from colour j and spin a */
    vcomplex other[3]; /* from colour j and the other spin */
} vblock;

typedef struct {
    vblock half[2];
} vclover;

static inline void vblock_put(vblock *m, int site, const hermitian6 *a)
{
    for (int k = 0; k < 3; k++) {
        m->flip[k][2 * site] = (real)creal(hermitian_entry(a, k, 3 + k));
        m->flip[k][2 * site + 1] = (real)cimag(hermitian_entry(a, k, 3 + k));
        for (int spin = 0; spin < 2; spin++) {
            const int lane = 2 * site + spin, row = 3 * spin + k;
            m->diagonal[k][lane] = (real)a->diagonal[row];
            for (int j = k + 1; j < 3; j++) {
                const double complex same = hermitian_entry(a, row, 3 * spin + j);
                const double complex other = hermitian_entry(a, row, 3 * !spin + j);
                m->same[k + j - 1].re[lane] = (real)creal(same);
                m->same[k + j - 1].im[lane] = (real)cimag(same);
                m->other[k + j - 1].re[lane] = (real)creal(other);
                m->other[k + j - 1].im[lane] = (real)cimag(other);
            }
        }
    }
}

/* sum + a z, or with `conjugate` sum + a* z. */
INLINE vcomplex add_product(vcomplex sum, vcomplex a, const bool conjugate, vcomplex z)
{
    if (conjugate)
        a.im = -a.im;
    return (vcomplex){sum.re + a.re * z.re - a.im * z.im, sum.im + a.re * z.im + a.im * z.re};
}

INLINE vcomplex other_spin(vcomplex z)
{
    return (vcomplex){sigma1(z.re), sigma1(z.im)};
}

INLINE weyl vblock_times(const vblock *m, weyl z)
{
    weyl result;
    FOR_EACH (k, 3) {
        /* First what is bound for the other spin's lane, which lets one shuffle serve it all. */
        const vcomplex flip = for_both_spins(&m->flip[k]);
        const vreal flip_im = sigma3(flip.im);
        vcomplex sum = {flip.re * z.c[k].re + flip_im * z.c[k].im,
                        flip.re * z.c[k].im - flip_im * z.c[k].re};
        FOR_EACH (j, k)
            sum = add_product(sum, m->other[k + j - 1], true, z.c[j]);
        sum = other_spin(sum);

        sum.re += m->diagonal[k] * z.c[k].re;
        sum.im += m->diagonal[k] * z.c[k].im;
        FOR_EACH (j, 3) {
            if (j != k)
                sum = add_product(sum, m->same[k + j - 1], j < k, z.c[j]);
            if (j > k)
                sum = add_product(sum, m->other[k + j - 1], false, other_spin(z.c[j]));
        }
        result.c[k] = sum;
    }
    return result;
}

INLINE packet vclover_times(const vclover *m, packet x)
{
    return (packet){{vblock_times(&m->half[0], x.half[0]), vblock_times(&m->half[1], x.half[1])}};
}

#endif
