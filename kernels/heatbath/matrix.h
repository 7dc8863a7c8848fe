/* Complex 3x3 matrices, one in each lane. */
#ifndef KERNELS_HEATBATH_MATRIX_H
#define KERNELS_HEATBATH_MATRIX_H

#include "kernels/heatbath/vmath.h"

typedef struct {
    vcomplex c[3];
} vrow;

typedef struct {
    vrow row[3];
} vmatrix;

/* An SU(3) matrix as it is stored: its first two rows. Memory traffic costs more than the third. */
enum { LINK_REALS = 12 };

typedef union {
    vrow row[2];
    vreal part[LINK_REALS];
} stored_link;

INLINE vcomplex conjugate(vcomplex a)
{
    return (vcomplex){a.re, -a.im};
}

INLINE vreal complex_norm2(vcomplex a)
{
    return a.re * a.re + a.im * a.im;
}

INLINE vcomplex complex_scale(vreal factor, vcomplex a)
{
    return (vcomplex){factor * a.re, factor * a.im};
}

INLINE vcomplex complex_product(vcomplex a, vcomplex b)
{
    return (vcomplex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* sum + a b */
INLINE vcomplex complex_add_product(vcomplex sum, vcomplex a, vcomplex b)
{
    return (vcomplex){sum.re + a.re * b.re - a.im * b.im, sum.im + a.re * b.im + a.im * b.re};
}

enum form { PLAIN, ADJOINT };

INLINE vcomplex matrix_element(const vmatrix *m, enum form form, int i, int j)
{
    return form == ADJOINT ? conjugate(m->row[j].c[i]) : m->row[i].c[j];
}

INLINE vrow matrix_row(const vmatrix *m, enum form form, int i)
{
    vrow row;
    FOR_EACH (j, 3)
        row.c[j] = matrix_element(m, form, i, j);
    return row;
}

/* row * m, or row * m^+ */
INLINE vrow row_times(vrow row, const vmatrix *m, enum form form)
{
    vrow result;
    FOR_EACH (j, 3) {
        result.c[j] = complex_product(row.c[0], matrix_element(m, form, 0, j));
        result.c[j] = complex_add_product(result.c[j], row.c[1], matrix_element(m, form, 1, j));
        result.c[j] = complex_add_product(result.c[j], row.c[2], matrix_element(m, form, 2, j));
    }
    return result;
}

/* The third row of the SU(3) matrix whose first two are a and b: (a x b)*. */
INLINE vrow third_row(vrow a, vrow b)
{
    vrow result;
    FOR_EACH (i, 3) {
        const int j = (i + 1) % 3;
        const int k = (i + 2) % 3;
        const vcomplex minus_a = {-a.c[k].re, -a.c[k].im};
        result.c[i] =
            conjugate(complex_add_product(complex_product(a.c[j], b.c[k]), minus_a, b.c[j]));
    }
    return result;
}

INLINE vmatrix matrix_from_rows(vrow a, vrow b)
{
    return (vmatrix){{a, b, third_row(a, b)}};
}

INLINE vrow row_normalised(vrow a)
{
    const vreal scale =
        inverse_root(complex_norm2(a.c[0]) + complex_norm2(a.c[1]) + complex_norm2(a.c[2]));
    FOR_EACH (j, 3)
        a.c[j] = complex_scale(scale, a.c[j]);
    return a;
}

/* Back to SU(3), from nearby. */
INLINE void link_project(stored_link *u)
{
    u->row[0] = row_normalised(u->row[0]);
    u->row[1] = row_normalised(third_row(third_row(u->row[0], u->row[1]), u->row[0]));
}

#endif
