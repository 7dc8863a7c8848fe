/* D and Dhat on the local lattice, each in one sweep over the odd packets and their links:
 *
 *     out_e = D_ee in_e + D_eo t,    t = in_o for D,    t = -(D_oo)^-1 D_oe in_e for Dhat,
 *
 * and for D also out_o = D_oo in_o + D_oe in_e.
 *
 * The faces whose halos take time lie midway in the sweep. One half of the other packets is
 * computed while the projections of in_e travel, and the other while the scattered half spinors do.
 */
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

/* Lets a rider meet the packets that reach its milestone at this step. */
INLINE void ride(const struct sweep *s, rider *meet, const enum milestone m, int64_t step)
{
    const struct timetable *table = &s->d->schedule.at[m];
    for (int32_t k = table->start[step]; meet && k < table->start[step + 1]; k++) {
        if (k > table->start[step])
            foresee_more(s->d, &s->streams, m, k);
        meet(s->riders.context, table->packets[k]);
    }
}

/* Starts out_e on the packets that this step is the first to hop to. */
INLINE void start_packets(const struct sweep *s, struct diagonal diagonal, int64_t step)
{
    const struct timetable *table = &s->d->schedule.at[FIRST_HOP];
    for (int32_t k = table->start[step]; k < table->start[step + 1]; k++) {
        if (k > table->start[step]) {
            foresee_more(s->d, &s->streams, FIRST_HOP, k);
            if (diagonal.blocks)
                prefetch(&diagonal.blocks[table->packets[k + LEAD]], sizeof(vclover));
        }
        const int32_t i = table->packets[k];
        s->out[i] = diagonal_times(diagonal, i, s->in[i]);
    }
}

/* Before the sweep: projects the packets on the faces for the neighbours. */
static void open_faces(const struct sweep *s)
{
    const dirac *d = s->d;
    const struct timetable *table = &d->schedule.at[NEEDED];
    for (int32_t k = 0; k < table->start[1]; k++) {
        prefetch(&s->in[table->packets[k + LEAD]], sizeof(packet));
        if (s->riders.before_reads_out)
            prefetch(&s->out[table->packets[k + LEAD]], sizeof(packet));
        foresee_more(d, &s->streams, NEEDED, k);
        if (s->riders.before)
            s->riders.before(s->riders.context, table->packets[k]);
        FOR_EACH (dir, DIRECTIONS) {
            const struct hop *hop = d->schedule.crossings[k][dir];
            if (!hop)
                continue;
            foresee_buffer(d->to_odd.outbox.face[dir], hop, true);
            face_project(hop, dir, s->in, d->to_odd.outbox.face[dir]);
        }
    }
}

/* After it: completes them with what the neighbours have scattered. */
static void close_faces(const struct sweep *s)
{
    const dirac *d = s->d;
    const struct timetable *table = &d->schedule.at[COMPLETE];
    const int32_t first = table->start[d->box.packets + 1];
    for (int32_t k = first; k < d->box.packets; k++) {
        prefetch(&s->out[table->packets[k + LEAD]], sizeof(packet));
        if (s->riders.after_reads_in)
            prefetch(&s->in[table->packets[k + LEAD]], sizeof(packet));
        foresee_more(d, &s->streams, COMPLETE, k);
        FOR_EACH (dir, DIRECTIONS) {
            const struct hop *hop = d->schedule.crossings[k - first][dir];
            if (!hop)
                continue;
            foresee_buffer(d->to_even.inbox.face[dir], hop, false);
            face_reconstruct(hop, dir, +1, d->to_even.inbox.face[dir], s->out);
        }
        if (s->riders.after)
            s->riders.after(s->riders.context, table->packets[k]);
    }
}

/* Besides the hops: the diagonal terms, less one addition to 0 in the gather. */
static void count_work(const struct sweep *s, int64_t packets)
{
    const struct diagonals *diagonals = &s->d->diagonals;
    const int64_t hops = 2 * DIRECTIONS * FLOPS_HOP - (s->full ? 0 : FLOPS_ADD);
    const int64_t links = (sizeof(short_links) + (s->d->thirds ? sizeof(third_rows) : 0)) / SITES;
    const int64_t fields = links + (s->full ? 4 : 2) * SPINOR_BYTES;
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
        third_rows rebuilt;
        if (!d->thirds)
            rebuild_third_rows(&d->links[i], &rebuilt);
        const struct star star = {d->box.hops[i], .is_short = true, &d->links[i],
                                  d->thirds ? &d->thirds[i] : &rebuilt};
        if (reach & ACROSS)
            foresee_mail(d, star.hops);
        const struct streams soon =
            foresee(d, &s->streams, i, s->riders.before ? RIDERS_STRETCH : STRETCH);
        ride(s, s->riders.before, NEEDED, i + 1);
        start_packets(s, diagonal, i + 1);

        packet t = gather(star, reach, s->in, &d->to_odd.inbox, ahead_of(d, diagonal, i, &soon, 0));
        if (s->full) {
            s->out[n + i] = packet_add(t, +1, diagonal_times(diagonal, n + i, s->in[n + i]));
            t = s->in[n + i];
        } else {
            t = diagonal_minus_solve(diagonal, i, t);
        }
        scatter(star, reach, t, s->out, &d->to_even.outbox, ahead_of(d, diagonal, i, &soon, 1));

        ride(s, s->riders.after, COMPLETE, i + 1);
    }
}

/* Each case is a function of its own, with all the registers. */
#define SWEEP_CASE(name, reach, clover)                                                           \
    __attribute__((noinline)) static void name(const struct sweep *s, int64_t begin, int64_t end) \
    {                                                                                             \
        sweep_range(s, begin, end, reach, clover);                                                \
    }
SWEEP_CASE(plain_interior, INTERIOR, false)
SWEEP_CASE(plain_surface, EVERYWHERE, false)
SWEEP_CASE(clover_interior, INTERIOR, true)
SWEEP_CASE(clover_surface, EVERYWHERE, true)

/* In stretches, between which the messages that are under way get their turn. */
static void sweep_part(const struct sweep *s, int64_t begin, int64_t end, enum reach reach,
                       struct halo *under_way)
{
    const bool clover = s->d->diagonals.storage != NULL;
    for (int64_t from = begin, to = 0; from < end; from = to) {
        to = under_way->unfinished && from + PROGRESS_PACKETS < end ? from + PROGRESS_PACKETS : end;
        if (reach == INTERIOR)
            (clover ? clover_interior : plain_interior)(s, from, to);
        else
            (clover ? clover_surface : plain_surface)(s, from, to);
        halo_progress(under_way);
    }
    count_work(s, end - begin);
}

static void sweep(dirac *d, const packet *in, packet *out, bool full, const struct riders *riders)
{
    const struct box *box = &d->box;
    const struct sweep s = {d, in, out, full, *riders, streams_of(in, out, riders)};
    struct halo *to_odd = &d->to_odd.halo, *to_even = &d->to_even.halo;
    const unsigned midway = ALL_DIRECTIONS & ~d->anywhere;
    const unsigned at_once = d->geometry->transport.overlap ? 0 : midway;
    const enum reach elsewhere = d->anywhere ? EVERYWHERE : INTERIOR;

    open_faces(&s);
    halo_start(to_odd, ALL_DIRECTIONS);
    halo_wait(to_odd, d->anywhere | at_once);
    sweep_part(&s, 0, box->midway_begin, elsewhere, to_odd);
    halo_wait(to_odd, midway);

    sweep_part(&s, box->midway_begin, box->midway_end, EVERYWHERE, to_odd);

    halo_start(to_even, midway);
    halo_wait(to_even, at_once);
    sweep_part(&s, box->midway_end, box->packets, elsewhere, to_even);
    halo_start(to_even, d->anywhere);
    halo_wait(to_even, ALL_DIRECTIONS);
    close_faces(&s);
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
