/* D and Dhat on the local lattice, each in one sweep over the odd packets and their links:
 *
 *     out_e = D_ee in_e + D_eo t,    t = in_o for D,    t = -(D_oo)^-1 D_oe in_e for Dhat,
 *
 * and for D also out_o = D_oo in_o + D_oe in_e.
 *
 * The surface lies midway in the sweep. One half of the interior is computed while the projections
 * of in_e travel, and the other while the scattered half spinors do. */
#include "kernels/dirac/foresight.h"

/* Some 20 microseconds of work. */
enum { PROGRESS_PACKETS = 64 };

struct sweep {
    const dirac *d;
    const packet *in;
    packet *out;
    bool full; /* D, not Dhat */
    struct riders riders;
    struct streams streams;
};

/* Starts out_e on the packets that this step is the first to touch. */
INLINE void first_touch(const struct sweep *s, struct diagonal diagonal, int64_t step)
{
    const struct timetable *table = &s->d->schedule.first;
    for (int32_t k = table->start[step]; k < table->start[step + 1]; k++) {
        const int32_t i = table->packets[k];
        if (k > table->start[step]) {
            foresee_more(table, k, &s->streams, FIRST);
            if (diagonal.blocks)
                prefetch(&diagonal.blocks[table->packets[k + LEAD]], sizeof(vclover));
        }
        if (s->riders.before)
            s->riders.before(s->riders.context, i);
        s->out[i] = diagonal_times(diagonal, i, s->in[i]);
    }
}

INLINE void last_touch(const struct sweep *s, int64_t step)
{
    const struct timetable *table = &s->d->schedule.last;
    for (int32_t k = table->start[step]; s->riders.after && k < table->start[step + 1]; k++) {
        if (k > table->start[step])
            foresee_more(table, k, &s->streams, LAST);
        s->riders.after(s->riders.context, table->packets[k]);
    }
}

/* Besides the hops: the diagonal terms, less one addition to 0 in the gather. */
static void count_work(const struct sweep *s, int64_t packets)
{
    const struct diagonals *diagonals = &s->d->diagonals;
    const int64_t hops = 2 * DIRECTIONS * FLOPS_HOP - (s->full ? 0 : FLOPS_ADD);
    const int64_t fields = 2 * LINKS_BYTES + (s->full ? 4 : 2) * SPINOR_BYTES;
    meter_work(s->d->geometry->meter, WORK_DIRAC,
               packets * SITES * (hops + 2 * diagonal_flops(diagonals)),
               packets * SITES * (fields + 2 * diagonal_bytes(diagonals)));
}

INLINE void sweep_range(const struct sweep *s, int64_t begin, int64_t end, const enum reach reach,
                        const bool clover)
{
    const dirac *d = s->d;
    const int64_t n = d->box.packets;
    const struct diagonal diagonal = diagonal_of_box(&d->diagonals, 0, clover);
    if (clover && !diagonal.blocks)
        __builtin_unreachable();

    for (int64_t i = begin; i < end; i++) {
        const struct star star = {d->box.hops[i], d->links[i]};
        const struct streams soon = foresee(d, &s->streams, i);
        first_touch(s, diagonal, i + 1);

        packet t = gather(star, reach, s->in, &d->to_odd.inbox, ahead_of(d, diagonal, i, &soon, 0));
        if (s->full) {
            s->out[n + i] = packet_add(t, +1, diagonal_times(diagonal, n + i, s->in[n + i]));
            t = s->in[n + i];
        } else {
            t = diagonal_minus_solve(diagonal, i, t);
        }
        scatter(star, reach, t, s->out, &d->to_even.outbox, ahead_of(d, diagonal, i, &soon, 1));

        last_touch(s, i + 1);
    }
}

/* In stretches, between which the messages that are under way get their turn. */
static void sweep_part(const struct sweep *s, int64_t begin, int64_t end, enum reach reach,
                       struct halo *under_way)
{
    const bool clover = s->d->diagonals.storage != NULL;
    for (int64_t from = begin, to = 0; from < end; from = to) {
        to = under_way->unfinished && from + PROGRESS_PACKETS < end ? from + PROGRESS_PACKETS : end;
        if (reach == INSIDE && clover)
            sweep_range(s, from, to, INSIDE, true);
        else if (reach == INSIDE)
            sweep_range(s, from, to, INSIDE, false);
        else if (clover)
            sweep_range(s, from, to, EVERYWHERE, true);
        else
            sweep_range(s, from, to, EVERYWHERE, false);
        halo_progress(under_way);
    }
    count_work(s, end - begin);
}

static void start_exchange(struct exchange *exchange, bool overlap)
{
    halo_start(&exchange->halo);
    if (!overlap)
        halo_wait(&exchange->halo);
}

static void sweep(dirac *d, const packet *in, packet *out, bool full, const struct riders *riders)
{
    const struct box *box = &d->box;
    const struct sweep s = {d, in, out, full, *riders, streams_of(in, out, riders)};

    first_touch(&s, diagonal_of_box(&d->diagonals, 0, d->diagonals.storage != NULL), 0);
    faces_project(box, in, &d->to_odd.outbox);
    start_exchange(&d->to_odd, d->geometry->transport.overlap);
    sweep_part(&s, 0, box->surface_begin, INSIDE, &d->to_odd.halo);
    halo_wait(&d->to_odd.halo);

    sweep_part(&s, box->surface_begin, box->surface_end, EVERYWHERE, &d->to_odd.halo);

    start_exchange(&d->to_even, d->geometry->transport.overlap);
    sweep_part(&s, box->surface_end, box->packets, INSIDE, &d->to_even.halo);
    halo_wait(&d->to_even.halo);
    faces_reconstruct(box, +1, &d->to_even.inbox, out);
    last_touch(&s, box->packets + 1);
}

void DIRAC(apply)(dirac *d, const packet *in, packet *out)
{
    sweep(d, in, out, true, &(struct riders){0});
}

void DIRAC(dhat)(dirac *d, const packet *in, packet *out)
{
    sweep(d, in, out, false, &(struct riders){0});
}

void DIRAC(dhat_with)(dirac *d, const packet *in, packet *out, const struct riders *riders)
{
    sweep(d, in, out, false, riders);
}
