#include "kernels/deflation/aggregates.h"

#include <stdlib.h>
#include <string.h>

enum { PACKET_VECTORS = sizeof(packet) / sizeof(vreal) };

/* Of the i-th site in an array of packets, counted in real numbers. */
static int64_t offset_of(int64_t i)
{
    return i / SITES * PACKET_VECTORS * LANES + 2 * (i % SITES);
}

static void number_aggregates(struct aggregates *all)
{
    const int first = shape_parity(shape_divide(all->geometry->origin, all->extent));
    int64_t next = 0;
    for (int parity = 0; parity <= 1; parity++) {
        all->even = next;
        for (int64_t k = 0; k < all->count; k++)
            if ((shape_parity(shape_site(all->board, k)) ^ first) == parity) {
                all->place[next] = k;
                all->number[k] = next++;
            }
    }
}

/* `homes` has room for one entry per site. */
static void embed_aggregates(struct aggregates *all, const int64_t *fine_sites, int64_t *homes)
{
    const struct geometry *g = all->geometry;
    const int64_t volume = shape_volume(all->extent);
    for (int64_t i = 0; i < g->volume; i++)
        homes[fine_sites[i]] = offset_of(i);

    all->in_place = true;
    for (int64_t a = 0; a < all->count; a++) {
        const shape position = shape_site(all->board, all->place[a]);
        int64_t *site = all->site + a * volume, *home = all->home + a * volume;
        for (int64_t i = 0; i < volume; i++) {
            shape x = shape_site(all->extent, all->box.site[i]);
            for (int mu = 0; mu < DIMENSIONS; mu++)
                x.n[mu] += position.n[mu] * all->extent.n[mu];
            site[i] = shape_index(g->local, x);
            home[i] = homes[site[i]];
            all->in_place = all->in_place && home[i] == home[0] + offset_of(i);
        }
    }
}

bool aggregates_build(struct aggregates *all, const struct geometry *g, shape extent,
                      const struct sap *sap)
{
    *all = (struct aggregates){.geometry = g, .extent = extent};
    all->board = shape_divide(g->local, extent);
    all->count = shape_volume(all->board);
    all->packets = shape_volume(extent) / SITES;
    struct box_plan plan = {.extent = extent, .sites = SITES};
    for (int mu = 0; mu < DIMENSIONS; mu++)
        plan.open[mu] = aggregates_hop(all, 2 * mu);

    all->place = calloc((size_t)all->count, sizeof *all->place);
    all->number = calloc((size_t)all->count, sizeof *all->number);
    all->site = calloc((size_t)g->volume, sizeof *all->site);
    all->home = calloc((size_t)g->volume, sizeof *all->home);
    int64_t *homes = calloc((size_t)g->volume, sizeof *homes);
    const bool ok =
        all->place && all->number && all->site && all->home && homes && box_build(&all->box, &plan);
    if (ok) {
        number_aggregates(all);
        embed_aggregates(all, sap_sites(sap), homes);
    }
    free(homes);
    return ok;
}

void aggregates_release(struct aggregates *all)
{
    box_release(&all->box);
    free(all->place);
    free(all->number);
    free(all->site);
    free(all->home);
    *all = (struct aggregates){0};
}

int64_t aggregate_beside(const struct aggregates *all, int64_t a, int d)
{
    const int mu = d / 2, size = all->board.n[mu];
    shape position = shape_site(all->board, all->place[a]);
    const int next = position.n[mu] + (d % 2 == FORWARD ? 1 : -1);
    if ((next < 0 || next == size) && aggregates_hop(all, d) &&
        geometry_has_halo(all->geometry, mu))
        return ELSEWHERE;
    position.n[mu] = (next + size) % size;
    return all->number[shape_index(all->board, position)];
}

INLINE void copy_site(real *to, const real *from)
{
    FOR_EACH (v, PACKET_VECTORS)
        memcpy(&to[(ptrdiff_t)v * LANES], &from[(ptrdiff_t)v * LANES], 2 * sizeof(real));
}

const packet *aggregate_read(const struct aggregates *all, int64_t a, const packet *field,
                             packet *room)
{
    const int64_t volume = all->packets * SITES, *home = all->home + a * volume;
    if (all->in_place)
        return field + home[0] / PACKET_VECTORS / LANES;
    for (int64_t i = 0; i < volume; i++)
        copy_site((real *)room + offset_of(i), (const real *)field + home[i]);
    return room;
}

packet *aggregate_target(const struct aggregates *all, int64_t a, packet *field, packet *room)
{
    return all->in_place ? field + all->home[a * all->packets * SITES] / PACKET_VECTORS / LANES
                         : room;
}

void aggregate_write(const struct aggregates *all, int64_t a, const packet *target, packet *field)
{
    const int64_t volume = all->packets * SITES, *home = all->home + a * volume;
    for (int64_t i = 0; !all->in_place && i < volume; i++)
        copy_site((real *)field + home[i], (const real *)target + offset_of(i));
}
