/* D and Dhat on the local lattice, each in one sweep over the odd packets and their links:
 *
 *     out_e = D_ee in_e + D_eo t,    t = in_o for D,    t = -(D_oo)^-1 D_oe in_e for Dhat,
 *
 * and for D also out_o = D_oo in_o + D_oe in_e.
 *
 * The surface lies midway in the sweep. One half of the interior is computed while the projections
 * of in_e travel, and the other while the scattered half spinors do. */
#include "kernels/dirac/foresight.h"

struct sweep {
    const dirac *d;
    const packet *in;
    packet *out;
    bool full; /* D, not Dhat */
    struct riders riders;
    struct streams streams;
};

/* Starts out_e on the packets that this step is the first to touch. */
INLINE void first_touch(const struct sweep *s, int64_t step)
{
    const struct timetable *table = &s->d->schedule.first;
    for (int32_t k = table->start[step]; k < table->start[step + 1]; k++) {
        const int32_t i = table->packets[k];
        if (k > table->start[step])
            foresee_more(table, k, &s->streams, FIRST);
        if (s->riders.before)
            s->riders.before(s->riders.context, i);
        s->out[i] = diagonal_times(s->d->diagonal, s->in[i]);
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

/* Flops per odd site besides the hops: the diagonal terms, less one addition to 0 in the gather. */
static int64_t diagonal_flops(bool full)
{
    return 2 * FLOPS_SCALE - (full ? 0 : FLOPS_ADD);
}

INLINE void sweep_range(const struct sweep *s, int64_t begin, int64_t end, const enum reach reach)
{
    const dirac *d = s->d;
    const packet *in_odd = s->in + d->box.packets;
    packet *out_odd = s->out + d->box.packets;

    for (int64_t i = begin; i < end; i++) {
        const struct star star = {d->box.hops[i], d->links[i]};
        const struct streams soon = foresee(d, &s->streams, i);
        first_touch(s, i + 1);

        packet t = gather(star, reach, s->in, &d->to_odd.inbox, ahead_of(d, i, &soon, 0));
        if (s->full) {
            out_odd[i] = packet_add(t, +1, diagonal_times(d->diagonal, in_odd[i]));
            t = in_odd[i];
        } else {
            t = diagonal_solve(d->diagonal, -1, t);
        }
        scatter(star, reach, t, s->out, &d->to_even.outbox, ahead_of(d, i, &soon, 1));

        last_touch(s, i + 1);
    }

    const int64_t odd_sites = (end - begin) * SITES, spinors = s->full ? 4 : 2;
    meter_work(d->geometry->meter, WORK_DIRAC,
               odd_sites * (2 * DIRECTIONS * FLOPS_HOP + diagonal_flops(s->full)),
               odd_sites * (2 * LINKS_BYTES + spinors * SPINOR_BYTES));
}

static void sweep_interior(const struct sweep *s, int64_t begin, int64_t end)
{
    sweep_range(s, begin, end, INSIDE);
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

    first_touch(&s, 0);
    faces_project(box, in, &d->to_odd.outbox);
    start_exchange(&d->to_odd, d->geometry->transport.overlap);
    sweep_interior(&s, 0, box->surface_begin);
    halo_wait(&d->to_odd.halo);

    sweep_range(&s, box->surface_begin, box->surface_end, EVERYWHERE);

    start_exchange(&d->to_even, d->geometry->transport.overlap);
    sweep_interior(&s, box->surface_end, box->packets);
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
