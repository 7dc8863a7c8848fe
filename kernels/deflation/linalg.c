#include "kernels/deflation/linalg.h"

#include "kernels/memory.h"

/* A pass takes so many fields at once. Sums run in 32 bit over a chunk, and in 64 across them. */
enum { TOGETHER = 4, CHUNK = 16384 / VECTOR_BYTES };

bool coarse_fields_allocate(struct coarse_fields *set, const struct geometry *g, int64_t length,
                            int count)
{
    *set = (struct coarse_fields){g, length, field_allocate(count * (length | 1), sizeof(vreal))};
    return set->storage != NULL;
}

static void count_pass(const struct coarse_fields *v, int count, int moved)
{
    meter_work(v->geometry->meter, WORK_LINALG32, v->length * PAIRS * 8 * count,
               v->length * VECTOR_BYTES * moved);
}

INLINE void add_overlaps(const struct coarse_fields *v, int first, const int count, const vreal *w,
                         int64_t begin, int64_t end, double complex *a)
{
    vcomplex sum[TOGETHER] = {0};
    for (int64_t i = begin; i < end; i++) {
        const vreal turned = times_minus_i(w[i]);
        FOR_EACH (l, count) {
            sum[l].re += coarse_field(v, first + l)[i] * w[i];
            sum[l].im += coarse_field(v, first + l)[i] * turned;
        }
    }
    FOR_EACH (l, count)
        a[l] += lanes_sum(sum[l].re) + I * lanes_sum(sum[l].im);
}

void coarse_overlaps(const struct coarse_fields *v, int first, int count, const vreal *w,
                     double complex *a)
{
    for (int l = 0; l < count; l++)
        a[l] = 0;
    for (int64_t begin = 0; begin < v->length; begin += CHUNK) {
        const int64_t end = begin + CHUNK < v->length ? begin + CHUNK : v->length;
        int l = 0;
        for (; l + TOGETHER <= count; l += TOGETHER)
            add_overlaps(v, first + l, TOGETHER, w, begin, end, a + l);
        for (; l < count; l++)
            add_overlaps(v, first + l, 1, w, begin, end, a + l);
    }
    count_pass(v, count, count + 1);
}

INLINE void add_multiples(const struct coarse_fields *v, int first, const int count,
                          const double complex *a, int64_t begin, int64_t end, vreal *restrict w)
{
    vcomplex factor[TOGETHER];
    FOR_EACH (l, count)
        factor[l] = (vcomplex){splat((real)creal(a[l])), splat((real)cimag(a[l]))};
    for (int64_t i = begin; i < end; i++) {
        vreal by_re = w[i], by_im = {0};
        FOR_EACH (l, count) {
            by_re += factor[l].re * coarse_field(v, first + l)[i];
            by_im += factor[l].im * coarse_field(v, first + l)[i];
        }
        w[i] = plus_i_times(by_re, by_im);
    }
}

void coarse_combine(const struct coarse_fields *v, int first, int count, const double complex *a,
                    double factor, vreal *w)
{
    for (int64_t begin = 0; begin < v->length; begin += CHUNK) {
        const int64_t end = begin + CHUNK < v->length ? begin + CHUNK : v->length;
        for (int64_t i = begin; i < end; i++)
            w[i] = factor == 0 ? (vreal){0} : (real)factor * w[i];
        int l = 0;
        for (; l + TOGETHER <= count; l += TOGETHER)
            add_multiples(v, first + l, TOGETHER, a + l, begin, end, w);
        for (; l < count; l++)
            add_multiples(v, first + l, 1, a + l, begin, end, w);
    }
    count_pass(v, count, count + 2);
}
