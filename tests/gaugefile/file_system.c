#undef _FORTIFY_SOURCE /* which would define an open of its own */

#include "tests/gaugefile/file_system.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <unistd.h>

static struct file_system imitated;
static int refusals;

void file_system_imitate(struct file_system errors)
{
    imitated = errors;
    refusals = 0;
}

int file_system_refusals(void)
{
    return refusals;
}

static int refuse(int error)
{
    refusals++;
    errno = error;
    return -1;
}

int open(const char *file, int oflag, ...)
{
    const bool nameless = (oflag & O_TMPFILE) == O_TMPFILE;
    if (nameless && imitated.nameless)
        return refuse(imitated.nameless);
    va_list arguments;
    va_start(arguments, oflag);
    const mode_t mode = nameless || (oflag & O_CREAT) ? va_arg(arguments, mode_t) : 0;
    va_end(arguments);
    return openat(AT_FDCWD, file, oflag, mode);
}

int link(const char *from, const char *to)
{
    return imitated.link ? refuse(imitated.link) : linkat(AT_FDCWD, from, AT_FDCWD, to, 0);
}

int fsync(int fd)
{
    return imitated.fsync ? refuse(imitated.fsync) : fdatasync(fd);
}

int rename(const char *old, const char *new)
{
    return imitated.rename ? refuse(imitated.rename) : renameat(AT_FDCWD, old, AT_FDCWD, new);
}
