/* Memory that other processes of a node can map. It has no name in any file system: it takes no
 * room in /dev/shm, and nothing is left of it when a run is killed. */
#ifndef KERNELS_VECTOR_SEGMENT_H
#define KERNELS_VECTOR_SEGMENT_H

#include <stdbool.h>
#include <stdint.h>

/* What another process needs to find it. All zero stands for none. */
struct ticket {
    int64_t process, descriptor, device, inode, bytes;
};

/* A zeroed one may be released too. */
struct segment {
    char *memory; /* zero at first, and aligned to a page */
    struct ticket ticket;
    bool is_own;
};

/* Both are false where the system refuses, as between containers. */
bool segment_create(struct segment *s, int64_t bytes);
bool segment_map(struct segment *s, struct ticket ticket);

void segment_release(struct segment *s);

/* For a process that has mapped one of ours. False also if it only waits to be reaped. */
bool process_is_alive(int64_t process);

#endif
