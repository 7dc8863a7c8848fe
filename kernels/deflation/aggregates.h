/* The chessboard of aggregates on the local lattice: the sites of the coarse lattice.
 *
 * An aggregate is a box like a Schwarz block. The fine fields are those of Msap: where aggregates
 * and blocks coincide they are used in place, and otherwise site by site through a copy. */
#ifndef KERNELS_DEFLATION_AGGREGATES_H
#define KERNELS_DEFLATION_AGGREGATES_H

#define PRECISION 32
#include "kernels/sap.h"
#include "kernels/vector/box.h"
#include "kernels/vector/packet.h"

/* The even aggregates are numbered first. A rank may have none of one parity. */
struct aggregates {
    const struct geometry *geometry;
    shape extent; /* of one */
    shape board;  /* how many this rank has in each direction */
    int64_t count, even;
    struct box box;
    int64_t packets; /* in one, of both parities */

    int64_t *place;  /* [count]: the shape_index on the board */
    int64_t *number; /* [count]: its inverse */
    int64_t *site;   /* [count][packets][SITES]: the plain index of each lane */
    int64_t *home;   /* the same shape: the lane's first real number in a fine field */
    bool in_place;
};

/* False if memory runs out on this rank. Release them in either case. */
bool aggregates_build(struct aggregates *all, const struct geometry *g, shape extent,
                      const struct sap *sap);
void aggregates_release(struct aggregates *all);

/* False where one aggregate spans the lattice, and closes on itself. */
static inline bool aggregates_hop(const struct aggregates *all, int d)
{
    return all->extent.n[d / 2] < all->geometry->lattice.n[d / 2];
}

/* The number of the next aggregate in direction d, or ELSEWHERE if another rank has it. Those with
 * such a neighbour have the same order as their neighbours have on that rank. */
enum { ELSEWHERE = -1 };
int64_t aggregate_beside(const struct aggregates *all, int64_t a, int d);

/* The packets of aggregate a in a fine field: the field's own, or a copy in room[packets]. */
const packet *aggregate_read(const struct aggregates *all, int64_t a, const packet *field,
                             packet *room);

/* Where to put them, and then the call that brings them into the field. */
packet *aggregate_target(const struct aggregates *all, int64_t a, packet *field, packet *room);
void aggregate_write(const struct aggregates *all, int64_t a, const packet *target, packet *field);

#endif
