/* The copies of the neighbouring ranks' links, around the edge of the tiles. */
#ifndef KERNELS_HEATBATH_GHOSTS_H
#define KERNELS_HEATBATH_GHOSTS_H

#include "kernels/heatbath/field.h"

/* The reals that outbox and inbox must each hold. */
int64_t ghosts_buffer_size(const struct tiling *t);

/* Brings the ghost copies of the links U(x, mu) with x of one parity up to date. Collective. */
void ghosts_refresh(struct heatbath *h, int mu, int parity);

#endif
