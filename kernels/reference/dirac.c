/* D and Dhat, straight from eqs. (2.3) and (4.2). */
#include "kernels/reference/algebra.h"
#include "kernels/reference/diagonal.h"
#include "kernels/reference/ghosts.h"
#include "kernels/reference/reference.h"

#include <stdlib.h>

enum sites { EVEN_SITES, ODD_SITES, ALL_SITES };

static spinor hops_into(const struct background *b, const struct ghosted *u,
                        const struct ghosted *psi, int64_t index)
{
    const shape x = shape_site(b->geometry->local, index);
    spinor sum = {0};
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        const su3 *here = &b->u[DIMENSIONS * index], *behind = beside(u, x, mu, BACKWARD);
        add_hop(&sum, mu, FORWARD, boundary_phase(b, x, mu, FORWARD), &here[mu],
                beside(psi, x, mu, FORWARD));
        add_hop(&sum, mu, BACKWARD, boundary_phase(b, x, mu, BACKWARD), &behind[mu],
                beside(psi, x, mu, BACKWARD));
    }
    return sum;
}

static bool among(enum sites sites, const struct geometry *g, int64_t index)
{
    return sites == ALL_SITES || shape_parity(shape_site(g->local, index)) == (int)sites;
}

/* out = (D_eo + D_oe) in on the given sites, and 0 on the others. */
static bool hopping(const struct background *b, enum sites sites, const spinor *in, spinor *out,
                    struct failure *why)
{
    const struct geometry *g = b->geometry;
    struct ghosted u, psi;
    if (!ghosted_fetch(&u, g, b->u, DIMENSIONS * sizeof(su3), why))
        return false;
    const bool ok = ghosted_fetch(&psi, g, in, sizeof(spinor), why);
    for (int64_t x = 0; ok && x < g->volume; x++)
        out[x] = among(sites, g, x) ? hops_into(b, &u, &psi, x) : (spinor){0};
    ghosted_release(&psi);
    ghosted_release(&u);
    return ok;
}

bool reference_dirac_with(const struct background *b, const struct site_term *term,
                          const spinor *in, spinor *out, struct failure *why)
{
    if (!hopping(b, ALL_SITES, in, out, why))
        return false;
    for (int64_t x = 0; x < b->geometry->volume; x++) {
        const spinor diagonal = site_term_times(term, x, &in[x]);
        out[x] = spinor_combine(1, &diagonal, 1, &out[x]);
    }
    return true;
}

bool reference_dirac(const struct background *b, double kappa, const spinor *in, spinor *out,
                     struct failure *why)
{
    struct site_term term;
    const bool ok =
        site_term_make(&term, b, kappa, why) && reference_dirac_with(b, &term, in, out, why);
    free(term.f);
    return ok;
}

bool reference_dhat(const struct background *b, double kappa, const spinor *in, spinor *out,
                    struct failure *why)
{
    const struct geometry *g = b->geometry;
    spinor *odd = plain_new_spinors(g, why);
    struct site_term term = {.f = NULL};
    bool ok = odd && site_term_make(&term, b, kappa, why) && hopping(b, ODD_SITES, in, odd, why);
    for (int64_t x = 0; ok && x < g->volume; x++)
        if (among(ODD_SITES, g, x))
            odd[x] = site_term_solve(&term, x, &odd[x]);
    ok = ok && hopping(b, EVEN_SITES, odd, out, why);
    for (int64_t x = 0; ok && x < g->volume; x++)
        if (among(EVEN_SITES, g, x)) {
            const spinor diagonal = site_term_times(&term, x, &in[x]);
            out[x] = spinor_combine(1, &diagonal, -1, &out[x]);
        }
    free(term.f);
    free(odd);
    return ok;
}

bool reference_residual(const struct background *b, double kappa, const spinor *eta,
                        const spinor *psi, double *residual, struct failure *why)
{
    const struct geometry *g = b->geometry;
    spinor *d_psi = plain_new_spinors(g, why);
    const bool ok = d_psi && reference_dirac(b, kappa, psi, d_psi, why);
    if (ok)
        *residual = plain_distance(g, eta, d_psi) / plain_norm(g, eta);
    free(d_psi);
    return ok;
}
