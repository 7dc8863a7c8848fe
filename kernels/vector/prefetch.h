/* Software prefetching. One core's memory bandwidth is set by how many requests it keeps in flight,
 * and a burst of them stalls the arithmetic. So the kernels ask for a few lines at every hop. */
#ifndef KERNELS_VECTOR_PREFETCH_H
#define KERNELS_VECTOR_PREFETCH_H

#include "kernels/memory.h"
#include "kernels/simd.h"

#include <stdbool.h>

/* Requests the part-th of `parts` equal parts of a range; all but `start` are constants. Data that
 * is used `once` is kept from displacing the rest of the cache. */
INLINE void prefetch_part(const void *start, const int bytes, const bool once, const int part,
                          const int parts)
{
    const int lines = (bytes + CACHE_LINE - 1) / CACHE_LINE;
    const int first = lines * part / parts, count = lines * (part + 1) / parts - first;
    FOR_EACH (k, count) {
        const char *address = (const char *)start + (intptr_t)(first + k) * CACHE_LINE;
        if (once)
            __builtin_prefetch(address, 0, 0);
        else
            __builtin_prefetch(address, 0, 3);
    }
}

INLINE void prefetch(const void *start, const int bytes)
{
    prefetch_part(start, bytes, false, 0, 1);
}

/* Requests one line of each page. Without huge pages, as in many virtual machines, the first access
 * to a page waits for the page tables, even if it is a prefetch; in a burst these waits overlap. */
INLINE void prefetch_pages(const void *start, int64_t bytes)
{
    for (int64_t offset = 0; offset < bytes; offset += SMALL_PAGE)
        __builtin_prefetch((const char *)start + offset);
    __builtin_prefetch((const char *)start + bytes - 1);
}

#endif
