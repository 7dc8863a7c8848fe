/* For "did you mean ...?" */
#ifndef COMMON_SLIP_H
#define COMMON_SLIP_H

#include <stddef.h>

/* The search for the name that a mistyped word stands for. Start it as {word}. */
struct slip {
    const char *word;
    const char *meant; /* the nearest of the names so far, or NULL if none is close */
    size_t distance;
};

void slip_consider(struct slip *slip, const char *name);

#endif
