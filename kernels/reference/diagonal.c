#include "kernels/reference/diagonal.h"

#include "kernels/reference/algebra.h"
#include "kernels/reference/ghosts.h"

#include <math.h>
#include <stdlib.h>

enum { N = 12 }; /* 3 * spin + colour */

/* Puts one more step before the paths that start at each site: to(x) = U from(x +- mu), with the
 * link U that leads there. No `from` stands for the empty path. */
static bool prepend_step(const struct ghosted *u, int mu, int side, const su3 *from, su3 *to,
                         struct failure *why)
{
    const struct geometry *g = u->geometry;
    struct ghosted rest = {0};
    if (from && !ghosted_fetch(&rest, g, from, sizeof *from, why))
        return false;
    for (int64_t i = 0; i < g->volume; i++) {
        const shape x = shape_site(g->local, i);
        const su3 link = side == FORWARD ? ((const su3 *)u->field)[DIMENSIONS * i + mu]
                                         : su3_adjoint((const su3 *)beside(u, x, mu, side) + mu);
        to[i] = from ? su3_product(&link, beside(&rest, x, mu, side)) : link;
    }
    ghosted_release(&rest);
    return true;
}

/* f += (Q_mu,nu - Q_nu,mu) / 8. The plaquettes of Q_mu,nu go +mu, +nu, -mu, -nu in cyclic order,
 * and those of Q_nu,mu the other way round. `paths` is room for two fields. */
static bool add_field_strength(const struct ghosted *u, int mu, int nu, su3 *paths, su3 *f,
                               struct failure *why)
{
    const int64_t volume = u->geometry->volume;
    const int axis[4] = {mu, nu, mu, nu}, side[4] = {FORWARD, FORWARD, BACKWARD, BACKWARD};
    for (int first = 0; first < 4; first++) {
        const su3 *path = NULL;
        for (int k = 3; k >= 0; k--) {
            su3 *const longer = paths + k % 2 * volume;
            if (!prepend_step(u, axis[(first + k) % 4], side[(first + k) % 4], path, longer, why))
                return false;
            path = longer;
        }
        for (int64_t x = 0; x < volume; x++)
            for (int a = 0; a < 3; a++)
                for (int b = 0; b < 3; b++)
                    f[x].c[a][b] += (path[x].c[a][b] - conj(path[x].c[b][a])) / 8;
    }
    return true;
}

/* (i/2) [gamma_mu, gamma_nu], column by column. */
static void make_sigma(int mu, int nu, double complex sigma[4][4])
{
    for (int t = 0; t < 4; t++) {
        spinor unit = {0};
        unit.c[t][0] = 1;
        const spinor by_nu = gamma_times(nu, &unit), by_mu = gamma_times(mu, &unit);
        const spinor mu_nu = gamma_times(mu, &by_nu), nu_mu = gamma_times(nu, &by_mu);
        for (int s = 0; s < 4; s++)
            sigma[s][t] = I / 2 * (mu_nu.c[s][0] - nu_mu.c[s][0]);
    }
}

bool site_term_make(struct site_term *term, const struct background *b, double kappa,
                    struct failure *why)
{
    const struct geometry *g = b->geometry;
    *term = (struct site_term){1 / (2 * kappa), b->csw, .volume = g->volume};
    if (b->csw == 0)
        return true;

    struct ghosted u;
    term->f = calloc((PLANES + 2) * (size_t)g->volume, sizeof *term->f);
    if (!ranks_allocated(g->comm, term->f != NULL, "the reference's O(a) term", why) || !term->f ||
        !ghosted_fetch(&u, g, b->u, DIMENSIONS * sizeof(su3), why))
        return false;
    bool ok = true;
    for (int mu = 0, plane = 0; mu < DIMENSIONS; mu++)
        for (int nu = mu + 1; ok && nu < DIMENSIONS; nu++, plane++) {
            make_sigma(mu, nu, term->sigma[plane]);
            ok = add_field_strength(&u, mu, nu, term->f + PLANES * g->volume,
                                    term->f + plane * g->volume, why);
        }
    ghosted_release(&u);
    return ok;
}

/* Fills the first N columns of a zero matrix. Each plane stands for both orders of mu and nu. */
static void add_matrix(const struct site_term *term, int64_t x, double complex m[N][N + 1])
{
    for (int i = 0; i < N; i++)
        m[i][i] = term->four_plus_m0;
    for (int plane = 0; plane < PLANES; plane++) {
        const su3 *f = &term->f[plane * term->volume + x];
        for (int s = 0; s < 4; s++)
            for (int t = 0; t < 4; t++) {
                const double complex factor = 2 * term->csw * I / 4 * term->sigma[plane][s][t];
                for (int k = 0; factor != 0 && k < 9; k++)
                    m[3 * s + k / 3][3 * t + k % 3] += factor * f->c[k / 3][k % 3];
            }
    }
}

spinor site_term_times(const struct site_term *term, int64_t x, const spinor *psi)
{
    if (!term->f)
        return spinor_combine(term->four_plus_m0, psi, 0, psi);
    double complex m[N][N + 1] = {0};
    add_matrix(term, x, m);
    spinor result = {0};
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++)
            result.c[i / 3][i % 3] += m[i][j] * psi->c[j / 3][j % 3];
    return result;
}

static double size_of(double complex z)
{
    return fabs(creal(z)) + fabs(cimag(z));
}

/* Gauss's elimination, with psi as the last column. */
spinor site_term_solve(const struct site_term *term, int64_t x, const spinor *psi)
{
    if (!term->f)
        return spinor_combine(1 / term->four_plus_m0, psi, 0, psi);
    double complex m[N][N + 1] = {0};
    add_matrix(term, x, m);
    for (int i = 0; i < N; i++)
        m[i][N] = psi->c[i / 3][i % 3];

    for (int k = 0; k < N; k++)
        for (int i = k + 1; i < N; i++) {
            const bool is_better_pivot = size_of(m[i][k]) > size_of(m[k][k]);
            for (int j = k; is_better_pivot && j <= N; j++) {
                const double complex former = m[k][j];
                m[k][j] = m[i][j];
                m[i][j] = former;
            }
            const double complex factor = m[i][k] == 0 ? 0 : m[i][k] / m[k][k];
            for (int j = k; factor != 0 && j <= N; j++)
                m[i][j] -= factor * m[k][j];
        }

    spinor result;
    for (int i = N - 1; i >= 0; i--) {
        for (int j = i + 1; j < N; j++)
            m[i][N] -= m[i][j] * m[j][N];
        result.c[i / 3][i % 3] = m[i][N] /= m[i][i];
    }
    return result;
}
