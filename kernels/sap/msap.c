/* psi = Msap eta: ncy Schwarz cycles from psi = 0, section 4.1. Each visits all black and then all
 * white blocks, and on each block
 *
 *   (a) solves D_block zeta = rho by nmr minimal-residual iterations;
 *   (b) adds zeta to psi, replaces rho on the block by the solver's residue, and subtracts the hops
 *       of zeta from rho on the block's exterior boundary.
 *
 * The paper says that the solver's residue is added, but rho - D_block zeta is all that remains.
 *
 * The boundaries of a colour travel together, in one package per direction (section 4.3). At the
 * end D psi = eta - rho comes without another application of D.
 *
 * A starting guess needs no such application either. The white blocks post its hops as if they had
 * had a turn, and the black ones post theirs together with their first solution. */
#include "kernels/sap/block_solver.h"
#include "kernels/vector/denormals.h"

struct fields {
    const packet *eta;
    packet *psi, *rho;
    bool has_guess; /* in psi */
};

static struct visit visit_of(const struct sap *sap, const struct fields *f, int64_t b, int cycle)
{
    const struct block *block = &sap->blocks[b];
    const bool white = b >= sap->colours[WHITE].begin, has_guess = f->has_guess && cycle == 0;
    return (struct visit){.block = block,
                          .diagonal =
                              diagonal_of_box(&sap->diagonals, b, sap->diagonals.storage != NULL),
                          .eta = f->eta + block->first_packet,
                          .psi = f->psi + block->first_packet,
                          .rho = f->rho + block->first_packet,
                          .first_cycle = cycle == 0,
                          .has_mail = cycle > 0 || white || has_guess,
                          .has_guess = has_guess,
                          .guess_posted = has_guess && white};
}

static void look_at_mail(struct lookahead *next, const struct sap *sap, const struct block *block)
{
    for (int d = 0; d < DIRECTIONS; d++)
        lookahead_add(next, block->inbox.to_odd.face[d],
                      2 * (size_t)sap->box.faces[d].vectors * sizeof(vreal));
}

/* What to fetch during the update of block b: what it needs only at its end, and what the next one
 * needs from its start. Anything fetched sooner would crowd the second cache. */
static struct lookahead during_update(const struct sap *sap, const struct fields *f, int64_t b,
                                      int cycle, bool finishing)
{
    const int64_t blocks = sap->colours[WHITE].end, n = sap->box.packets;
    const struct visit now = visit_of(sap, f, b, cycle);
    const struct visit then = visit_of(sap, f, (b + 1) % blocks, cycle + (b + 1 == blocks));
    const size_t half = (size_t)n * sizeof(packet);

    struct lookahead next = {0};
    if (then.first_cycle)
        lookahead_add(&next, then.eta, 2 * half);
    if (then.has_guess)
        lookahead_add(&next, then.psi, 2 * half);
    lookahead_add(&next, then.rho, half);
    look_at_mail(&next, sap, then.block);
    if (!now.has_guess)
        lookahead_add(&next, now.psi, 2 * half);
    if (finishing) {
        lookahead_add(&next, now.eta, 2 * half);
        lookahead_add(&next, now.rho + n, half);
    }
    lookahead_add(&next, then.block->links, (size_t)n * sizeof *then.block->links);
    if (then.diagonal.blocks) /* with the even blocks, which follow */
        lookahead_add(&next, then.diagonal.minus_inverses, 2 * (size_t)n * sizeof(vclover));
    return next;
}

/* Meters the blocks from `counted` up to `end`; docs/method.md derives the figures. */
static void count_updates(const struct sap *sap, int64_t end, int64_t *counted)
{
    const int64_t blocks = end - *counted;
    *counted = end;
    const struct box *box = &sap->box;
    const int64_t odd_sites = box->packets * SITES, nmr = sap->parameters.nmr;
    const int64_t hops = (2 * nmr + 1) * box->inner_hops + 2 * box->outer_hops;
    const int64_t diagonal = diagonal_flops(&sap->diagonals);
    const int64_t per_iteration =
        2 * diagonal - FLOPS_ADD + FLOPS_DOT + FLOPS_NORM + 3 * FLOPS_AXPY;
    const int64_t flops =
        hops * FLOPS_HOP + odd_sites * (nmr * per_iteration + diagonal + 2L * FLOPS_ADD);

    /* The links and the diagonal; psi, the even residue and the mail, each read and written. */
    const int64_t bytes =
        odd_sites * (2 * (LINKS_BYTES + diagonal_bytes(&sap->diagonals)) + 6 * SPINOR_BYTES) +
        2 * box->outer_hops * SPINOR_BYTES;
    meter_work(sap->geometry->meter, WORK_MSAP, blocks * flops, blocks * bytes);
}

/* The packages that arrive at these faces travel in the opposite directions. */
static unsigned opposite(unsigned directions)
{
    return (directions & 0x55) << 1 | (directions & 0xaa) >> 1;
}

/* A face's package leaves with its last block, and is awaited only by the first block that needs
 * it. Without overlap, all travel together once the surface is done. */
static void update_colour(struct sap *sap, const struct fields *f, int c, int cycle)
{
    struct colour *colour = &sap->colours[c];
    struct halo *ours = &colour->halo, *theirs = &sap->colours[!c].halo;
    const bool overlap = sap->geometry->transport.overlap;
    const bool finishing = cycle + 1 == sap->parameters.ncy && c == WHITE; /* no mail will come */
    int64_t counted = colour->begin;

    halo_expect(ours, ALL_DIRECTIONS);
    for (int64_t b = colour->begin; b < colour->end; b++) {
        const struct block *block = &sap->blocks[b];
        if (block->opens) {
            count_updates(sap, b, &counted);
            halo_await(theirs, opposite(block->opens));
            halo_claim(ours, block->opens);
        }

        struct visit visit = visit_of(sap, f, b, cycle);
        struct lookahead next = during_update(sap, f, b, cycle, finishing);
        block_update(sap, &visit, &next);
        if (finishing) {
            visit.has_mail = false;
            block_finish(sap, &visit);
        }

        if (overlap ? block->closes != 0 : b + 1 == colour->inner) {
            count_updates(sap, b + 1, &counted);
            halo_send(ours, overlap ? block->closes : ALL_DIRECTIONS);
        }
        if (!overlap && b + 1 == colour->inner)
            halo_wait(ours, ALL_DIRECTIONS);
        halo_progress(theirs);
        halo_progress(ours);
    }
    count_updates(sap, colour->end, &counted);
}

/* From the inner blocks, which need no package, to the surface. */
static void finish_black(struct sap *sap, const struct fields *f)
{
    struct halo *white = &sap->colours[WHITE].halo;
    for (int64_t b = sap->colours[BLACK].end - 1; b >= 0; b--) {
        const struct visit visit = visit_of(sap, f, b, sap->parameters.ncy);
        halo_await(white, opposite(visit.block->closes));
        block_finish(sap, &visit);
        halo_progress(white);
    }
    for (int c = BLACK; c <= WHITE; c++)
        halo_wait(&sap->colours[c].halo, ALL_DIRECTIONS);
}

static void post_guess(struct sap *sap, const struct fields *f)
{
    const struct box *box = &sap->box;
    struct colour *white = &sap->colours[WHITE];
    for (int64_t b = white->begin; b < white->end; b++) {
        const struct visit visit = visit_of(sap, f, b, 0);
        const struct visit after = visit_of(sap, f, (b + 1) % white->end, 0);
        struct lookahead next = {0};
        lookahead_add(&next, after.psi, 2 * (size_t)box->packets * sizeof(packet));
        lookahead_add(&next, after.block->links, (size_t)box->packets * sizeof *sap->links);
        block_post_guess(sap, &visit, &next);
    }

    /* With what the guess adds to the first visits. */
    const int64_t sites = white->end * box->packets * SITES, whites = white->end - white->begin;
    meter_work(sap->geometry->meter, WORK_MSAP,
               (white->end * box->inner_hops + 2 * whites * box->outer_hops) * FLOPS_HOP +
                   sites * (diagonal_flops(&sap->diagonals) + 2L * FLOPS_ADD),
               whites * (2 * box->packets * SITES * (LINKS_BYTES + SPINOR_BYTES) +
                         2 * box->outer_hops * SPINOR_BYTES));
    halo_start(&white->halo, ALL_DIRECTIONS);
    halo_wait(&white->halo, ALL_DIRECTIONS);
}

static void run_cycles(struct sap *sap, const struct fields f)
{
    const float_mode mode = flush_denormals();
    if (f.has_guess)
        post_guess(sap, &f);
    for (int cycle = 0; cycle < sap->parameters.ncy; cycle++)
        for (int c = BLACK; c <= WHITE; c++)
            update_colour(sap, &f, c, cycle);
    finish_black(sap, &f);
    float_mode_set(mode);
}

void sap_apply(struct sap *sap, const packet *eta, packet *psi, packet *d_psi)
{
    run_cycles(sap, (struct fields){eta, psi, d_psi, .has_guess = false});
}

void sap_improve(struct sap *sap, const packet *eta, packet *psi, packet *d_psi)
{
    run_cycles(sap, (struct fields){eta, psi, d_psi, .has_guess = true});
}

int sap_set_cycles(struct sap *sap, int ncy)
{
    const int before = sap->parameters.ncy;
    sap->parameters.ncy = ncy;
    return before;
}
