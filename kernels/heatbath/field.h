/* The updater's copy of the gauge field. */
#ifndef KERNELS_HEATBATH_FIELD_H
#define KERNELS_HEATBATH_FIELD_H

#include "kernels/heatbath/matrix.h"
#include "kernels/heatbath/tiling.h"

struct heatbath {
    struct tiling tiling;
    const struct geometry *geometry;
    stored_link *links; /* [mu][parity][packet / 2]: a sweep reads them in a few unbroken streams */
    real *outbox, *inbox;
};

INLINE stored_link *field_link(const struct heatbath *h, int64_t packet, int parity, int mu)
{
    return &h->links[(2 * mu + parity) * (h->tiling.packets >> 1) + (packet >> 1)];
}

INLINE stored_link *field_link_at(const struct heatbath *h, shape x, int mu)
{
    return field_link(h, tiling_packet(&h->tiling, x), shape_parity(x), mu);
}

#endif
