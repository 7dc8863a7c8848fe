/* The memory that the next block will need, handed out in small pieces to be prefetched while the
 * current block is solved in cache. */
#ifndef KERNELS_SAP_LOOKAHEAD_H
#define KERNELS_SAP_LOOKAHEAD_H

#include "kernels/vector/hopping.h"

#include <stddef.h>

/* With one piece per gather and per scatter, four iterations fetch a block of the default size. */
enum { LOOKAHEAD_PIECE = 18 * VECTOR_BYTES, LOOKAHEAD_RANGES = 24 };

struct lookahead {
    struct {
        const char *start;
        ptrdiff_t bytes;
    } ranges[LOOKAHEAD_RANGES];
    int count, current;
    ptrdiff_t offset;
};

static inline void lookahead_add(struct lookahead *l, const void *start, size_t bytes)
{
    if (bytes > 0) {
        prefetch_pages(start, (int64_t)bytes);
        l->ranges[l->count].start = start;
        l->ranges[l->count++].bytes = (ptrdiff_t)bytes;
    }
}

INLINE struct ahead lookahead_next(struct lookahead *l)
{
    const void *start = l; /* when nothing is left: anything that is in cache already */
    if (l->current < l->count) {
        start = l->ranges[l->current].start + l->offset;
        l->offset += LOOKAHEAD_PIECE;
        if (l->offset >= l->ranges[l->current].bytes) {
            l->current++;
            l->offset = 0;
        }
    }
    return (struct ahead){.range = start, .bytes = LOOKAHEAD_PIECE};
}

#endif
