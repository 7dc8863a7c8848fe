#include "kernels/vector/diagonal.h"

#include "common/number.h"
#include "kernels/memory.h"

#include <math.h>

/* An inverse this many times larger than 1 / (4 + m0) leaves two digits of 32-bit arithmetic. */
static const double nearly_singular = 1e5;

bool PRECISE(diagonals, _build)(struct diagonals *d, const struct background *b, int64_t boxes,
                                int64_t packets, const int64_t *sites)
{
    *d = (struct diagonals){*b, boxes, packets, sites};
    if (b->csw != 0)
        d->storage = field_allocate(3 * boxes * packets, sizeof *d->storage);
    return b->csw == 0 || d->storage;
}

static bool refuse(const struct diagonals *d, double kappa, int64_t site, struct failure *why)
{
    const shape x = geometry_global_site(d->background.geometry, site);
    return fail(why, STATUS_USAGE,
                "with csw %s and kappa %s, 4 + m0 plus the O(a) term is singular, or nearly so, at "
                "the site (%d, %d, %d, %d), and the even-odd form needs its inverse; lower csw or "
                "kappa",
                number_format(d->background.csw).text, number_format(kappa).text, x.n[0], x.n[1],
                x.n[2], x.n[3]);
}

/* Packet i of the box, counted as in a field. */
static bool fill_packet(const struct diagonals *d, double kappa, int64_t box, int64_t i,
                        struct failure *why)
{
    const int64_t n = d->packets;
    const double mass = 1 / (2 * kappa);
    vclover *const first = d->storage + 3 * box * n;
    for (int s = 0; s < SITES; s++)
        for (int h = 0; h < 2; h++) {
            const int64_t site = d->sites[(2 * box * n + i) * SITES + s];
            hermitian6 block = d->background.clover[site].half[h];
            for (int k = 0; k < 6; k++)
                block.diagonal[k] += mass;
            vblock_put(&first[n + i].half[h], s, &block);
            if (i < n)
                continue;

            for (int k = 0; k < 6; k++)
                block.diagonal[k] *= -1;
            for (int k = 0; k < 15; k++)
                block.upper[k] *= -1;
            if (!(hermitian_invert(&block) * mass < nearly_singular))
                return refuse(d, kappa, site, why);
            vblock_put(&first[i - n].half[h], s, &block);
        }
    return true;
}

bool PRECISE(diagonals, _set_kappa)(struct diagonals *d, double kappa, struct failure *why)
{
    bool ok = true;
    if (d->storage && kappa != d->kappa) {
        for (int64_t box = 0; box < d->boxes; box++)
            for (int64_t i = 0; ok && i < 2 * d->packets; i++)
                ok = fill_packet(d, kappa, box, i, why);
        ok = ranks_agree(d->background.geometry->comm, ok, why);
    }
    d->kappa = ok ? kappa : NAN;
    return ok;
}
