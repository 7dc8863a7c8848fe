#include "kernels/deflation/linalg.h"

#include "common/subspace.h"
#include "kernels/memory.h"

#include <math.h>

/* A pass takes so many fields at once. Sums run in 32 bit over a chunk, and in 64 across them. */
enum { TOGETHER = 4, CHUNK = 24576 / VECTOR_BYTES };

bool coarse_fields_allocate(struct coarse_fields *v, int count)
{
    v->storage = field_allocate(count * (v->length | 1), sizeof(vreal));
    return v->storage != NULL;
}

static void count_pass(const struct coarse_fields *v, int count, int moved)
{
    meter_work(v->geometry->meter, WORK_DEFLATION, v->length * PAIRS * 8 * count,
               v->length * VECTOR_BYTES * moved);
}

struct chunk {
    int64_t begin, end;
};

static struct chunk chunk_at(const struct coarse_fields *v, int64_t begin)
{
    return (struct chunk){begin, begin + CHUNK < v->length ? begin + CHUNK : v->length};
}

/* Adds the lanes of each chirality to their own sum, or both to one. */
INLINE void add_lanes(vcomplex sum, int halves, double complex *a)
{
    vreal parts[LANES] = {sum.re + gamma5(sum.re), sum.im + gamma5(sum.im), sum.re - gamma5(sum.re),
                          sum.im - gamma5(sum.im)};
    const vreal twice = sum_each(parts);
    a[0] += 0.5 * (twice[0] + I * twice[1]);
    a[halves - 1] += 0.5 * (twice[2] + I * twice[3]);
}

INLINE void add_overlaps(const struct coarse_fields *v, int first, const int count, const vreal *w,
                         struct chunk chunk, double complex *a)
{
    vcomplex sum[TOGETHER] = {0};
    for (int64_t i = chunk.begin; i < chunk.end; i++) {
        const vreal turned = times_minus_i(w[i]);
        FOR_EACH (l, count) {
            sum[l].re += coarse_field(v, first + l)[i] * w[i];
            sum[l].im += coarse_field(v, first + l)[i] * turned;
        }
    }
    FOR_EACH (l, count)
        add_lanes(sum[l], v->halves, a + (ptrdiff_t)v->halves * (first + l));
}

void coarse_overlaps(const struct coarse_fields *v, int count, const vreal *w, double complex *a)
{
    for (int l = 0; l < v->halves * count; l++)
        a[l] = 0;
    for (int64_t begin = 0; begin < v->length; begin += CHUNK) {
        int l = 0;
        for (; l + TOGETHER <= count; l += TOGETHER)
            add_overlaps(v, l, TOGETHER, w, chunk_at(v, begin), a);
        for (; l < count; l++)
            add_overlaps(v, l, 1, w, chunk_at(v, begin), a);
    }
    count_pass(v, count, count + 1);
}

INLINE vreal by_chirality(double upper, double lower)
{
    const vmask is_lower = (lane_numbers() & 2) != 0;
    return (vreal)(((vmask)splat((real)upper) & ~is_lower) |
                   ((vmask)splat((real)lower) & is_lower));
}

INLINE void add_multiples(const struct coarse_fields *v, int first, const int count,
                          const double complex *a, struct chunk chunk, vreal *restrict out)
{
    vcomplex factor[TOGETHER];
    FOR_EACH (l, count) {
        const double complex *both = a + (ptrdiff_t)v->halves * (first + l);
        factor[l] = (vcomplex){by_chirality(creal(both[0]), creal(both[v->halves - 1])),
                               by_chirality(cimag(both[0]), cimag(both[v->halves - 1]))};
    }
    for (int64_t i = chunk.begin; i < chunk.end; i++) {
        vreal by_re = out[i], by_im = {0};
        FOR_EACH (l, count) {
            by_re += factor[l].re * coarse_field(v, first + l)[i];
            by_im += factor[l].im * coarse_field(v, first + l)[i];
        }
        out[i] = plus_i_times(by_re, by_im);
    }
}

void coarse_combine(const struct coarse_fields *v, int count, const double complex *a,
                    double factor, const vreal *w, vreal *out)
{
    for (int64_t begin = 0; begin < v->length; begin += CHUNK) {
        const struct chunk chunk = chunk_at(v, begin);
        for (int64_t i = chunk.begin; i < chunk.end; i++)
            out[i] = (real)factor * w[i];
        int l = 0;
        for (; l + TOGETHER <= count; l += TOGETHER)
            add_multiples(v, l, TOGETHER, a, chunk, out);
        for (; l < count; l++)
            add_multiples(v, l, 1, a, chunk, out);
    }
    count_pass(v, count, count + 2);
}

/* Classical, and so done twice. The second time gives the norm, by Pythagoras. */
void coarse_orthonormalise(const struct coarse_fields *v, int count)
{
    const int halves = v->halves;
    for (int k = 0; k < count; k++) {
        vreal *w = coarse_field(v, k);
        double complex a[2 * MAX_VECTORS];
        double original[2] = {0}, remaining[2] = {0};
        for (int pass = 0; pass < 2; pass++) {
            coarse_overlaps(v, k + 1, w, a);
            coarse_sum(v, a, halves * (k + 1));
            for (int h = 0; h < halves; h++)
                (pass == 0 ? original : remaining)[h] = creal(a[halves * k + h]);
            for (int l = 0; l < halves * k; l++) {
                remaining[l % halves] -= pass * creal(conj(a[l]) * a[l]);
                a[l] = -a[l];
            }
            coarse_combine(v, k, a, 1, w, w);
        }

        double factor[2] = {0};
        for (int h = 0; h < halves; h++)
            if (remaining[h] > 1e-10 * original[h] && remaining[h] > 1e-30)
                factor[h] = 1 / sqrt(remaining[h]);
        const vreal factors = by_chirality(factor[0], factor[halves - 1]);
        for (int64_t i = 0; i < v->length; i++)
            w[i] = (vreal)((vmask)(factors * w[i]) & (factors > 0)); /* clears a NaN too */
    }
}
