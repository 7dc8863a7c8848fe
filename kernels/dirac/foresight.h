/* What a sweep prefetches: the links, and the fields where they cannot be in cache. */
#ifndef KERNELS_DIRAC_FORESIGHT_H
#define KERNELS_DIRAC_FORESIGHT_H

#include "kernels/dirac/operator.h"

/* Fields are fetched LEAD places ahead in the schedule. Once in a stretch of steps, a line of every
 * PAGE_STRIDE-th packet is fetched, which misses no page. A sweep with riders has many more pages
 * to wait for, and does best with longer stretches. */
enum { LEAD = 2, STRETCH = 32, RIDERS_STRETCH = 128, PAGE_STRIDE = 4 };
_Static_assert(3 * RIDERS_STRETCH <= SCHEDULE_LOOKAHEAD, "tables are read ahead");

/* The fields that a sweep streams, or NULL, in the order of their turns to be prefetched. Stream k
 * is used on the occasion used_at[k]: a milestone, or a packet's return after leaving the cache. */
enum { STREAMS = 2 * AHEAD_PACKETS };
struct streams {
    const packet *field[STREAMS];
};

enum { RETURN = MILESTONES, OTHER_RETURN };
static const int used_at[STREAMS] = {FIRST_HOP, RETURN, OTHER_RETURN, NEEDED,   NEEDED,
                                     FIRST_HOP, RETURN, OTHER_RETURN, COMPLETE, NEEDED};

static inline struct streams streams_of(const packet *in, const packet *out, const struct riders *r)
{
    const packet *const *before = r->before_uses;
    return (struct streams){
        {in, in, in, before[0], before[1], out, out, out, r->after_uses, before[2]}};
}

/* The packet of each stream that lies `lead` places beyond the given step. */
INLINE struct streams streams_ahead(const dirac *d, const struct streams *streams, int64_t step,
                                    int lead)
{
    int32_t index[] = {[RETURN] = d->schedule.revisit[step + lead][0],
                       [OTHER_RETURN] = d->schedule.revisit[step + lead][1]};
    FOR_EACH (m, MILESTONES)
        index[m] = d->schedule.at[m].packets[d->schedule.at[m].start[step] + lead];
    struct streams soon;
    FOR_EACH (k, STREAMS) {
        const packet *field = streams->field[k];
        const bool none = !field || index[used_at[k]] < 0;
        soon.field[k] = none ? NULL : &field[index[used_at[k]]];
    }
    return soon;
}

INLINE void foresee_entries(const void *table, int64_t from, int64_t count, size_t size)
{
    for (size_t offset = 0; offset < (size_t)count * size; offset += CACHE_LINE)
        __builtin_prefetch((const char *)table + (size_t)from * size + offset);
}

/* The pages of the stretch that starts at odd packet i, and the tables of the next. Inlined, since
 * gcc drops the call of a function that only prefetches. */
INLINE void foresee_stretch(const dirac *d, const struct streams *streams, int64_t i,
                            int64_t stretch)
{
    const struct schedule *schedule = &d->schedule;
    const int64_t left = d->box.packets - i, steps = stretch < left ? stretch : left;
    prefetch_pages(&d->links[i], steps * (int64_t)sizeof *d->links);
    if (d->thirds)
        prefetch_pages(&d->thirds[i], steps * (int64_t)sizeof *d->thirds);
    for (int lead = LEAD; lead <= LEAD + steps; lead += PAGE_STRIDE) {
        const struct streams later = streams_ahead(d, streams, i + 1, lead);
        FOR_EACH (k, STREAMS)
            if (later.field[k] && used_at[k] < MILESTONES)
                prefetch(later.field[k], 1);
    }
    for (int m = 0; m < MILESTONES; m++) {
        const struct timetable *table = &schedule->at[m];
        foresee_entries(table->start, i + stretch, stretch, sizeof *table->start);
        foresee_entries(table->packets, table->start[i + 1] + 2 * stretch, stretch,
                        sizeof *table->packets);
    }
    foresee_entries(schedule->revisit, i + 2 * stretch, stretch, sizeof *schedule->revisit);
}

/* At odd packet i: requests tables and pages, and returns the packets to fetch during its hops. */
INLINE struct streams foresee(const dirac *d, const struct streams *streams, int64_t i,
                              int64_t stretch)
{
    if ((i & (stretch - 1)) == 0)
        foresee_stretch(d, streams, i, stretch);
    prefetch(d->box.hops[i + 4], sizeof *d->box.hops);
    return streams_ahead(d, streams, i + 1, LEAD);
}

/* The hops of a step fetch one packet of each stream. A step that touches more, as on a face or at
 * the edge of a strip, fetches here for each further place k of its table. */
INLINE void foresee_more(const dirac *d, const struct streams *streams, const enum milestone m,
                         int32_t k)
{
    FOR_EACH (n, STREAMS)
        if (used_at[n] == (int)m && streams->field[n])
            prefetch(&streams->field[n][d->schedule.at[m].packets[k + LEAD]], sizeof(packet));
}

/* The parts of a face's buffers that will be needed after a hop's own. Another core may have them.
 */
INLINE void foresee_buffer(const vreal *buffer, const struct hop *hop, const bool to_write)
{
    enum { VECTORS = 6, SLOTS_AHEAD = 4 };
    const vreal *later = buffer + hop->slot / 4 + (ptrdiff_t)SLOTS_AHEAD * VECTORS;
    FOR_EACH (k, VECTORS * VECTOR_BYTES / CACHE_LINE + (VECTOR_BYTES < 32)) {
        if (to_write)
            __builtin_prefetch((const char *)later + (ptrdiff_t)k * CACHE_LINE, 1);
        else
            __builtin_prefetch((const char *)later + (ptrdiff_t)k * CACHE_LINE, 0);
    }
}

INLINE void foresee_mail(const dirac *d, const struct hop *hops)
{
    FOR_EACH (dir, DIRECTIONS)
        if (hops[dir].outside) {
            foresee_buffer(d->to_odd.inbox.face[dir], &hops[dir], false);
            foresee_buffer(d->to_even.outbox.face[dir], &hops[dir], true);
        }
}

/* The gather (half 0) and the scatter (half 1) each fetch one half of what the next step needs. */
INLINE struct ahead ahead_of(const dirac *d, struct diagonal diagonal, int64_t i,
                             const struct streams *soon, const int half)
{
    const struct timetable *first = &d->schedule.at[FIRST_HOP];
    const vclover *term = NULL;
    if (diagonal.blocks)
        term = half ? &diagonal.blocks[first->packets[first->start[i + 1] + LEAD]]
                    : &diagonal.minus_inverses[i + 1];
    return (struct ahead){
        .range = (const char *)&d->links[i + 1] + half * sizeof *d->links / 2,
        .bytes = sizeof *d->links / 2,
        .thirds = d->thirds ? (const char *)&d->thirds[i + 1] + half * sizeof *d->thirds / 2 : NULL,
        .second_range = term,
        .second_bytes = diagonal.blocks ? sizeof *term : 0,
        .once = true,
        .has_packets = true,
        .packets = &soon->field[(ptrdiff_t)half * AHEAD_PACKETS]};
}

#endif
