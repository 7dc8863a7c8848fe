#include "kernels/sap/block_solver.h"

#include <float.h>

INLINE struct star star_of(const struct sap *sap, const struct visit *v, int64_t i)
{
    return (struct star){sap->box.hops[i], v->block->links[i]};
}

/* Brings the residue rho up to date, and turns its even part into the source of eq. (4.1),
 * rho_e - D_eo (D_oo)^-1 rho_o. By eq. (4.3) the solution zeta_o starts from (D_oo)^-1 rho_o. */
static void prepare_source(const struct sap *sap, const struct visit *v, struct lookahead *next)
{
    const int64_t n = sap->box.packets;
    for (int64_t i = 0; v->first_cycle && i < n; i++) /* a sum, lest it become a slower memcpy */
        v->rho[i] = packet_add(
            v->eta[i], -1, v->has_guess ? diagonal_times(v->diagonal, i, v->psi[i]) : (packet){0});
    if (v->has_mail)
        faces_reconstruct(&sap->box, -1, &v->block->inbox.to_even, v->rho);

    packet *zeta_odd = work_field(sap, WORK_ZETA_ODD);
    for (int64_t i = 0; i < n; i++) {
        const struct star star = star_of(sap, v, i);
        packet hops = {0}; /* those of a guess's odd part would cancel in the source */
        if (v->has_guess)
            hops = gather(star, EVERYWHERE, v->psi, &v->block->inbox.to_odd, NOTHING_AHEAD);
        else if (v->has_mail)
            hops = gather(star, ACROSS, NULL, &v->block->inbox.to_odd, NOTHING_AHEAD);
        const packet rho = packet_add(v->first_cycle ? v->eta[n + i] : (packet){0}, -1, hops);
        const packet t = diagonal_minus_solve(v->diagonal, i, rho);
        zeta_odd[i] =
            packet_add((packet){0}, -1, v->guess_posted ? packet_add(t, +1, v->psi[n + i]) : t);
        scatter(star, INSIDE, t, v->rho, NULL, lookahead_next(next));
    }
}

/* Completes p = Dhat rho, given p = D_ee rho, and keeps t = -(D_oo)^-1 D_oe rho. On the way it
 * takes the iteration before to the odd sites: zeta_o += alpha t. */
static void add_hopping_terms(const struct sap *sap, const struct visit *v, double complex alpha,
                              struct lookahead *next)
{
    packet *p = work_field(sap, WORK_P), *t = work_field(sap, WORK_T);
    packet *zeta_odd = work_field(sap, WORK_ZETA_ODD);
    for (int64_t i = 0; i < sap->box.packets; i++) {
        if (alpha != 0)
            zeta_odd[i] = packet_axpy(splat_complex(alpha), t[i], zeta_odd[i]);

        const struct star star = star_of(sap, v, i);
        const packet hops = gather(star, INSIDE, v->rho, NULL, lookahead_next(next));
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

/* Step (a): nmr times zeta_e += alpha rho and rho -= alpha Dhat rho. The last of these updates is
 * left to step (b), and its alpha returned. */
static double complex minimal_residual(const struct sap *sap, const struct visit *v,
                                       struct lookahead *next)
{
    const int64_t n = sap->box.packets;
    const struct diagonal diagonal = v->diagonal;
    packet *restrict rho = v->rho, *restrict p = work_field(sap, WORK_P);
    packet *restrict zeta = work_field(sap, WORK_ZETA_EVEN);

    for (int64_t i = 0; i < n; i++) {
        zeta[i] = v->has_guess && !v->guess_posted ? v->psi[i] : (packet){0};
        p[i] = diagonal_times(diagonal, i, rho[i]);
    }
    double complex alpha = 0;
    for (int k = 1;; k++) {
        add_hopping_terms(sap, v, alpha, next);
        alpha = step_length(n, rho, p);
        if (k == sap->parameters.nmr)
            return alpha;

        for (int64_t i = 0; i < n; i++) {
            zeta[i] = packet_axpy(splat_complex(alpha), rho[i], zeta[i]);
            rho[i] = packet_axpy(splat_complex(-alpha), p[i], rho[i]);
            p[i] = diagonal_times(diagonal, i, rho[i]);
        }
    }
}

INLINE void add_to_psi(const struct visit *v, int64_t i, packet zeta)
{
    v->psi[i] = v->first_cycle && !v->guess_posted ? zeta : packet_add(v->psi[i], +1, zeta);
}

/* Step (b). */
static void post_solution(const struct sap *sap, const struct visit *v, double complex alpha,
                          struct lookahead *next)
{
    const int64_t n = sap->box.packets;
    const packet *p = work_field(sap, WORK_P), *t = work_field(sap, WORK_T);
    packet *zeta_even = work_field(sap, WORK_ZETA_EVEN);
    const packet *zeta_odd = work_field(sap, WORK_ZETA_ODD);

    for (int64_t i = 0; i < n; i++) {
        const packet zeta = packet_axpy(splat_complex(alpha), v->rho[i], zeta_even[i]);
        zeta_even[i] = zeta;
        add_to_psi(v, i, zeta);
        v->rho[i] = packet_axpy(splat_complex(-alpha), p[i], v->rho[i]);
    }
    faces_project(&sap->box, zeta_even, &v->block->outbox.to_odd);

    for (int64_t i = 0; i < n; i++) {
        const packet zeta = packet_axpy(splat_complex(alpha), t[i], zeta_odd[i]);
        add_to_psi(v, n + i, zeta);
        scatter(star_of(sap, v, i), ACROSS, zeta, NULL, &v->block->outbox.to_even,
                lookahead_next(next));
    }
}

void block_update(const struct sap *sap, const struct visit *visit, struct lookahead *next)
{
    prepare_source(sap, visit, next);
    const double complex alpha = minimal_residual(sap, visit, next);
    post_solution(sap, visit, alpha, next);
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
