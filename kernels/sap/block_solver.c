#include "kernels/sap/block_solver.h"

#include <float.h>

INLINE struct star star_of(const struct sap *sap, const struct visit *v, int64_t i)
{
    return (struct star){sap->box.hops[i], v->block->links[i]};
}

/* Brings the residue rho up to date, and turns its even part into the source of eq. (4.1),
 * rho_e - D_eo (D_oo)^-1 rho_o. */
static void prepare_source(const struct sap *sap, const struct visit *v, struct lookahead *next)
{
    const int64_t n = sap->box.packets;
    for (int64_t i = 0; v->first_cycle && i < n; i++) /* a sum, lest it become a slower memcpy */
        v->rho[i] = packet_add(
            v->eta[i], -1, v->has_guess ? diagonal_times(v->diagonal, i, v->psi[i]) : (packet){0});
    if (v->has_mail)
        faces_reconstruct(&sap->box, -1, &v->block->inbox.to_even, v->rho);

    for (int64_t i = 0; i < n; i++) {
        const struct star star = star_of(sap, v, i);
        packet rho = v->first_cycle ? v->eta[n + i] : (packet){0};
        if (v->has_guess) /* whose odd part would cancel in the source */
            rho = packet_add(
                rho, -1, gather(star, EVERYWHERE, v->psi, &v->block->inbox.to_odd, NOTHING_AHEAD));
        else if (v->has_mail)
            rho = packet_add(rho, -1,
                             gather(star, ACROSS, NULL, &v->block->inbox.to_odd, NOTHING_AHEAD));
        const packet t = diagonal_minus_solve(v->diagonal, i, rho);
        work_field(sap, WORK_ODD_SOURCE)[i] =
            v->guess_posted ? packet_add(t, +1, v->psi[n + i]) : t;
        scatter(star, INSIDE, t, v->rho, NULL, lookahead_next(next));
    }
}

/* Completes p = Dhat r, given p = D_ee r, and keeps t = -(D_oo)^-1 D_oe r. */
static void add_hopping_terms(const struct sap *sap, const struct visit *v, const packet *r,
                              packet *t, packet *p, struct lookahead *next)
{
    for (int64_t i = 0; i < sap->box.packets; i++) {
        const struct star star = star_of(sap, v, i);
        const packet hops = gather(star, INSIDE, r, NULL, lookahead_next(next));
        if (v->diagonal.blocks) /* the term has doubled what there is to fetch */
            prefetch(lookahead_next(next).range, LOOKAHEAD_PIECE);
        const packet odd = diagonal_minus_solve(v->diagonal, i, hops);
        t[i] = odd;
        scatter(star, INSIDE, odd, p, NULL, lookahead_next(next));
    }
}

/* The alpha that minimises |r - alpha p|; 0 where the residue vanishes or underflows. */
static double complex step_length(int64_t n, const packet *r, const packet *p)
{
    vcomplex pr = {0};
    vreal pp = {0};
    for (int64_t i = n - 1; i >= 0; i--) { /* the sweep has left the last packets in cache */
        accumulate(&pr, packet_dot(p[i], r[i]));
        pp += packet_norm2(p[i]);
    }
    const double norm2 = lanes_sum(pp);
    return norm2 > FLT_MIN / FLT_EPSILON ? (lanes_sum(pr.re) + I * lanes_sum(pr.im)) / norm2 : 0;
}

/* The residue r_k before iteration k, and the t_k that belongs to it. */
static packet *residue(const struct sap *sap, const struct visit *v, int k)
{
    return k == 0 ? v->rho : work_field(sap, WORK_ITERATES + 2 * k - 1);
}

static packet *odd_image(const struct sap *sap, int k)
{
    return work_field(sap, WORK_ITERATES + 2 * k);
}

/* Step (a), but for the last update: r_k+1 = r_k - alpha_k Dhat r_k. */
static void minimal_residual(const struct sap *sap, const struct visit *v, struct lookahead *next)
{
    const int64_t n = sap->box.packets;
    const struct diagonal diagonal = v->diagonal;
    packet *restrict p = work_field(sap, WORK_P);

    for (int64_t i = 0; i < n; i++)
        p[i] = diagonal_times(diagonal, i, v->rho[i]);
    for (int k = 0;; k++) {
        const packet *r = residue(sap, v, k);
        add_hopping_terms(sap, v, r, odd_image(sap, k), p, next);
        const double complex alpha = step_length(n, r, p);
        sap->alpha[k] = splat_complex(alpha);
        if (k + 1 == sap->parameters.nmr)
            return;

        const vcomplex minus_alpha = splat_complex(-alpha);
        packet *restrict r_next = residue(sap, v, k + 1);
        for (int64_t i = 0; i < n; i++) {
            r_next[i] = packet_axpy(minus_alpha, p[i], r[i]);
            p[i] = diagonal_times(diagonal, i, r_next[i]);
        }
    }
}

INLINE void add_to_psi(const struct visit *v, int64_t i, packet zeta)
{
    v->psi[i] = v->first_cycle && !v->guess_posted ? zeta : packet_add(v->psi[i], +1, zeta);
}

/* Step (b). The solution is zeta_e = sum of alpha_k r_k, and hence, by eq. (4.3) and without any
 * further hops, zeta_o = (D_oo)^-1 rho_o + sum of alpha_k t_k. */
static void post_solution(const struct sap *sap, const struct visit *v, struct lookahead *next)
{
    const int64_t n = sap->box.packets;
    const int nmr = sap->parameters.nmr;
    const vcomplex *alpha = sap->alpha, minus_alpha = {-alpha[nmr - 1].re, -alpha[nmr - 1].im};
    const packet *r = residue(sap, v, nmr - 1), *source = work_field(sap, WORK_ODD_SOURCE);
    packet *p = work_field(sap, WORK_P), *zeta_even = p;

    for (int64_t i = 0; i < n; i++) {
        packet zeta = v->has_guess && !v->guess_posted ? v->psi[i] : (packet){0};
        for (int k = 0; k < nmr; k++)
            zeta = packet_axpy(alpha[k], residue(sap, v, k)[i], zeta);
        v->rho[i] = packet_axpy(minus_alpha, p[i], r[i]);
        zeta_even[i] = zeta;
        add_to_psi(v, i, zeta);
    }
    faces_project(&sap->box, zeta_even, &v->block->outbox.to_odd);

    for (int64_t i = 0; i < n; i++) {
        packet zeta = packet_add((packet){0}, -1, source[i]);
        for (int k = 0; k < nmr; k++)
            zeta = packet_axpy(alpha[k], odd_image(sap, k)[i], zeta);
        add_to_psi(v, n + i, zeta);
        scatter(star_of(sap, v, i), ACROSS, zeta, NULL, &v->block->outbox.to_even,
                lookahead_next(next));
    }
}

void block_update(const struct sap *sap, const struct visit *visit, struct lookahead *next)
{
    prepare_source(sap, visit, next);
    minimal_residual(sap, visit, next);
    post_solution(sap, visit, next);
}

void block_post_guess(const struct sap *sap, const struct visit *v, struct lookahead *next)
{
    const int64_t n = sap->box.packets;
    faces_project(&sap->box, v->psi, &v->block->outbox.to_odd);
    for (int64_t i = 0; i < n; i++)
        scatter(star_of(sap, v, i), ACROSS, v->psi[n + i], NULL, &v->block->outbox.to_even,
                lookahead_next(next));
}

void block_finish(const struct sap *sap, const struct visit *v)
{
    const int64_t n = sap->box.packets;
    packet *d_psi = v->rho;
    for (int64_t i = 0; i < n; i++) {
        d_psi[i] = packet_add(v->eta[i], -1, v->rho[i]);
        packet mail = {0};
        if (v->has_mail)
            mail = gather(star_of(sap, v, i), ACROSS, NULL, &v->block->inbox.to_odd, NOTHING_AHEAD);
        d_psi[n + i] = packet_add(v->eta[n + i], +1, mail);
    }
    if (v->has_mail)
        faces_reconstruct(&sap->box, +1, &v->block->inbox.to_even, d_psi);
}
