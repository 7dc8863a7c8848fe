#include "kernels/linalg/single.h"

#define PRECISION 32
#include "kernels/memory.h"
#include "kernels/vector/arithmetic.h"
#include "kernels/vector/prefetch.h"

#include <math.h>

/* A pass over many fields takes a chunk of each in turn, while the chunk of the field that they all
 * meet stays in the first-level cache. Sums run in 32 bit within a chunk, and in 64 across them. */
enum { CHUNK = 12288 / sizeof(packet) };

/* Between fields, so that equal indices do not compete for the same cache sets. */
enum { GAP = 2 * CHUNK + 1 };

bool fields32_allocate(struct fields32 *set, const struct geometry *g, int64_t packets, int count)
{
    *set = (struct fields32){.geometry = g, .packets = packets};
    set->storage = field_allocate(count * (packets + GAP), sizeof(packet));
    return set->storage != NULL;
}

packet *fields32_at(const struct fields32 *set, int k)
{
    return set->storage + k * (set->packets + GAP);
}

static int64_t chunk_end(const struct fields32 *set, int64_t begin)
{
    return begin + CHUNK < set->packets ? begin + CHUNK : set->packets;
}

/* The chunk that follows that of field l, among the first `count`, indexed like field l. */
static const packet *next_chunk(const struct fields32 *set, int l, int count)
{
    return l + 1 < count ? fields32_at(set, l + 1) : fields32_at(set, 0) + CHUNK;
}

/* The pages of the chunks that come next, for all fields in one burst. */
INLINE void prefetch_next_pages(const struct fields32 *set, int count, int64_t begin)
{
    for (int l = 0; l < count; l++)
        prefetch_pages(fields32_at(set, l) + begin + CHUNK, CHUNK * sizeof(packet));
}

static void count_pass(const struct fields32 *set, int64_t flops_per_site, int64_t fields_moved)
{
    const int64_t sites = set->packets * SITES;
    meter_work(set->geometry->meter, WORK_LINALG32, sites * flops_per_site,
               sites * fields_moved * SPINOR_BYTES);
}

void fields32_overlaps(const struct fields32 *chi, int k, double complex *a)
{
    if (k == 0)
        return;
    const packet *chi_k = fields32_at(chi, k);
    double sums[MAX_FIELDS32][2] = {0};
    for (int64_t begin = 0; begin < chi->packets; begin += CHUNK) {
        prefetch_next_pages(chi, k + 1, begin);
        for (int l = 0; l < k; l++) {
            const packet *chi_l = fields32_at(chi, l), *next = next_chunk(chi, l, k);
            vcomplex sum = {0};
            for (int64_t i = begin; i < chunk_end(chi, begin); i++) {
                prefetch(&next[i], sizeof(packet));
                accumulate(&sum, packet_dot(chi_l[i], chi_k[i]));
            }
            sums[l][0] += lanes_sum(sum.re);
            sums[l][1] += lanes_sum(sum.im);
        }
    }
    count_pass(chi, (int64_t)k * FLOPS_DOT, k + 1);

    geometry_sum(chi->geometry, &sums[0][0], 2 * k);
    for (int l = 0; l < k; l++)
        a[l] = sums[l][0] + I * sums[l][1];
}

/* y += sign (the sum of a[l] x_l over l < count), on one chunk. */
static void add_combination(const struct fields32 *x, int count, int sign, const double complex *a,
                            int64_t begin, packet *y)
{
    prefetch_next_pages(x, count, begin);
    for (int l = 0; l < count; l++) {
        const packet *x_l = fields32_at(x, l), *next = next_chunk(x, l, count);
        const vcomplex factor = splat_complex(sign * a[l]);
        for (int64_t i = begin; i < chunk_end(x, begin); i++) {
            prefetch(&next[i], sizeof(packet));
            y[i] = packet_axpy(factor, x_l[i], y[i]);
        }
    }
}

struct remainder fields32_subtract(const struct fields32 *chi, int k, const double complex *a,
                                   const packet *rho)
{
    packet *chi_k = fields32_at(chi, k);
    double sums[4] = {0};
    for (int64_t begin = 0; begin < chi->packets; begin += CHUNK) {
        add_combination(chi, k, -1, a, begin, chi_k);
        vcomplex overlap = {0};
        vreal norm2 = {0}, rho_norm2 = {0};
        for (int64_t i = begin; i < chunk_end(chi, begin); i++) {
            prefetch(&chi_k[i + CHUNK], sizeof(packet));
            accumulate(&overlap, packet_dot(chi_k[i], rho[i]));
            norm2 += packet_norm2(chi_k[i]);
            rho_norm2 += packet_norm2(rho[i]);
        }
        sums[0] += lanes_sum(norm2);
        sums[1] += lanes_sum(overlap.re);
        sums[2] += lanes_sum(overlap.im);
        sums[3] += lanes_sum(rho_norm2);
    }
    count_pass(chi, (int64_t)k * FLOPS_AXPY + FLOPS_DOT + 2L * FLOPS_NORM, k > 0 ? k + 3 : 2);

    geometry_sum(chi->geometry, sums, 4);
    return (struct remainder){sqrt(sums[0]), sums[1] + I * sums[2], sums[3]};
}

static double global_norm(const struct fields32 *set, const packet *x)
{
    double sum = 0;
    for (int64_t i = 0; i < set->packets; i++)
        sum += lanes_sum(packet_norm2(x[i]));
    count_pass(set, FLOPS_NORM, 1);
    geometry_sum(set->geometry, &sum, 1);
    return sqrt(sum);
}

double fields32_project_out(const struct fields32 *chi, int k, struct remainder known, packet *rho)
{
    packet *chi_k = fields32_at(chi, k);
    const double complex c = known.overlap / known.norm;
    const vreal inverse = splat((real)(1 / known.norm));
    const vcomplex minus_c = splat_complex(-c);
    for (int64_t i = 0; i < chi->packets; i++) {
        const packet normalised = packet_scale(inverse, chi_k[i]);
        rho[i] = packet_axpy(minus_c, normalised, rho[i]);
        chi_k[i] = normalised;
    }
    count_pass(chi, FLOPS_SCALE + FLOPS_AXPY, 4);

    const double norm2 = known.rho_norm2 - creal(conj(c) * c);
    return norm2 > 1e-3 * known.rho_norm2 ? sqrt(norm2) : global_norm(chi, rho);
}

void fields32_combine(const struct fields32 *xi, int count, const double complex *alpha,
                      packet *sum)
{
    for (int64_t begin = 0; begin < xi->packets; begin += CHUNK) {
        for (int64_t i = begin; i < chunk_end(xi, begin); i++)
            sum[i] = (packet){0};
        add_combination(xi, count, +1, alpha, begin, sum);
    }
    count_pass(xi, (int64_t)count * FLOPS_AXPY, count + 1);
}
