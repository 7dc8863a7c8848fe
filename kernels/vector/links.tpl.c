#include "kernels/vector/links.h"

#include <stdlib.h>

struct link_source {
    const struct background *background;
    su3 *behind[DIMENSIONS]; /* U(x - mu, mu) for the sites x of the face x_mu = 0 */
};

static shape face_of(shape box, int mu)
{
    box.n[mu] = 1;
    return box;
}

static void fetch_behind(const struct link_source *source, int mu)
{
    const struct geometry *g = source->background->geometry;
    const shape face = face_of(g->local, mu);
    for (int64_t i = 0; i < shape_volume(face); i++) {
        shape x = shape_site(face, i);
        x.n[mu] = g->local.n[mu] - 1;
        source->behind[mu][i] = source->background->u[DIMENSIONS * shape_index(g->local, x) + mu];
    }
    if (g->grid.n[mu] > 1)
        MPI_Sendrecv_replace(source->behind[mu], (int)(18 * shape_volume(face)), MPI_DOUBLE,
                             g->neighbour[mu][FORWARD], 0, g->neighbour[mu][BACKWARD], 0, g->comm,
                             MPI_STATUS_IGNORE);
}

static su3 hop_matrix(const struct link_source *source, int64_t site, int d)
{
    const struct background *b = source->background;
    const struct geometry *g = b->geometry;
    const int mu = d / 2;
    const bool forward = d % 2 == FORWARD;

    shape x = shape_site(g->local, site);
    const int t = g->origin.n[0] + x.n[0];
    const bool wraps = mu == 0 && t == (forward ? g->lattice.n[0] - 1 : 0);
    const double factor = b->antiperiodic && wraps ? 0.5 : -0.5;

    const su3 *u = NULL;
    if (!forward && x.n[mu] == 0) {
        u = &source->behind[mu][shape_index(face_of(g->local, mu), x)];
    } else {
        x.n[mu] -= !forward;
        u = &b->u[DIMENSIONS * shape_index(g->local, x) + mu];
    }

    su3 w;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            w.c[i][j] = factor * (forward ? u->c[i][j] : conj(u->c[j][i]));
    return w;
}

bool PRECISE(links, _copy)(link_keeper *keep, void *owner, int64_t boxes, int64_t packets,
                           const int64_t *sites, const struct background *b, struct failure *why)
{
    const struct geometry *g = b->geometry;
    struct link_source source = {.background = b};
    bool allocated = true;
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        source.behind[mu] = calloc((size_t)shape_volume(face_of(g->local, mu)), sizeof(su3));
        allocated = allocated && source.behind[mu];
    }
    const bool ok = ranks_allocated(g->comm, allocated, "the links of the faces", why);

    for (int mu = 0; ok && mu < DIMENSIONS; mu++)
        fetch_behind(&source, mu);
    for (int64_t i = 0; ok && i < boxes * packets; i++) {
        const int64_t *odd_sites = sites + (i + (i / packets + 1) * packets) * SITES;
        vlink links[DIRECTIONS] = {0};
        for (int s = 0; s < SITES; s++)
            for (int d = 0; d < DIRECTIONS; d++) {
                const su3 w = hop_matrix(&source, odd_sites[s], d);
                vlink_put(&links[d], s, &w);
            }
        keep(owner, i, links);
    }

    for (int mu = 0; mu < DIMENSIONS; mu++)
        free(source.behind[mu]);
    return ok;
}
