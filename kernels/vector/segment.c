#include "kernels/vector/segment.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

static bool map(struct segment *s, int descriptor)
{
    void *const memory = mmap(NULL, (size_t)s->ticket.bytes, PROT_READ | PROT_WRITE,
                              MAP_SHARED | MAP_POPULATE, descriptor, 0);
    s->memory = memory == MAP_FAILED ? NULL : memory;
    return s->memory != NULL;
}

/* The pages are reserved at once, so that a lack of them is an answer and not a later SIGBUS. A
 * file beyond ulimit -f would raise a signal too. */
bool segment_create(struct segment *s, int64_t bytes)
{
    enum { CLOSE_ON_EXEC = 1 }; /* glibc before 2.27 has no memfd_create */
    *s = (struct segment){0};
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) != 0 || (rlim_t)bytes > limit.rlim_cur)
        return false;
    const int descriptor = (int)syscall(SYS_memfd_create, "schwarzbench-halo", CLOSE_ON_EXEC);
    if (descriptor < 0)
        return false;

    struct stat file = {0};
    const bool reserved = fallocate(descriptor, 0, 0, bytes) == 0 && fstat(descriptor, &file) == 0;
    s->ticket =
        (struct ticket){getpid(), descriptor, (int64_t)file.st_dev, (int64_t)file.st_ino, bytes};
    s->is_own = true;
    if (reserved && map(s, descriptor))
        return true;
    segment_release(s);
    return false;
}

struct path {
    char text[64];
};

static struct path path_of(struct ticket t)
{
    struct path path;
    snprintf(path.text, sizeof path.text, "/proc/%d/fd/%d", (int)t.process, (int)t.descriptor);
    return path;
}

static bool is_held(const struct segment *s)
{
    struct stat file;
    return stat(path_of(s->ticket).text, &file) == 0 && (int64_t)file.st_dev == s->ticket.device &&
           (int64_t)file.st_ino == s->ticket.inode && file.st_size == s->ticket.bytes;
}

/* In another namespace the same numbers may name a stranger's file, which is never opened. */
bool segment_map(struct segment *s, struct ticket ticket)
{
    *s = (struct segment){.ticket = ticket};
    if (ticket.bytes == 0 || !is_held(s))
        return false;
    const int descriptor = open(path_of(ticket).text, O_RDWR | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    const bool mapped = map(s, descriptor);
    close(descriptor);
    return mapped;
}

void segment_release(struct segment *s)
{
    if (s->memory)
        munmap(s->memory, (size_t)s->ticket.bytes);
    if (s->is_own)
        close((int)s->ticket.descriptor);
    *s = (struct segment){0};
}

/* The dead have no executable. */
bool process_is_alive(int64_t process)
{
    struct path path;
    char first = 0;
    snprintf(path.text, sizeof path.text, "/proc/%d/exe", (int)process);
    return readlink(path.text, &first, 1) >= 0 || (errno != ENOENT && errno != ESRCH);
}
