/* Four integers in the order t, x, y, z: the extents of a lattice, process grid or block, or the
 * coordinates of a site in one. */
#ifndef COMMON_SHAPE_H
#define COMMON_SHAPE_H

#include "common/failure.h"

#include <stdint.h>

enum { DIMENSIONS = 4, SHAPE_MAX_EXTENT = 8192 };

typedef struct {
    int n[DIMENSIONS];
} shape;

typedef struct {
    char text[56];
} shape_name;

/* Reads "16^4", "48x24^3" or "8x4x4x4": four extents from 1 to SHAPE_MAX_EXTENT. */
bool shape_parse(const char *text, shape *result, struct failure *why);

/* The short form, "48x24^3". Use as printf("%s", shape_format(s).text). */
shape_name shape_format(shape s);

/* The long form, "1x1x2x2", which suits process grids. */
shape_name shape_format_long(shape s);

static inline int64_t shape_volume(shape s)
{
    return (int64_t)s.n[0] * s.n[1] * s.n[2] * s.n[3];
}

static inline bool shape_equal(shape a, shape b)
{
    return a.n[0] == b.n[0] && a.n[1] == b.n[1] && a.n[2] == b.n[2] && a.n[3] == b.n[3];
}

static inline shape shape_divide(shape a, shape b)
{
    return (shape){{a.n[0] / b.n[0], a.n[1] / b.n[1], a.n[2] / b.n[2], a.n[3] / b.n[3]}};
}

/* Lexicographic index of site x in a box: t runs slowest, z fastest. */
static inline int64_t shape_index(shape box, shape x)
{
    return (((int64_t)x.n[0] * box.n[1] + x.n[1]) * box.n[2] + x.n[2]) * box.n[3] + x.n[3];
}

/* The inverse of shape_index. */
static inline shape shape_site(shape box, int64_t index)
{
    shape x;
    for (int mu = DIMENSIONS - 1; mu >= 0; mu--) {
        x.n[mu] = (int)(index % box.n[mu]);
        index /= box.n[mu];
    }
    return x;
}

/* 0 on even sites, 1 on odd ones. */
static inline int shape_parity(shape x)
{
    return (x.n[0] + x.n[1] + x.n[2] + x.n[3]) & 1;
}

#endif
