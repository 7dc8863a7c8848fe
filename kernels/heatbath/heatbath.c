#include "kernels/heatbath/heatbath.h"

#include "kernels/heatbath/ghosts.h"
#include "kernels/memory.h"

#include <limits.h>
#include <stdlib.h>

static stored_link *new_unit_links(int64_t count)
{
    stored_link *links =
        field_allocate(count + 1, sizeof *links); /* prefetches look one link ahead */
    for (int64_t i = 0; links && i < count; i++)
        links[i].row[0].c[0].re = links[i].row[1].c[1].re = splat(1);
    return links;
}

struct heatbath *heatbath_create(const struct geometry *g, struct failure *why)
{
    struct heatbath *h = aligned_alloc(_Alignof(struct heatbath), sizeof *h);
    if (h) {
        *h = (struct heatbath){.geometry = g};
        tiling_make(&h->tiling, g);
        const int64_t reals = ghosts_buffer_size(&h->tiling);
        if (reals <= INT_MAX) { /* the most that one message can hold */
            h->links = new_unit_links(DIMENSIONS * h->tiling.packets);
            h->outbox = calloc((size_t)reals, sizeof(real));
            h->inbox = calloc((size_t)reals, sizeof(real));
        }
    }
    if (ranks_allocated(g->comm, h && h->links && h->outbox && h->inbox, "the heat bath", why))
        return h;
    heatbath_destroy(h);
    return NULL;
}

void heatbath_destroy(struct heatbath *h)
{
    if (!h)
        return;
    free(h->links);
    free(h->outbox);
    free(h->inbox);
    free(h);
}

int heatbath_lanes_used(const struct heatbath *h)
{
    return h->tiling.lanes;
}

static void put_lane(stored_link *m, int lane, const su3 *u)
{
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 3; j++) {
            m->row[i].c[j].re[lane] = (real)creal(u->c[i][j]);
            m->row[i].c[j].im[lane] = (real)cimag(u->c[i][j]);
        }
}

void heatbath_import(struct heatbath *h, const su3 *u)
{
    const struct tiling *t = &h->tiling;
    for (int64_t i = 0; i < shape_volume(t->tile); i++) {
        const shape x = shape_site(t->tile, i);
        for (int lane = 0; lane < LANES; lane++) {
            const int64_t site = shape_index(h->geometry->local, tiling_site(t, x, lane));
            for (int mu = 0; mu < DIMENSIONS; mu++)
                put_lane(field_link_at(h, x, mu), lane, &u[DIMENSIONS * site + mu]);
        }
    }
    for (int mu = 0; mu < DIMENSIONS; mu++)
        for (int parity = 0; parity < 2; parity++)
            ghosts_refresh(h, mu, parity);
}

static void get_lane(const stored_link *m, int lane, su3 *u)
{
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 3; j++)
            u->c[i][j] = (double)m->row[i].c[j].re[lane] + I * (double)m->row[i].c[j].im[lane];
    su3_from_two_rows(u);
}

void heatbath_export(const struct heatbath *h, su3 *u)
{
    const struct tiling *t = &h->tiling;
    for (int64_t i = 0; i < shape_volume(t->tile); i++) {
        const shape x = shape_site(t->tile, i);
        for (int lane = 0; lane < t->lanes; lane++) {
            const int64_t site = shape_index(h->geometry->local, tiling_site(t, x, lane));
            for (int mu = 0; mu < DIMENSIONS; mu++)
                get_lane(field_link_at(h, x, mu), lane, &u[DIMENSIONS * site + mu]);
        }
    }
}
