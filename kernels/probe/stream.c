#include "kernels/probe/probe.h"

#define PRECISION 64
#include "kernels/simd.h"

/* The array is read in several streams at once, as a kernel reads its fields: one stream alone does
 * not keep the memory busy. Separate sums let the additions keep up with the loads from L1. */
enum { STREAMS = 4, SUMS = 2 * STREAMS };

double probe_read(const double *a, int64_t count, int64_t sweeps)
{
    const vreal *const v = (const vreal *)a;
    const int64_t length = count / LANES / STREAMS;
    vreal sums[SUMS] = {{0}};
    for (int64_t sweep = 0; sweep < sweeps; sweep++)
        for (int64_t i = 0; i < length; i += 2) {
            FOR_EACH (j, SUMS)
                sums[j] += v[j / 2 * length + i + j % 2];
        }

    vreal total = {0};
    FOR_EACH (j, SUMS)
        total += sums[j];
    return lanes_sum(total);
}

void probe_triad(double *a, const double *b, const double *c, double s, int64_t count)
{
    vreal *const out = (vreal *)a;
    const vreal *const x = (const vreal *)b, *const y = (const vreal *)c;
    for (int64_t i = 0; i < count / LANES; i++)
        out[i] = x[i] + s * y[i];
}
