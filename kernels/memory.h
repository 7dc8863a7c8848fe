#ifndef KERNELS_MEMORY_H
#define KERNELS_MEMORY_H

#include <stddef.h>
#include <stdint.h>

enum { CACHE_LINE = 64, SMALL_PAGE = 4096, HUGE_PAGE = 2 << 20 };

/* A zeroed array for a field, to be released with free(); NULL if memory runs out. It is aligned
 * for any vector, lies on huge pages if it fills one and the system has them, and is first touched
 * here, so that it lands on the NUMA node of the calling rank. */
void *field_allocate(int64_t count, size_t size);

/* The second-level cache of one core; 1 MiB if the system does not say. */
int64_t own_cache_bytes(void);

#endif
