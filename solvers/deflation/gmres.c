#include "solvers/deflation/gmres.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_CYCLES = 4 };

/* How far one cycle trusts its basis to stay orthogonal. */
static const double single_precision_limit = 5e-3;

enum { SOURCE, SOLUTION, DIRECTION, ROOM, WORK_FIELDS };

bool gmres_build(struct gmres *s, struct coarse *c, const struct modes *m)
{
    s->coarse = c;
    s->modes = m;
    s->v = s->work = (struct coarse_fields){m->l.geometry, m->l.length, .halves = 1};
    return coarse_fields_allocate(&s->v, COARSE_NKV + 1) &&
           coarse_fields_allocate(&s->work, WORK_FIELDS);
}

void gmres_release(struct gmres *s)
{
    free(s->v.storage);
    free(s->work.storage);
}

/* Makes v_k a unit vector orthogonal to those before it, with h[l] = (v_l, v_k), and returns the
 * norm that had remained. That norm and L^+ v_k follow from the scalar products of the old v_k. */
static double orthonormalise(struct gmres *s, int k, double complex *h)
{
    const int modes = s->modes->count;
    vreal *w = coarse_field(&s->v, k);
    double complex sums[2 * MAX_VECTORS + COARSE_NKV + 1], *v_w = sums + modes;
    coarse_overlaps(&s->modes->l, modes, w, sums);
    coarse_overlaps(&s->v, k + 1, w, v_w);
    coarse_sum(&s->v, sums, modes + k + 1);

    double norm2 = creal(v_w[k]);
    for (int l = 0; l < k; l++) {
        h[l] = v_w[l];
        norm2 -= creal(conj(h[l]) * h[l]);
    }
    if (norm2 <= 1e-6 * creal(v_w[k]))
        return 0; /* the Krylov space is exhausted, as far as 32 bit can tell */

    const double norm = sqrt(norm2);
    for (int j = 0; j < modes; j++)
        s->l_v[k][j] = sums[j] / norm;
    for (int l = 0; l < k; l++) {
        v_w[l] /= -norm;
        for (int j = 0; j < modes; j++)
            s->l_v[k][j] += v_w[l] * s->l_v[l][j];
    }
    coarse_combine(&s->v, k, v_w, 1 / norm, w, w);
    return norm;
}

/* One step of Arnoldi's process on Ahat Q, whose 1 is kept out of Gram-Schmidt, where it would
 * cancel. Afterwards |g[k + 1]| is the residue. */
static void step(struct gmres *s, int k)
{
    vreal *direction = coarse_field(&s->work, DIRECTION);
    vreal *v = coarse_field(&s->v, k), *w = coarse_field(&s->v, k + 1);
    modes_apply(s->modes, v, s->l_v[k], direction);
    coarse_ahat(s->coarse, direction, w, coarse_field(&s->work, ROOM));
    for (int64_t i = 0; i < s->v.length; i++)
        w[i] -= v[i];

    double complex *h = s->h[k];
    const double below = orthonormalise(s, k + 1, h);
    h[k] += 1;
    for (int l = 0; l < k; l++) {
        const double complex upper = conj(s->cosine[l]) * h[l] + s->sine[l] * h[l + 1];
        h[l + 1] = s->cosine[l] * h[l + 1] - s->sine[l] * h[l];
        h[l] = upper;
    }
    const double length = hypot(cabs(h[k]), below);
    s->cosine[k] = h[k] / length;
    s->sine[k] = below / length;
    h[k] = length;
    s->g[k + 1] = -s->sine[k] * s->g[k];
    s->g[k] *= conj(s->cosine[k]);
}

/* Adds Q V h^-1 g to the solution. */
static void add_solution(struct gmres *s, int steps)
{
    double complex overlaps[2 * MAX_VECTORS] = {0}, *y = s->g;
    for (int l = steps - 1; l >= 0; l--) {
        for (int i = l + 1; i < steps; i++)
            y[l] -= s->h[i][l] * y[i];
        y[l] /= creal(s->h[l][l]);
        for (int j = 0; j < s->modes->count; j++)
            overlaps[j] += y[l] * s->l_v[l][j];
    }
    vreal *z = coarse_field(&s->work, SOLUTION);
    coarse_combine(&s->v, steps, y, 1, z, z);
    modes_apply(s->modes, z, overlaps, z);
}

int gmres_solve(struct gmres *s, const vreal *b, double tolerance, vreal *x)
{
    _Static_assert(SOURCE == 0, "the source is combined as the first of the work fields");
    vreal *source = coarse_field(&s->work, SOURCE), *z = coarse_field(&s->work, SOLUTION);
    vreal *r = coarse_field(&s->v, 0);
    const size_t bytes = (size_t)s->v.length * sizeof *r;
    coarse_source(s->coarse, b, source);
    memcpy(r, source, bytes);
    memset(z, 0, bytes);

    int iterations = 0;
    double before = orthonormalise(s, 0, NULL), residue = before;
    const double target = tolerance * before;
    for (int cycle = 1; residue > target; cycle++) {
        const double enough = fmax(target, single_precision_limit * before);
        int k = 0;
        for (s->g[0] = before; k < COARSE_NKV && residue > enough; k++) {
            step(s, k);
            residue = cabs(s->g[k + 1]);
        }
        iterations += k;
        add_solution(s, k);
        if (!(residue > target) || residue > 0.9 * before || cycle == MAX_CYCLES)
            break;
        coarse_ahat(s->coarse, z, r, coarse_field(&s->work, ROOM));
        coarse_combine(&s->work, 1, &(double complex){1}, -1, r, r);
        residue = before = orthonormalise(s, 0, NULL);
    }

    coarse_solution(s->coarse, b, z, x);
    if (!isfinite(residue))
        memset(x, 0, (size_t)(s->coarse->aggregates->count * s->coarse->size) * sizeof *x);
    return iterations;
}
