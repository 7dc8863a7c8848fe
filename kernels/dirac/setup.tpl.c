/* Making the operator and its fields. */
#include "kernels/dirac/operator.h"
#include "kernels/memory.h"
#include "kernels/vector/links.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* Three slices of two fields then fit one core's share of the last cache. */
enum { SLICE_BYTES = 512 << 10 };

/* Links beyond that share come from memory, on a full node. */
enum { CACHED_LINKS_BYTES = 4 << 20 };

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

/* Faces whose halos take time lie midway in the sweep. That breaks its order, and packets then come
 * from memory more often, so the other faces are met as they come. A single open direction runs
 * slowest, and its faces are whole slices that can be moved for nothing. */
static struct box_plan plan_sweep(dirac *d, const struct geometry *g)
{
    struct box_plan plan = {
        .extent = g->local, .sites = SITES, .slice_packets = SLICE_BYTES / sizeof(packet)};
    int open = 0;
    for (int mu = 0; mu < DIMENSIONS; mu++)
        open += plan.open[mu] = geometry_has_halo(g, mu);
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        plan.midway[mu] = plan.open[mu] && (open == 1 || !(g->transport.instant >> mu & 1));
        if (plan.open[mu] && !plan.midway[mu])
            d->anywhere |= 3U << 2 * mu;
    }
    return plan;
}

static bool allocate(dirac *d, const struct background *b)
{
    const struct geometry *g = b->geometry;
    const struct box_plan plan = plan_sweep(d, g);
    d->geometry = g;
    /* A packet has left the core's own cache once that many steps have passed through it. */
    const int64_t step_bytes = sizeof(short_links) + 2 * sizeof(packet);
    if (!box_build(&d->box, &plan) ||
        !schedule_build(&d->schedule, &d->box, own_cache_bytes() / step_bytes))
        return false;
    d->links = field_allocate(d->box.packets, sizeof *d->links);
    d->thirds = field_allocate(d->box.packets, sizeof *d->thirds);
    return d->links && d->thirds &&
           PRECISE(diagonals, _build)(&d->diagonals, b, 1, d->box.packets, d->box.site) &&
           exchange_build(&d->to_odd, d) && exchange_build(&d->to_even, d);
}

static void keep_links(void *owner, int64_t i, const vlink whole[DIRECTIONS])
{
    const dirac *d = owner;
    memcpy(d->links[i].time, whole, sizeof d->links[i].time);
    for (int k = 0; k < SPACE_LINKS; k++) {
        memcpy(d->links[i].space[k], whole[TIME_LINKS + k].c, sizeof d->links[i].space[k]);
        memcpy(d->thirds[i].space[k], whole[TIME_LINKS + k].c[2], sizeof d->thirds[i].space[k]);
    }
}

/* To rounding. Not so for smeared links, nor in 64 bit for those that have been through 32. */
static bool third_rows_are_redundant(const dirac *d)
{
    const real rounding = 2 * (PRECISION == 32 ? FLT_EPSILON : DBL_EPSILON);
    vmask close = ~(vmask){0};
    for (int64_t i = 0; i < d->box.packets; i++) {
        third_rows rebuilt;
        rebuild_third_rows(&d->links[i], &rebuilt);
        for (int k = 0; k < 3 * SPACE_LINKS; k++) {
            const vreal error = rebuilt.space[k / 3][k % 3] - d->thirds[i].space[k / 3][k % 3];
            close &= (error <= rounding) & (error >= -rounding);
        }
    }
    for (int l = 0; l < LANES; l++)
        if (!close[l])
            return false;
    return true;
}

dirac *DIRAC(create)(const struct background *b, struct failure *why)
{
    const struct geometry *g = b->geometry;
    dirac *d = calloc(1, sizeof *d);
    const bool allocated = d && allocate(d, b);
    if (!ranks_allocated(g->comm, allocated, "the Dirac operator", why) || !allocated ||
        !PRECISE(links, _copy)(keep_links, d, 1, d->box.packets, d->box.site, b, why)) {
        DIRAC(destroy)(d);
        return NULL;
    }
    if (g->volume * LINKS_BYTES > CACHED_LINKS_BYTES && third_rows_are_redundant(d)) {
        free(d->thirds);
        d->thirds = NULL;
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
    free(d->thirds);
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
