#include "kernels/deflation/basis.h"

#include "common/subspace.h"
#include "kernels/vector/arithmetic.h"

#include <Random123/threefry.h>
#include <math.h>

/* Packet i of aggregate a. */
static packet noise(const struct aggregates *all, int64_t a, int64_t i, int k)
{
    const struct geometry *g = all->geometry;
    const threefry2x64_key_t key = {{0, 0}};
    vword bits = {0};
    for (int s = 0; s < SITES; s++) {
        const shape x = geometry_global_site(g, all->site[(a * all->packets + i) * SITES + s]);
        const threefry2x64_ctr_t counter = {{(uint64_t)shape_index(g->lattice, x), (uint64_t)k}};
        const threefry2x64_ctr_t random = threefry2x64(counter, key);
        FOR_EACH (spin, 2)
            bits[2 * s + spin] = (uint32_t)random.v[spin];
    }
    packet p;
    FOR_COMPONENTS (h, c) {
        const vword one = (vword)splat(1), rest = bits << 2 * (3 * h + c);
        p.half[h].c[c] =
            (vcomplex){(vreal)(one | (rest & 0x80000000)), (vreal)(one | (rest << 1 & 0x80000000))};
    }
    return p;
}

void basis_noise(const struct subspace *s, int k, packet *fine)
{
    const struct aggregates *all = s->aggregates;
    for (int64_t a = 0; a < all->count; a++) {
        packet *part = aggregate_target(all, a, fine, s->room);
        for (int64_t i = 0; i < all->packets; i++)
            part[i] = noise(all, a, i, k);
        aggregate_write(all, a, part, fine);
    }
}

/* The columns of one aggregate and chirality, in 32 bit: entry[column][length]. */
struct columns {
    vcomplex *entry;
    int64_t length;
};

static vcomplex *column(struct columns c, int k)
{
    return c.entry + k * c.length;
}

static double norm_of(const vcomplex *v, int64_t length)
{
    vreal sum[3] = {0};
    for (int64_t i = 0; i < length; i += 3)
        FOR_EACH (c, 3)
            sum[c] += v[i + c].re * v[i + c].re + v[i + c].im * v[i + c].im;
    return sqrt(lanes_sum(sum[0] + sum[1] + sum[2]));
}

/* Takes the directions of `count` orthonormal columns, from `first` on, out of v. */
INLINE void project_out(struct columns c, int first, const int count, vcomplex *restrict v)
{
    const vcomplex *u = column(c, first);
    vcomplex overlap[GROUP] = {0};
    for (int64_t i = 0; i < c.length; i++)
        FOR_EACH (k, count) {
            const vcomplex z = u[k * c.length + i];
            overlap[k].re = overlap[k].re + z.re * v[i].re + z.im * v[i].im;
            overlap[k].im = overlap[k].im + z.re * v[i].im - z.im * v[i].re;
        }
    FOR_EACH (k, count)
        overlap[k] = splat_complex(lanes_sum(overlap[k].re) + I * lanes_sum(overlap[k].im));
    for (int64_t i = 0; i < c.length; i++) {
        vcomplex rest = v[i];
        FOR_EACH (k, count) {
            const vcomplex z = u[k * c.length + i];
            rest.re = rest.re - overlap[k].re * z.re + overlap[k].im * z.im;
            rest.im = rest.im - overlap[k].re * z.im - overlap[k].im * z.re;
        }
        v[i] = rest;
    }
}

/* Gram-Schmidt for column k, repeated where rounding could show. False if too little remains. */
static bool orthonormalise(struct columns c, int k)
{
    vcomplex *v = column(c, k);
    const double original = norm_of(v, c.length);
    double norm = original;
    for (int pass = 0; pass == 0 || (pass == 1 && norm < 0.02 * original); pass++) {
        int l = 0;
        for (; l + GROUP <= k; l += GROUP)
            project_out(c, l, GROUP, v);
        for (; l < k; l++)
            project_out(c, l, 1, v);
        norm = norm_of(v, c.length);
    }
    if (!(norm > 1e-4 * original && norm > 1e-15))
        return false;
    const real factor = (real)(1 / norm);
    for (int64_t i = 0; i < c.length; i++)
        v[i] = (vcomplex){factor * v[i].re, factor * v[i].im};
    return true;
}

static real largest_in(const vcomplex *v, int64_t length)
{
    vmask most = {0}; /* positive numbers are ordered as their bits are */
    for (int64_t i = 0; i < length; i++)
        FOR_EACH (part, 2) {
            const vmask size = (vmask)(part ? v[i].im : v[i].re) & INT32_MAX;
            most ^= (most ^ size) & (size > most);
        }
    real largest = 0;
    FOR_EACH (l, LANES)
        largest = fmaxf(largest, ((vreal)most)[l]);
    return largest;
}

/* Shifts a word down, and makes its top byte that which brings it nearest to 2^24 x. */
INLINE vword push_byte(vword word, vreal x)
{
    const vword fraction = word >> 8;
    const vmask byte = nearest(x - 0x1p-24F * __builtin_convertvector((vmask)fraction, vreal));
    return fraction | (vword)byte << 24;
}

static void store_columns(struct subspace *s, int64_t a, int h, struct columns c)
{
    real *scales = (real *)(s->scale + a * s->size);
    for (int k = 0; k < GROUP * s->groups; k++) {
        const bool padding = k >= s->vectors;
        const vcomplex *v = column(c, padding ? 0 : k);
        const real unit = largest_in(v, c.length) / 127, factor = padding ? 0 : 1 / unit;
        scales[4 * k + 2 * h] = scales[4 * k + 2 * h + 1] = padding ? 0 : 0x1p-24F * unit;

        quartet *q = subspace_quartets(s, a, k / GROUP, h);
        for (int64_t i = 0; i < c.length; i++) {
            const quartet old = k % GROUP == 0 ? (quartet){0} : q[i];
            q[i] =
                (quartet){push_byte(old.re, factor * v[i].re), push_byte(old.im, factor * v[i].im)};
        }
    }
}

static void set_column(struct columns c, int k, int64_t i, weyl value)
{
    FOR_EACH (colour, 3)
        column(c, k)[3 * i + colour] = value.c[colour];
}

int64_t basis_room(const struct subspace *s)
{
    return 6 * s->aggregates->packets * s->vectors;
}

void basis_from_fields(struct subspace *s, const struct fields32 *fields, vreal *room)
{
    const struct aggregates *all = s->aggregates;
    const struct columns c = {(vcomplex *)room, 3 * all->packets};
    for (int64_t a = 0; a < all->count; a++)
        for (int h = 0; h < 2; h++) {
            for (int k = 0; k < s->vectors; k++) {
                const packet *part = aggregate_read(all, a, fields32_at(fields, k), s->room);
                for (int64_t i = 0; i < all->packets; i++)
                    set_column(c, k, i, part[i].half[h]);
            }
            for (int k = 0, spare = MAX_VECTORS; k < s->vectors; k++)
                for (; !orthonormalise(c, k); spare++)
                    for (int64_t i = 0; i < all->packets; i++)
                        set_column(c, k, i, noise(all, a, i, spare).half[h]);
            store_columns(s, a, h, c);
        }
    const int64_t volume = all->geometry->volume, n = s->vectors;
    meter_work(all->geometry->meter, WORK_DEFLATION,
               volume * (n * (n - 1) / 2 * (FLOPS_DOT + FLOPS_AXPY) + 2 * n * FLOPS_NORM),
               volume * n * 5 * SPINOR_BYTES / 4);
}
