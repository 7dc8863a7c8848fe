/* How the sites of a rank are dealt to vector lanes.
 *
 * The local lattice is cut into equal tiles with even extents, one tile per lane. A packet holds
 * the same site of every tile, so its lanes have the same parity, and its neighbours are packets
 * again. Lanes left over repeat lane 0.
 *
 * A step off the tile's edge comes back in at the opposite edge, with the lanes rotated. In the
 * directions that are split among ranks it ends in a layer of ghost packets instead. */
#ifndef KERNELS_HEATBATH_TILING_H
#define KERNELS_HEATBATH_TILING_H

#include "kernels/geometry.h"
#include "kernels/heatbath/vmath.h"

enum { NOWHERE = DIMENSIONS }; /* in place of a direction: no step */

struct tiling {
    /* The lane whose tile lies one step forward in direction f and one back in b: [f][b]. */
    vmask rotation[DIMENSIONS + 1][DIMENSIONS + 1];
    shape cuts;                 /* tiles in each direction */
    shape tile;                 /* their extents */
    shape ghosts;               /* layers on either side: 1 or 0 */
    int lanes;                  /* in use */
    int64_t stride[DIMENSIONS]; /* between neighbouring packets */
    int64_t packets;            /* ghosts included */
};

void tiling_make(struct tiling *t, const struct geometry *g);

/* Which tile a lane holds, as coordinates below `cuts`. */
shape tiling_position(const struct tiling *t, int lane);

/* Local coordinates of the site that a lane holds in the packet at x. */
shape tiling_site(const struct tiling *t, shape x, int lane);

/* The index of the packet at x. Ghosts have a coordinate of -1 or tile.n[mu]. */
INLINE int64_t tiling_packet(const struct tiling *t, shape x)
{
    int64_t index = 0;
    FOR_EACH (mu, DIMENSIONS)
        index += (x.n[mu] + t->ghosts.n[mu]) * t->stride[mu];
    return index;
}

/* A step from one packet to the next. */
struct step {
    int64_t offset;
    int rotate; /* the step's direction if the lanes rotate, or else NOWHERE */
};

INLINE struct step tiling_step(const struct tiling *t, shape x, int mu, int way)
{
    const int64_t stride = way == FORWARD ? t->stride[mu] : -t->stride[mu];
    const int edge = way == FORWARD ? t->tile.n[mu] - 1 : 0;
    if (x.n[mu] != edge || t->ghosts.n[mu])
        return (struct step){stride, NOWHERE};
    return (struct step){stride * (1 - t->tile.n[mu]), t->cuts.n[mu] > 1 ? mu : NOWHERE};
}

#endif
