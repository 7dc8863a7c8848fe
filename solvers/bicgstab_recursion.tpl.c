/* One iteration, with the shadow residue r0:
 *
 *     p = r + beta (p - omega v)      v = Dhat p      alpha = (r0, r) / (r0, v)
 *     s = r - alpha v                 t = Dhat s      omega = (t, s) / (t, t)
 *     x = x + alpha p + omega s       r = s - omega t
 *
 * All of it rides along with the two sweeps of Dhat, and takes two global sums. To that end the
 * last line waits for the next iteration's first sweep, and |r| and (r0, r) are worked out from the
 * scalar products of s and t. */
#include "solvers/bicgstab_recursion.h"

#include "kernels/dirac/operator.h"
#include "kernels/memory.h"

#include <math.h>
#include <stdlib.h>

/* A scalar product this much smaller than its factors is rounding noise. */
static const double breakdown = 1e-14;

/* A bounded omega is as large as if the cosine between t and s were at least this. */
static const double least_cosine = 0.7;

enum product { R0_V, R0_S, R0_T, T_S, T_T, S_S, PRODUCTS };

#define BICGSTAB(name) PRECISE(bicgstab, _##name)

typedef struct PRECISE(bicgstab, ) {
    dirac *d;
    int64_t packets;
    packet *x, *r; /* r and s share their place */
    packet *r0, *p, *v, *t;
    bool bounded;
    double r0_norm;
    double complex alpha, omega, beta, r0_r;
    vcomplex lanes[PRODUCTS]; /* the running sums of a sweep */
} bicgstab;

bicgstab *BICGSTAB(create)(dirac *d, packet *x, packet *r)
{
    enum { GAP = 5 }; /* keeps equal indices out of the same cache sets */
    const int64_t n = d->box.packets;
    bicgstab *b = field_allocate(1, sizeof *b);
    packet *storage = field_allocate(4 * (n + GAP), sizeof(packet));
    if (!b || !storage) {
        free(b);
        free(storage);
        return NULL;
    }
    *b = (bicgstab){.d = d, .packets = n, .x = x, .r = r, .r0 = storage};
    b->p = b->r0 + n + GAP;
    b->v = b->p + n + GAP;
    b->t = b->v + n + GAP;
    return b;
}

void BICGSTAB(destroy)(bicgstab *b)
{
    if (b)
        free(b->r0);
    free(b);
}

INLINE void update_x(const bicgstab *b, int64_t i)
{
    b->x[i] = packet_axpy(splat_complex(b->omega), b->r[i],
                          packet_axpy(splat_complex(b->alpha), b->p[i], b->x[i]));
}

static void before_v(void *context, int32_t i)
{
    const bicgstab *b = context;
    update_x(b, i);

    const vcomplex minus_omega = splat_complex(-b->omega);
    const packet r = packet_axpy(minus_omega, b->t[i], b->r[i]);
    b->r[i] = r;
    b->p[i] = packet_axpy(splat_complex(b->beta), packet_axpy(minus_omega, b->v[i], b->p[i]), r);
}

static void after_v(void *context, int32_t i)
{
    bicgstab *b = context;
    accumulate(&b->lanes[R0_V], packet_dot(b->r0[i], b->v[i]));
}

static void before_t(void *context, int32_t i)
{
    const bicgstab *b = context;
    b->r[i] = packet_axpy(splat_complex(-b->alpha), b->v[i], b->r[i]);
}

static void after_t(void *context, int32_t i)
{
    bicgstab *b = context;
    const packet *s = &b->r[i], *t = &b->t[i], *r0 = &b->r0[i];
    accumulate(&b->lanes[R0_S], packet_dot(*r0, *s));
    accumulate(&b->lanes[R0_T], packet_dot(*r0, *t));
    accumulate(&b->lanes[T_S], packet_dot(*t, *s));
    b->lanes[T_T].re += packet_norm2(*t);
    b->lanes[S_S].re += packet_norm2(*s);
}

/* The cost per even site on top of Dhat's own. */
static void count_work(const bicgstab *b, int64_t flops, int64_t fields_moved)
{
    const int64_t sites = b->packets * SITES;
    meter_work(b->d->geometry->meter, PRECISE(WORK_LINALG, ), sites * flops,
               sites * fields_moved * SPINOR_BYTES);
}

/* Completes the running sums [first, first + count) and clears them. */
static void collect(bicgstab *b, enum product first, int count, double complex *products)
{
    double sums[PRODUCTS][2];
    for (int k = 0; k < count; k++) {
        sums[k][0] = lanes_sum(b->lanes[first + k].re);
        sums[k][1] = lanes_sum(b->lanes[first + k].im);
        b->lanes[first + k] = (vcomplex){0};
    }
    geometry_sum(b->d->geometry, &sums[0][0], 2 * count);
    for (int k = 0; k < count; k++)
        products[first + k] = sums[k][0] + I * sums[k][1];
}

void BICGSTAB(begin)(bicgstab *b, double norm, enum omega omega)
{
    for (int64_t i = 0; i < b->packets; i++) {
        b->r0[i] = b->r[i];
        b->p[i] = b->v[i] = b->t[i] = (packet){0};
    }
    count_work(b, 0, 5);
    b->alpha = b->omega = b->beta = 0;
    b->bounded = omega == OMEGA_BOUNDED;
    b->r0_norm = norm;
    b->r0_r = norm * norm;
}

/* Returns the norm of s - omega t. */
static double choose_omega(bicgstab *b, const double complex *dot)
{
    const double s_s = creal(dot[S_S]), t_t = creal(dot[T_T]);
    const double complex best = t_t > 0 ? dot[T_S] / t_t : 0;
    const double gain = creal(conj(dot[T_S]) * best);
    const double stretch = b->bounded && gain > 0 ? fmax(1, least_cosine * sqrt(s_s / gain)) : 1;
    b->omega = stretch * best;
    return sqrt(fabs(s_s - stretch * (2 - stretch) * gain));
}

struct stride BICGSTAB(iterate)(bicgstab *b)
{
    double complex dot[PRODUCTS];
    const struct riders with_v = {before_v,           after_v, b,
                                  {b->x, b->r, b->t}, b->r0,   .before_reads_out = true};
    DIRAC(dhat_with)(b->d, b->p, b->v, &with_v);
    count_work(b, 5 * FLOPS_AXPY + FLOPS_DOT, 8);
    collect(b, R0_V, 1, dot);
    b->alpha = cabs(dot[R0_V]) > breakdown * cabs(b->r0_r) ? b->r0_r / dot[R0_V] : 0;

    const struct riders with_t = {before_t, after_t, b, {b->v}, b->r0, .after_reads_in = true};
    DIRAC(dhat_with)(b->d, b->r, b->t, &with_t);
    count_work(b, FLOPS_AXPY + 3 * FLOPS_DOT + 2 * FLOPS_NORM, 3);
    collect(b, R0_S, PRODUCTS - R0_S, dot);

    const double norm = choose_omega(b, dot);
    const double complex previous = b->r0_r;
    b->r0_r = dot[R0_S] - b->omega * dot[R0_T];
    const bool sound =
        b->alpha != 0 && b->omega != 0 && cabs(b->r0_r) > breakdown * b->r0_norm * norm;
    b->beta = sound ? b->r0_r / previous * (b->alpha / b->omega) : 0;
    return (struct stride){norm, sound};
}

void BICGSTAB(settle)(bicgstab *b)
{
    for (int64_t i = 0; i < b->packets; i++)
        update_x(b, i);
    count_work(b, 2L * FLOPS_AXPY, 4);
}

void BICGSTAB(resume)(bicgstab *b, double scale)
{
    for (int64_t i = 0; i < b->packets; i++) {
        b->p[i] = packet_axpy(splat_complex(-b->omega), b->v[i], b->p[i]);
        accumulate(&b->lanes[R0_S], packet_dot(b->r0[i], b->r[i]));
    }
    count_work(b, FLOPS_AXPY + FLOPS_DOT, 5);
    double complex dot[PRODUCTS];
    collect(b, R0_S, 1, dot);
    b->alpha = b->omega = 0;
    b->beta *= scale;
    b->r0_r = dot[R0_S];
}
