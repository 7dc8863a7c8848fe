#include "solvers/gcr.h"

#include "kernels/vector/denormals.h"

#include <math.h>
#include <stdlib.h>

_Static_assert(MAX_NKV < (int)MAX_FIELDS32, "the xi's and rho are one set of fields");

/* How far one cycle trusts 32-bit arithmetic to reduce the residue. */
static const double single_precision_limit = 1e-5;

struct gcr {
    int nkv;
    struct fields32 xi, chi;
    struct packet32 *rho;
    double complex a[MAX_NKV][MAX_NKV]; /* a[k][l] is the paper's a_lk */
    double b[MAX_NKV];
    double complex c[MAX_NKV];
};

struct gcr *gcr_create(const struct fields32 *workspace, int nkv)
{
    struct gcr *gcr = calloc(1, sizeof *gcr);
    if (!gcr)
        return NULL;
    gcr->nkv = nkv;
    gcr->xi = gcr->chi = *workspace;
    gcr->chi.storage = fields32_at(workspace, nkv + 1);
    gcr->rho = fields32_at(&gcr->xi, nkv);
    return gcr;
}

void gcr_destroy(struct gcr *gcr)
{
    free(gcr);
}

/* The body of Fig. 3's outer loop; returns |rho_k+1|. The inner loop takes all its scalar products
 * before it subtracts, which is the same in exact arithmetic and needs one global sum, not k. */
static double step(struct gcr *gcr, const struct gcr_preconditioner *m, int k, bool stagnant)
{
    const struct fields32 *chi = &gcr->chi;

    /* xi_k = Msap rho_k,  chi_k = D xi_k */
    m->apply(m->context, stagnant ? fields32_at(chi, k - 1) : gcr->rho, fields32_at(&gcr->xi, k),
             fields32_at(chi, k));

    /* a_lk = (chi_l, chi_k),  chi_k = chi_k - a_lk chi_l  for l = 0, ..., k - 1 */
    fields32_overlaps(chi, k, gcr->a[k]);
    const struct remainder chi_k = fields32_subtract(chi, k, gcr->a[k], gcr->rho);

    /* b_k = |chi_k|,  c_k = (chi_k / b_k, rho_k) */
    gcr->b[k] = chi_k.norm;
    gcr->c[k] = chi_k.overlap / gcr->b[k];

    /* chi_k = chi_k / b_k,  rho_k+1 = rho_k - c_k chi_k */
    return fields32_project_out(chi, k, chi_k, gcr->rho);
}

/* Eq. (3.9) by back-substitution, then eq. (3.6). The sum takes the place of rho. */
static const struct packet32 *solution(const struct gcr *gcr, int steps)
{
    double complex alpha[MAX_NKV];
    for (int l = steps - 1; l >= 0; l--) {
        double complex sum = gcr->c[l];
        for (int i = l + 1; i < steps; i++)
            sum -= gcr->a[i][l] * alpha[i];
        alpha[l] = sum / gcr->b[l];
    }
    fields32_combine(&gcr->xi, steps, alpha, gcr->rho);
    return gcr->rho;
}

/* Runs the recursion from a residue scaled to norm 1, and returns the number of good steps. */
static int cycle(struct gcr *gcr, const struct gcr_preconditioner *m, const struct stopping *stop,
                 struct outcome *outcome)
{
    const double target = fmax(stop->tolerance / outcome->residual, single_precision_limit);
    const float_mode mode = flush_denormals();
    int k = 0;
    bool stagnant = false;
    for (double norm = 1; norm >= target && k < gcr->nkv && may_iterate(stop, outcome); k++) {
        norm = step(gcr, m, k, stagnant);
        stagnant = cabs(gcr->c[k]) < m->least_gain * norm;
        if (!isfinite(norm))
            break; /* no new direction, or an overflow: keep what the earlier steps have found */
        count_iteration(stop, outcome, norm * outcome->residual);
    }
    float_mode_set(mode);
    return k;
}

struct outcome gcr_solve(struct gcr *gcr, const struct gcr_operator *d,
                         const struct gcr_preconditioner *m, const struct stopping *stop)
{
    const double source_norm = d->start(d->context);
    struct outcome outcome = {.residual = source_norm == 0 ? 0 : 1};

    for (int cycles = 0; outcome.residual >= stop->tolerance && may_iterate(stop, &outcome);) {
        const double before = outcome.residual, norm = before * source_norm;
        outcome.restarts = cycles++;
        d->residue(d->context, 1 / norm, gcr->rho);
        const int steps = cycle(gcr, m, stop, &outcome);
        outcome.residual = d->correct(d->context, norm, solution(gcr, steps)) / source_norm;
        if (!(outcome.residual < before))
            break;
    }
    judge_residue(stop, &outcome, outcome.residual);
    return outcome;
}
