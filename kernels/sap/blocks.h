/* The chessboard of Schwarz blocks on the local lattice: the inside of struct sap.
 *
 * All blocks have one box and thus one set of hop tables. A field holds block after block, each
 * with its even and then its odd packets, in the order in which they are visited.
 *
 * A block never touches its neighbours' residue. It leaves the half spinors of step (b) in a
 * mailbox on each face, and the neighbour subtracts them when its turn comes and it is in cache.
 * Two blocks of one rank share a mailbox and take turns to write it; on the surface of the local
 * lattice the mailboxes are parts of the halo's packages. */
#ifndef KERNELS_SAP_BLOCKS_H
#define KERNELS_SAP_BLOCKS_H

#define PRECISION 32
#include "kernels/sap.h"
#include "kernels/vector/diagonal.h"
#include "kernels/vector/halo.h"
#include "kernels/vector/hopping.h"

enum { BLACK, WHITE, COLOURS };

/* A mailbox holds the half spinors for the receiver's odd sites, then those for its even ones. */
struct mail {
    struct buffers to_odd, to_even;
};

struct block {
    int64_t first_packet;       /* in a field */
    vlink (*links)[DIRECTIONS]; /* [odd packet]: the block's own copy */
    struct mail inbox, outbox;

    /* The faces of the local lattice on which it is the first, and the last, of its colour. */
    unsigned opens, closes;
};

/* Blocks [begin, end), of which [begin, inner) lie on the surface of the local lattice. */
struct colour {
    int64_t begin, inner, end;
    struct halo halo; /* what these blocks send, and what their like on other ranks do */
};

struct sap {
    const struct geometry *geometry;
    struct sap_parameters parameters;
    struct diagonals diagonals;

    struct box box;
    struct block *blocks;
    struct colour colours[COLOURS];
    int64_t packets; /* in a field */
    int64_t *site;   /* [packets][SITES]: the plain index of each lane */

    vlink (*links)[DIRECTIONS];
    vreal *mailboxes;
    packet *work; /* the block solver's fields */
};

/* The block solver's fields, each of one parity. They are few, since the second cache must also
 * hold two blocks' links. */
enum { WORK_P, WORK_T, WORK_ZETA_EVEN, WORK_ZETA_ODD, WORK_FIELDS };

/* A gap of one packet keeps equal indices out of the same cache sets. */
static inline packet *work_field(const struct sap *sap, int k)
{
    return sap->work + k * (sap->box.packets + 1);
}

#endif
