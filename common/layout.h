/* Which process grids and Schwarz blocks fit a lattice.
 *
 * Local extents and block edges are even, and blocks divide the local lattice. The chessboard needs
 * an even number of blocks in each direction of the global lattice. An extent that is no multiple
 * of 4 (6, 10, ...) cannot have that: there, and only there, one block spans the whole direction
 * and closes on itself. At least one direction must hold two blocks or more. */
#ifndef COMMON_LAYOUT_H
#define COMMON_LAYOUT_H

#include "common/shape.h"

struct layout {
    shape lattice;
    shape grid;  /* all zero: choose the valid grid with the least surface */
    shape block; /* all zero: choose 8x4^3, or the nearest shape that fits */
};

/* Checks what is given and chooses what is not. The chosen grid is one on which the given block
 * fits, or with `needs_blocks` some block; its surface counts all eight faces of the local lattice,
 * as in section 5.4. Otherwise blocks do not restrict the grid, and the block stays zero if none
 * fits. A failure has STATUS_USAGE and lists lattices, grids or blocks that do fit. */
bool layout_complete(struct layout *layout, int ranks, bool needs_blocks, struct failure *why);

/* Whether layout_complete would succeed. This is quick, as it looks for no alternatives. */
bool layout_fits(struct layout layout, int ranks, bool needs_blocks);

#endif
