#include "solvers/deflation/modes.h"

#include "common/subspace.h"

#include <stdlib.h>
#include <string.h>

static int order_of(const struct modes *m)
{
    return (m->count + 2 * GROUP - 1) / (2 * GROUP) * (2 * GROUP);
}

bool modes_build(struct modes *m, const struct coarse *c)
{
    const struct aggregates *all = c->aggregates;
    *m = (struct modes){.count = 2 * c->vectors,
                        .w = {all->geometry, all->even * c->size, .halves = 2},
                        .l = {all->geometry, all->even * c->size, .halves = 1}};
    m->inverse = field_allocate((int64_t)order_of(m) * c->size, sizeof(vreal));
    return m->inverse && coarse_fields_allocate(&m->w, c->vectors) &&
           coarse_fields_allocate(&m->l, m->count);
}

void modes_release(struct modes *m)
{
    free(m->w.storage);
    free(m->l.storage);
    free(m->inverse);
    *m = (struct modes){0};
}

void modes_take(struct modes *m, const struct coarse_fields *fields)
{
    for (int k = 0; k < m->count / 2; k++)
        memcpy(coarse_field(&m->w, k), coarse_field(fields, k),
               (size_t)m->w.length * sizeof(vreal));
    coarse_orthonormalise(&m->w, m->count / 2);
}

void modes_prepare(struct modes *m, struct coarse *c, const struct coarse_fields *room)
{
    const int order = order_of(m);
    float complex *e = (float complex *)m->inverse;
    memset(e, 0, (size_t)order * order * sizeof *e);
    for (int j = 0; j < m->count; j++) {
        vreal *column = coarse_field(room, 0), *l = coarse_field(&m->l, j);
        const vreal *w = coarse_field(&m->w, j / 2);
        for (int64_t i = 0; i < m->w.length; i++)
            column[i] = 0.5F * (j % 2 == 0 ? w[i] + gamma5(w[i]) : w[i] - gamma5(w[i]));
        coarse_hops_adjoint(c, column, l, coarse_field(room, 1));

        /* Row j of E = 1 - L^+ W. */
        double complex overlaps[2 * MAX_VECTORS];
        coarse_overlaps(&m->w, m->count / 2, l, overlaps);
        coarse_sum(&m->w, overlaps, m->count);
        for (int k = 0; k < m->count; k++)
            e[k * order + j] = (float complex)((j == k) - conj(overlaps[k]));
    }
    matrix_invert(c->size, m->inverse);
}

void modes_apply(const struct modes *m, const vreal *v, const double complex *overlaps, vreal *out)
{
    const int size = order_of(m) / PAIRS;
    double complex a[2 * MAX_VECTORS];
    for (int i = 0; i < size; i++) {
        vreal by_re = {0}, by_im = {0};
        for (int j = 0; j < m->count; j++) {
            by_re += (real)creal(overlaps[j]) * m->inverse[j * size + i];
            by_im += (real)cimag(overlaps[j]) * m->inverse[j * size + i];
        }
        const vreal sum = plus_i_times(by_re, by_im);
        FOR_EACH (k, PAIRS)
            a[i * PAIRS + k] = sum[2 * k] + I * sum[2 * k + 1];
    }
    meter_work(m->w.geometry->meter, WORK_DEFLATION, 8L * m->count * m->count, 0);
    coarse_combine(&m->w, m->count / 2, a, 1, v, out);
}
