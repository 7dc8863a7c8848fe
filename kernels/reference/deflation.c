#include "kernels/reference/deflation.h"

#include "kernels/reference/reference.h"

#include <stdlib.h>

static shape board_of(const struct reference_subspace *s)
{
    return shape_divide(s->background->geometry->local, s->aggregate);
}

int64_t reference_coarse_length(const struct reference_subspace *s)
{
    return shape_volume(board_of(s)) * 2 * s->vectors;
}

/* The component of a coarse field that belongs to vector k at a site and spin. */
static int64_t component(const struct reference_subspace *s, int64_t site, int k, int spin)
{
    const shape x = shape_site(s->background->geometry->local, site);
    return 2 * (shape_index(board_of(s), shape_divide(x, s->aggregate)) * s->vectors + k) +
           spin / 2;
}

void reference_restrict(const struct reference_subspace *s, const spinor *psi, double complex *x)
{
    const int64_t volume = s->background->geometry->volume;
    for (int64_t i = 0; i < reference_coarse_length(s); i++)
        x[i] = 0;
    for (int k = 0; k < s->vectors; k++)
        for (int64_t site = 0; site < volume; site++)
            for (int spin = 0; spin < 4; spin++) {
                double complex *sum = &x[component(s, site, k, spin)];
                for (int c = 0; c < 3; c++)
                    *sum += conj(s->basis[k * volume + site].c[spin][c]) * psi[site].c[spin][c];
            }
}

void reference_prolong(const struct reference_subspace *s, const double complex *x, spinor *psi)
{
    const int64_t volume = s->background->geometry->volume;
    for (int64_t site = 0; site < volume; site++) {
        psi[site] = (spinor){0};
        for (int k = 0; k < s->vectors; k++)
            for (int spin = 0; spin < 4; spin++) {
                const double complex factor = x[component(s, site, k, spin)];
                for (int c = 0; c < 3; c++)
                    psi[site].c[spin][c] += factor * s->basis[k * volume + site].c[spin][c];
            }
    }
}

bool reference_coarse(const struct reference_subspace *s, double kappa, const double complex *in,
                      double complex *out, struct failure *why)
{
    spinor *psi = plain_new_spinors(s->background->geometry, why);
    spinor *d_psi = psi ? plain_new_spinors(s->background->geometry, why) : NULL;
    if (d_psi)
        reference_prolong(s, in, psi);
    const bool ok = d_psi && reference_dirac(s->background, kappa, psi, d_psi, why);
    if (ok)
        reference_restrict(s, d_psi, out);
    free(psi);
    free(d_psi);
    return ok;
}

/* That of the aggregate which holds component i. */
static int parity_of(const struct reference_subspace *s, int64_t i)
{
    return shape_parity(shape_site(board_of(s), i / (2L * s->vectors))) ^
           shape_parity(shape_divide(s->background->geometry->origin, s->aggregate));
}

/* x = M^-1 x by Gauss-Jordan elimination, which destroys m[n][n]. */
static void solve_dense(int64_t n, double complex *m, double complex *x)
{
    for (int64_t k = 0; k < n; k++)
        for (int64_t i = 0; i < n; i++) {
            const double complex factor = i == k ? 0 : m[i * n + k] / m[k * n + k];
            for (int64_t j = 0; j < n; j++)
                m[i * n + j] -= factor * m[k * n + j];
            x[i] -= factor * x[k];
        }
    for (int64_t k = 0; k < n; k++)
        x[k] /= m[k * n + k];
}

/* x = A (A_pp)^-1 x, taking x as 0 off the aggregates of parity p. Those have no links among them,
 * so that one application of A finds a column of all their diagonal blocks. */
static bool solve_and_hop(const struct reference_subspace *s, double kappa, int p,
                          double complex *x, struct failure *why)
{
    const int64_t length = reference_coarse_length(s), n = 2L * s->vectors;
    double complex *column = calloc((size_t)(length * (n + 1)), sizeof *column);
    bool ok = ranks_allocated(s->background->geometry->comm, column != NULL, "the reference", why);
    if (!column)
        return false;
    double complex *blocks = column + length;
    for (int64_t j = 0; ok && j < n; j++) {
        for (int64_t i = 0; i < length; i++)
            column[i] = i % n == j && parity_of(s, i) == p;
        ok = reference_coarse(s, kappa, column, column, why);
        for (int64_t i = 0; i < length; i++)
            blocks[i * n + j] = column[i];
    }
    for (int64_t i = 0; ok && i < length; i++)
        if (parity_of(s, i) != p)
            x[i] = 0;
        else if (i % n == 0)
            solve_dense(n, blocks + i * n, x + i);
    free(column);
    return ok && reference_coarse(s, kappa, x, x, why);
}

bool reference_coarse_ahat(const struct reference_subspace *s, double kappa,
                           const double complex *in, double complex *out, struct failure *why)
{
    const int64_t length = reference_coarse_length(s);
    for (int64_t i = 0; i < length; i++)
        out[i] = in[i];
    if (!solve_and_hop(s, kappa, 0, out, why) || !solve_and_hop(s, kappa, 1, out, why))
        return false;
    for (int64_t i = 0; i < length; i++)
        out[i] = parity_of(s, i) == 0 ? in[i] - out[i] : 0;
    return true;
}
