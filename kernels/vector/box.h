/* A box of sites, either the local lattice or a Schwarz block, folded into packets.
 *
 * The sites of a packet are images of one another under translations by half an edge, taken
 * periodically in the box and keeping the parity. An edge that is a multiple of 4 folds alone, and
 * edges such as 2 and 6 fold in pairs, so any box with even edges folds three times: up to 8 sites
 * per packet, without padding. The translations form a group, hence the neighbours of a packet in
 * any direction are again one packet, in which site s faces site s ^ swap.
 *
 * A fold in an open direction idles the lanes that leave the box, as many whether it halves or
 * quarters the edge. So a block folds an edge of 8 twice, and spares another direction. Along that
 * edge the sites of a packet take turns instead of changing places. */
#ifndef KERNELS_VECTOR_BOX_H
#define KERNELS_VECTOR_BOX_H

#include "kernels/geometry.h"

/* Direction d = 2 mu + (FORWARD or BACKWARD); d ^ 1 is the opposite one. */
enum { DIRECTIONS = 2 * DIMENSIONS };

/* The swaps beyond those of s ^ swap: site s faces site s +- sites / 4, cyclically. */
enum { QUARTER_ON = 8, QUARTER_BACK };

/* From an odd packet to the even one beside it, with the box taken as periodic. All boxes are laid
 * out alike, so that is also the packet which leaving sites meet in the next box. A set of lanes
 * has two bits per site. */
struct hop {
    int32_t to;       /* the even packet */
    int32_t slot;     /* of the leaving half spinors in the face's buffer, in quarter vectors */
    uint16_t outside; /* the lanes that leave the box: none, a quarter, half or all */
    uint16_t outside_there; /* the same sites' lanes in the packet `to` */
    uint8_t swap;           /* site s faces site s ^ swap of `to` */
    uint8_t swap_back;      /* the inverse */
    uint8_t flip; /* if half of the sites leave: s ^ flip turns them into those that stay; or 0 */
};

/* The hops that leave the box in one direction. */
struct face {
    struct hop *hops; /* [count] */
    int64_t count;
    int64_t vectors; /* in its buffer: 12 numbers for each of the face's odd sites */
};

struct box_plan {
    shape extent;
    bool open[DIMENSIONS];   /* otherwise the box is periodic in that direction */
    int sites;               /* per packet: 1, 2, 4 or 8 */
    bool may_quarter;        /* an open edge that is a multiple of 8 */
    bool midway[DIMENSIONS]; /* the odd packets on these faces go in the middle of the sweep */
    int64_t slice_packets; /* sweep in strips whose slices have about this many at most; 0: don't */
};

struct box {
    int sites;                      /* per packet */
    int64_t packets;                /* of each parity */
    int64_t *site;                  /* [2 parities][packets][sites]: shape_index in the box */
    struct hop (*hops)[DIRECTIONS]; /* [odd packet] */
    struct face faces[DIRECTIONS];
    int64_t midway_begin, midway_end; /* the odd packets on the plan's midway faces */
    int64_t inner_hops, outer_hops;   /* counted from each odd site */
};

/* False if memory runs out. Release the box in either case. */
bool box_build(struct box *box, const struct box_plan *plan);
void box_release(struct box *box);

#endif
