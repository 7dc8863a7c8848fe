#include "kernels/memory.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

void *field_allocate(int64_t count, size_t size)
{
    size_t bytes = 0;
    if (__builtin_mul_overflow(count > 0 ? count : 1, size, &bytes))
        return NULL;

    const bool huge = bytes >= HUGE_PAGE;
    void *field = NULL;
    if (posix_memalign(&field, huge ? HUGE_PAGE : CACHE_LINE, bytes) != 0)
        return NULL;
#ifdef MADV_HUGEPAGE
    if (huge)
        (void)madvise(field, bytes, MADV_HUGEPAGE); /* advice: small pages work too */
#endif
    return memset(field, 0, bytes);
}

int64_t own_cache_bytes(void)
{
    long bytes = 0;
#ifdef _SC_LEVEL2_CACHE_SIZE
    bytes = sysconf(_SC_LEVEL2_CACHE_SIZE);
#endif
    return bytes > 0 ? bytes : 1 << 20;
}
