/* Msap as section 2.3 defines it: on each block in turn, eq. (2.8),
 *
 *     psi' = psi + D_block^-1 (eta - D psi),
 *
 * with the residue computed afresh and the inverse approximated as in sections 4.1 and 4.2. */
#include "kernels/reference/algebra.h"
#include "kernels/reference/diagonal.h"
#include "kernels/reference/reference.h"

#include <stdlib.h>
#include <string.h>

enum { EVEN, ODD };

struct block {
    const struct background *background;
    const struct site_term *term;
    shape size, corner;
    int64_t volume;
    spinor *rho, *zeta, *r, *p, *work; /* [volume] each */
};

static shape local_site(const struct block *block, shape x)
{
    for (int mu = 0; mu < DIMENSIONS; mu++)
        x.n[mu] += block->corner.n[mu];
    return x;
}

static int64_t local_index(const struct block *block, shape x)
{
    return shape_index(block->background->geometry->local, local_site(block, x));
}

/* The hops into the block's site x from its neighbours in the block. */
static spinor hops_into(const struct block *block, const spinor *psi, shape x)
{
    const struct background *b = block->background;
    spinor sum = {0};
    for (int mu = 0; mu < DIMENSIONS; mu++)
        for (int side = FORWARD; side <= BACKWARD; side++) {
            const int edge = block->size.n[mu];
            shape y = x;
            y.n[mu] += side == FORWARD ? 1 : -1;
            if (edge == b->geometry->lattice.n[mu])
                y.n[mu] = (y.n[mu] + edge) % edge; /* the block closes on itself */
            if (y.n[mu] < 0 || y.n[mu] == edge)
                continue; /* Dirichlet */
            const int64_t start = local_index(block, side == FORWARD ? x : y);
            add_hop(&sum, mu, side, boundary_phase(b, local_site(block, x), mu, side),
                    &b->u[DIMENSIONS * start + mu], &psi[shape_index(block->size, y)]);
        }
    return sum;
}

/* out = x - (hopping term) y, on the sites of one parity. */
static void subtract_hops(const struct block *block, int parity, spinor *out, const spinor *x,
                          const spinor *y)
{
    for (int64_t i = 0; i < block->volume; i++) {
        const shape site = shape_site(block->size, i);
        if (shape_parity(site) == parity) {
            const spinor hops = hops_into(block, y, site);
            out[i] = spinor_combine(1, &x[i], -1, &hops);
        }
    }
}

/* out = D_ee in on the even sites, or (D_oo)^-1 in on the odd ones. */
static void apply_diagonal(const struct block *block, int parity, spinor *out, const spinor *in)
{
    for (int64_t i = 0; i < block->volume; i++) {
        const shape site = shape_site(block->size, i);
        if (shape_parity(site) == parity)
            out[i] = (parity == EVEN ? site_term_times : site_term_solve)(
                block->term, local_index(block, site), &in[i]);
    }
}

/* zeta = D_block^-1 rho by nmr minimal-residual steps. r and p stay 0 on the odd sites. */
static void solve_block(const struct block *block, int nmr)
{
    spinor *zeta = block->zeta, *r = block->r, *p = block->p, *work = block->work;

    memset(zeta, 0, (size_t)block->volume * sizeof *zeta);
    apply_diagonal(block, ODD, work, block->rho); /* eq. (4.1) */
    subtract_hops(block, EVEN, r, block->rho, work);
    for (int step = 0; step < nmr; step++) {
        for (int64_t i = 0; i < block->volume; i++) /* p = Dhat r, eq. (4.2) */
            if (shape_parity(shape_site(block->size, i)) == ODD)
                work[i] = hops_into(block, r, shape_site(block->size, i));
        apply_diagonal(block, ODD, work, work);
        apply_diagonal(block, EVEN, p, r);
        subtract_hops(block, EVEN, p, p, work);

        double complex pr = 0, pp = 0;
        for (int64_t i = 0; i < block->volume; i++) {
            pr += spinor_dot(&p[i], &r[i]);
            pp += spinor_dot(&p[i], &p[i]);
        }
        const double complex alpha = creal(pp) > 0 ? pr / creal(pp) : 0;
        for (int64_t i = 0; i < block->volume; i++) {
            zeta[i] = spinor_combine(1, &zeta[i], alpha, &r[i]);
            r[i] = spinor_combine(1, &r[i], -alpha, &p[i]);
        }
    }
    subtract_hops(block, ODD, zeta, block->rho, zeta); /* eq. (4.3) */
    apply_diagonal(block, ODD, zeta, zeta);
}

static void update_block(const struct block *block, int nmr, const spinor *eta, const spinor *d_psi,
                         spinor *psi)
{
    for (int64_t i = 0; i < block->volume; i++) {
        const int64_t x = local_index(block, shape_site(block->size, i));
        block->rho[i] = spinor_combine(1, &eta[x], -1, &d_psi[x]);
    }
    solve_block(block, nmr);
    for (int64_t i = 0; i < block->volume; i++) {
        const int64_t x = local_index(block, shape_site(block->size, i));
        psi[x] = spinor_combine(1, &psi[x], 1, &block->zeta[i]);
    }
}

/* Black (0) is the colour of the block at the global origin. */
static void update_colour(struct block *block, int colour, int nmr, const spinor *eta,
                          const spinor *d_psi, spinor *psi)
{
    const struct geometry *g = block->background->geometry;
    const shape blocks = shape_divide(g->local, block->size);
    const int first_colour = shape_parity(shape_divide(g->origin, block->size));
    for (int64_t k = 0; k < shape_volume(blocks); k++) {
        const shape position = shape_site(blocks, k);
        if ((first_colour ^ shape_parity(position)) != colour)
            continue;
        for (int mu = 0; mu < DIMENSIONS; mu++)
            block->corner.n[mu] = position.n[mu] * block->size.n[mu];
        update_block(block, nmr, eta, d_psi, psi);
    }
}

bool reference_msap(const struct background *b, double kappa, const struct sap_parameters *p,
                    const spinor *eta, spinor *psi, struct failure *why)
{
    const struct geometry *g = b->geometry;
    const int64_t n = shape_volume(p->block);
    spinor *d_psi = calloc((size_t)(g->volume + 5 * n), sizeof *d_psi);
    if (!ranks_allocated(g->comm, d_psi != NULL, "the reference Msap", why)) {
        free(d_psi);
        return false;
    }
    spinor *work = d_psi + g->volume;
    struct site_term term;
    struct block block = {.background = b,
                          .term = &term,
                          .size = p->block,
                          .volume = n,
                          .rho = work,
                          .zeta = work + n,
                          .r = work + 2 * n,
                          .p = work + 3 * n,
                          .work = work + 4 * n};

    memset(psi, 0, (size_t)g->volume * sizeof *psi);
    bool ok = site_term_make(&term, b, kappa, why);
    for (int half_cycle = 0; ok && half_cycle < 2 * p->ncy; half_cycle++) {
        ok = half_cycle == 0 || reference_dirac_with(b, &term, psi, d_psi, why);
        if (ok)
            update_colour(&block, half_cycle % 2, p->nmr, eta, d_psi, psi);
    }
    free(term.f);
    free(d_psi);
    return ok;
}
