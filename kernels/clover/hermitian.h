/* Entries and the inverse of the O(a) term's blocks. */
#ifndef KERNELS_CLOVER_HERMITIAN_H
#define KERNELS_CLOVER_HERMITIAN_H

#include "kernels/plain.h"

/* For i < j. */
static inline int hermitian_place(int i, int j)
{
    return i * (9 - i) / 2 + j - 1;
}

static inline double complex hermitian_entry(const hermitian6 *a, int i, int j)
{
    if (i == j)
        return a->diagonal[i];
    return i < j ? a->upper[hermitian_place(i, j)] : conj(a->upper[hermitian_place(j, i)]);
}

/* Ignores what lies below the diagonal. */
static inline void hermitian_set(hermitian6 *a, int i, int j, double complex value)
{
    if (i == j)
        a->diagonal[i] = creal(value);
    else if (i < j)
        a->upper[hermitian_place(i, j)] = value;
}

/* Replaces a by its inverse, and returns the largest modulus among the entries of that: infinite if
 * there is none. The matrix need not be positive. */
double hermitian_invert(hermitian6 *a);

#endif
