/* A file that gets its name only when it is complete and on disk. */
#ifndef COMMON_DRAFT_H
#define COMMON_DRAFT_H

#include "common/failure.h"

#include <limits.h>
#include <stdio.h>

struct draft {
    FILE *file;
    const char *path; /* borrowed */
    bool replace;
    char hidden[PATH_MAX]; /* its name until then, or "" while it has none */
};

/* Fails if `path` is taken and not to be replaced, or if its folder takes no new file. */
bool draft_open(const char *path, bool replace, struct draft *d, struct failure *why);

/* Fails if any write to d->file has. Call it straight after a write, while errno tells why. */
bool draft_check(const struct draft *d, struct failure *why);

bool draft_publish(struct draft *d, struct failure *why);

/* Follows draft_open whatever happened, and removes a draft that was not published. */
void draft_close(struct draft *d);

/* All the steps at once: readers on any host see the old file at `path`, or all of the new one. */
bool draft_save(const char *path, const char *bytes, size_t length, struct failure *why);

#endif
