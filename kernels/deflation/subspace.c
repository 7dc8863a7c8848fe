#include "kernels/deflation/subspace.h"

#include "kernels/vector/arithmetic.h"
#include "kernels/vector/prefetch.h"

#include <stdlib.h>

enum { QUARTETS_AHEAD = 4096 / sizeof(quartet) };

bool subspace_build(struct subspace *s, const struct aggregates *all, int vectors)
{
    *s = (struct subspace){.aggregates = all, .vectors = vectors};
    s->groups = (vectors + GROUP - 1) / GROUP;
    s->size = 2 * GROUP * s->groups / PAIRS;
    s->basis = field_allocate(all->count * s->groups * all->packets * 6 + QUARTETS_AHEAD + 3,
                              sizeof(quartet));
    s->scale = field_allocate(all->count * s->size, sizeof(vreal));
    s->room = field_allocate(all->packets, sizeof(packet));
    return s->basis && s->scale && s->room;
}

void subspace_release(struct subspace *s)
{
    free(s->basis);
    free(s->scale);
    free(s->room);
    *s = (struct subspace){0};
}

static void count_projection(const struct subspace *s)
{
    const struct geometry *g = s->aggregates->geometry;
    meter_work(g->meter, WORK_DEFLATION, g->volume * s->vectors * FLOPS_DOT,
               g->volume * (GROUP * s->groups * SPINOR_BYTES / 4 + SPINOR_BYTES));
}

/* The next aggregate's part of a fine field is prefetched a line or so with each half packet. */
struct fine_ahead {
    const char *next;
    int step;
};

static struct fine_ahead look_ahead(const struct subspace *s, int64_t a, const packet *fine)
{
    const struct aggregates *all = s->aggregates;
    if (!all->in_place || a + 1 == all->count)
        return (struct fine_ahead){(const char *)s->room, 0};
    return (struct fine_ahead){(const char *)aggregate_read(all, a + 1, fine, NULL),
                               (int)sizeof(weyl) / s->groups};
}

INLINE void prefetch_for(const quartet *q, struct fine_ahead *ahead)
{
    prefetch(q + QUARTETS_AHEAD, 3 * sizeof *q);
    __builtin_prefetch(ahead->next, 0, 2);
    ahead->next += ahead->step;
}

/* The overlaps of a group with half h of a field, lane by lane, as sums[k][h][re or im]. */
INLINE void restrict_half(const quartet *q, const packet *fine, int64_t packets, const int h,
                          vreal *sums, struct fine_ahead *ahead)
{
    vcomplex sum[GROUP] = {0};
    for (int64_t i = 0; i < packets; i++, q += 3) {
        prefetch_for(q, ahead);
        FOR_EACH (c, 3)
            FOR_EACH (k, GROUP) {
                const vcomplex v = quartet_member(&q[c], k), z = fine[i].half[h].c[c];
                sum[k].re = sum[k].re + v.re * z.re + v.im * z.im;
                sum[k].im = sum[k].im + v.re * z.im - v.im * z.re;
            }
    }
    FOR_EACH (k, GROUP) {
        sums[4 * k + 2 * h] = sum[k].re;
        sums[4 * k + 2 * h + 1] = sum[k].im;
    }
}

void subspace_restrict(const struct subspace *s, const packet *fine, vreal *coarse)
{
    const struct aggregates *all = s->aggregates;
    const vreal *scale = s->scale;
    for (int64_t a = 0; a < all->count; a++) {
        const packet *part = aggregate_read(all, a, fine, s->room);
        struct fine_ahead ahead = look_ahead(s, a, fine);
        for (int group = 0; group < s->groups; group++) {
            vreal sums[4 * GROUP];
            FOR_EACH (h, 2)
                restrict_half(subspace_quartets(s, a, group, h), part, all->packets, h, sums,
                              &ahead);
            FOR_EACH (v, 4 * GROUP / LANES)
                *coarse++ = *scale++ * sum_each(&sums[(ptrdiff_t)v * LANES]);
        }
    }
    count_projection(s);
}

/* Adds a group's combination to half h of a field; the `first` group overwrites it. */
INLINE void prolong_half(const quartet *q, const real *factors, int64_t packets, const bool first,
                         int h, packet *fine, struct fine_ahead *ahead)
{
    vcomplex factor[GROUP];
    FOR_EACH (k, GROUP)
        factor[k] = (vcomplex){splat(factors[4 * k + 2 * h]), splat(factors[4 * k + 2 * h + 1])};
    for (int64_t i = 0; i < packets; i++, q += 3) {
        prefetch_for(q, ahead);
        FOR_EACH (c, 3) {
            vcomplex z = first ? (vcomplex){0} : fine[i].half[h].c[c];
            FOR_EACH (k, GROUP) {
                const vcomplex v = quartet_member(&q[c], k);
                z.re = z.re + factor[k].re * v.re - factor[k].im * v.im;
                z.im = z.im + factor[k].re * v.im + factor[k].im * v.re;
            }
            fine[i].half[h].c[c] = z;
        }
    }
}

void subspace_prolong(const struct subspace *s, const vreal *coarse, packet *fine)
{
    const struct aggregates *all = s->aggregates;
    const vreal *scale = s->scale;
    for (int64_t a = 0; a < all->count; a++) {
        packet *part = aggregate_target(all, a, fine, s->room);
        struct fine_ahead ahead = look_ahead(s, a, fine);
        for (int group = 0; group < s->groups; group++) {
            vreal factors[4 * GROUP / LANES];
            FOR_EACH (v, 4 * GROUP / LANES)
                factors[v] = *scale++ * *coarse++;
            for (int h = 0; h < 2; h++) {
                const quartet *q = subspace_quartets(s, a, group, h);
                if (group == 0)
                    prolong_half(q, (const real *)factors, all->packets, true, h, part, &ahead);
                else
                    prolong_half(q, (const real *)factors, all->packets, false, h, part, &ahead);
            }
        }
        aggregate_write(all, a, part, fine);
    }
    count_projection(s);
}
