/* What a sweep prefetches: the links, and the fields where they cannot be in cache. */
#ifndef KERNELS_DIRAC_FORESIGHT_H
#define KERNELS_DIRAC_FORESIGHT_H

#include "kernels/dirac/operator.h"

/* Fields are fetched LEAD places ahead in the schedule. Once in STRETCH steps, a line of every
 * PAGE_STRIDE-th packet is fetched, which misses no page. */
enum { LEAD = 2, STRETCH = 32, PAGE_STRIDE = 4 };
_Static_assert(3 * STRETCH <= SCHEDULE_LOOKAHEAD, "tables are read ahead");

/* The fields that a sweep streams, or NULL, in the order of their turns to be prefetched. Stream k
 * is needed on the occasion needed_at[k]: `in` and `out` at a packet's first touch, and again when
 * it returns after leaving the cache. */
enum { STREAMS = 2 * AHEAD_PACKETS };
struct streams {
    const packet *field[STREAMS];
};

enum occasion { FIRST, REVISIT, LAST };
static const enum occasion needed_at[STREAMS] = {FIRST, FIRST, REVISIT, FIRST,
                                                 FIRST, FIRST, REVISIT, LAST};

static inline struct streams streams_of(const packet *in, const packet *out, const struct riders *r)
{
    const packet *const *before = r->before_uses;
    return (struct streams){{in, before[0], in, before[1], out, before[2], out, r->after_uses}};
}

/* The packet of each stream that lies `lead` places beyond the given step. */
INLINE struct streams streams_ahead(const dirac *d, const struct streams *streams, int64_t step,
                                    int lead)
{
    const struct timetable *first = &d->schedule.first, *last = &d->schedule.last;
    const int32_t index[] = {[FIRST] = first->packets[first->start[step] + lead],
                             [REVISIT] = d->schedule.revisit[step + lead],
                             [LAST] = last->packets[last->start[step] + lead]};
    struct streams soon;
    FOR_EACH (k, STREAMS) {
        const packet *field = streams->field[k];
        const bool none = !field || (needed_at[k] == REVISIT && index[REVISIT] < 0);
        soon.field[k] = none ? NULL : &field[index[needed_at[k]]];
    }
    return soon;
}

INLINE void prefetch_timetable(const struct timetable *table, int64_t step)
{
    prefetch(&table->start[step + STRETCH], STRETCH * sizeof(int32_t));
    prefetch(&table->packets[table->start[step] + 2 * STRETCH], STRETCH * sizeof(int32_t));
}

/* At odd packet i: requests tables and pages, and returns the packets to fetch during its hops. */
INLINE struct streams foresee(const dirac *d, const struct streams *streams, int64_t i)
{
    if (i % STRETCH == 0) {
        prefetch_pages(d->links[i + 2], STRETCH * sizeof *d->links);
        for (int lead = LEAD; lead <= LEAD + STRETCH; lead += PAGE_STRIDE) {
            const struct streams later = streams_ahead(d, streams, i + 1, lead);
            FOR_EACH (k, STREAMS)
                if (later.field[k])
                    prefetch(later.field[k], 1);
        }
        prefetch_timetable(&d->schedule.first, i + 1);
        prefetch_timetable(&d->schedule.last, i + 1);
        prefetch(&d->schedule.revisit[i + 2 * STRETCH], STRETCH * sizeof(int32_t));
    }
    prefetch(d->box.hops[i + 4], sizeof *d->box.hops);
    return streams_ahead(d, streams, i + 1, LEAD);
}

/* The hops of a step fetch one packet of each stream. A step that touches more, as on a face or at
 * the edge of a strip, fetches here for each further place k of its table. */
INLINE void foresee_more(const struct timetable *table, int32_t k, const struct streams *streams,
                         const enum occasion occasion)
{
    for (int n = 0; n < STREAMS; n++)
        if (needed_at[n] == occasion && streams->field[n])
            prefetch(&streams->field[n][table->packets[k + LEAD]], sizeof(packet));
}

/* The gather (half 0) and the scatter (half 1) each fetch one half of what the next step needs. */
INLINE struct ahead ahead_of(const dirac *d, struct diagonal diagonal, int64_t i,
                             const struct streams *soon, const int half)
{
    const struct timetable *first = &d->schedule.first;
    const vclover *term = NULL;
    if (diagonal.blocks)
        term = half ? &diagonal.blocks[first->packets[first->start[i + 1] + LEAD]]
                    : &diagonal.minus_inverses[i + 1];
    return (struct ahead){.range = &d->links[i + 1][(ptrdiff_t)half * DIRECTIONS / 2],
                          .bytes = sizeof *d->links / 2,
                          .second_range = term,
                          .second_bytes = diagonal.blocks ? sizeof *term : 0,
                          .once = true,
                          .has_packets = true,
                          .packets = &soon->field[(ptrdiff_t)half * AHEAD_PACKETS]};
}

#endif
