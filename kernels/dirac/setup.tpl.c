/* Making the operator and its fields. */
#include "kernels/dirac/operator.h"
#include "kernels/memory.h"
#include "kernels/vector/links.h"

#include <stdlib.h>

/* Three slices of two fields then fit one core's share of the last cache. */
enum { SLICE_BYTES = 512 << 10 };

static bool exchange_build(struct exchange *exchange, const dirac *d)
{
    struct halo_sizes sizes;
    for (int dir = 0; dir < DIRECTIONS; dir++)
        sizes.outgoing[dir] = sizes.incoming[dir] = d->box.faces[dir].vectors * VECTOR_BYTES;
    return halo_build(&exchange->halo, d->geometry, &sizes);
}

/* The odd ends of the hops in direction d send along d, and the even ends against it. Each of the
 * two exchanges answers the other. */
static void exchange_connect(struct exchange *exchange, bool from_odd)
{
    halo_share(&exchange->halo);
    for (int dir = 0; dir < DIRECTIONS; dir++) {
        const int travel = from_odd ? dir : dir ^ 1;
        exchange->outbox.face[dir] = exchange->halo.outgoing[travel];
        exchange->inbox.face[dir] = exchange->halo.incoming[travel];
    }
}

static bool allocate(dirac *d, const struct background *b)
{
    const struct geometry *g = b->geometry;
    struct box_plan plan = {.extent = g->local,
                            .sites = SITES,
                            .surface_midway = true,
                            .slice_packets = SLICE_BYTES / sizeof(packet)};
    for (int mu = 0; mu < DIMENSIONS; mu++)
        plan.open[mu] = geometry_has_halo(g, mu);

    d->geometry = g;
    /* Within a strip a packet returns after one slice. After two it may have left the cache. */
    if (!box_build(&d->box, &plan) ||
        !schedule_build(&d->schedule, &d->box, 2 * plan.slice_packets))
        return false;
    d->links = field_allocate(d->box.packets, sizeof *d->links);
    return d->links &&
           PRECISE(diagonals, _build)(&d->diagonals, b, 1, d->box.packets, d->box.site) &&
           exchange_build(&d->to_odd, d) && exchange_build(&d->to_even, d);
}

dirac *DIRAC(create)(const struct background *b, struct failure *why)
{
    const struct geometry *g = b->geometry;
    dirac *d = calloc(1, sizeof *d);
    const bool allocated = d && allocate(d, b);
    if (!ranks_allocated(g->comm, allocated, "the Dirac operator", why) || !allocated ||
        !PRECISE(links, _copy)(d->links, 1, d->box.packets, d->box.site, b, why)) {
        DIRAC(destroy)(d);
        return NULL;
    }
    exchange_connect(&d->to_odd, false);
    exchange_connect(&d->to_even, true);
    return d;
}

void DIRAC(destroy)(dirac *d)
{
    if (!d)
        return;
    halo_release(&d->to_odd.halo);
    halo_release(&d->to_even.halo);
    free(d->links);
    free(d->diagonals.storage);
    schedule_release(&d->schedule);
    box_release(&d->box);
    free(d);
}

bool DIRAC(set_kappa)(dirac *d, double kappa, struct failure *why)
{
    return PRECISE(diagonals, _set_kappa)(&d->diagonals, kappa, why);
}

packet *DIRAC(new_field)(const dirac *d)
{
    return field_allocate(2 * d->box.packets, sizeof(packet));
}

void DIRAC(import)(const dirac *d, const spinor *plain, packet *field)
{
    packets_import(field, 2 * d->box.packets, d->box.site, plain);
}

void DIRAC(export)(const dirac *d, const packet *field, spinor *plain)
{
    packets_export(field, 2 * d->box.packets, d->box.site, plain);
}
