/* The exchange of boundary links. Directions take turns, and each passes on the ghosts of those
 * before it, which is how the link at x + mu - nu arrives from a diagonal neighbour. */
#include "kernels/heatbath/ghosts.h"

#include <string.h>

/* The filling of one layer of ghosts. Most of their lanes come from the opposite face of this
 * rank's tiles. The outermost come from the next rank, and only they travel. */
struct transfer {
    vmask outermost;
    vmask pack, unpack; /* lane numbers: the travellers to the front, and from there into place */
    vmask rotation;
    int travellers;
    shape corner, extents; /* of the face that is sent */
    int64_t to_ghost;      /* from a packet of that face */
};

static struct transfer plan_transfer(const struct tiling *t, int nu, int way)
{
    const bool forward = way == FORWARD;
    struct transfer plan = {
        .rotation = forward ? t->rotation[nu][NOWHERE] : t->rotation[NOWHERE][nu],
        .extents = t->tile,
        .to_ghost = (forward ? 1 : -1) * t->stride[nu] * t->tile.n[nu],
    };
    for (int rho = 0; rho < nu; rho++) {
        plan.corner.n[rho] = -t->ghosts.n[rho];
        plan.extents.n[rho] += 2 * t->ghosts.n[rho];
    }
    plan.corner.n[nu] = forward ? 0 : t->tile.n[nu] - 1;
    plan.extents.n[nu] = 1;

    for (int lane = 0; lane < LANES; lane++) {
        if (tiling_position(t, lane).n[nu] != (forward ? t->cuts.n[nu] - 1 : 0))
            continue;
        plan.outermost[lane] = -1;
        if (lane < t->lanes) {
            plan.unpack[lane] = plan.travellers;
            plan.pack[plan.travellers++] = plan.rotation[lane];
        }
    }
    return plan;
}

/* The packet of the i-th site of the face that has the given parity. Its extents, but for the one
 * across it, are even: of each two sites in a row, one has that parity. */
static int64_t face_packet(const struct tiling *t, const struct transfer *plan, int parity,
                           int64_t i)
{
    shape x = shape_site(plan->extents, 2 * i);
    for (int rho = 0; rho < DIMENSIONS; rho++)
        x.n[rho] += plan->corner.n[rho];
    x.n[plan->extents.n[3] > 1 ? 3 : 2] += shape_parity(x) != parity;
    return tiling_packet(t, x);
}

/* Whole vectors are stored and loaded, each overlapping the unused end of the one before. */
static real *pack_link(const struct transfer *plan, const stored_link *link, real *out)
{
    for (int k = 0; k < LINK_REALS; k++, out += plan->travellers) {
        const vreal packed = shuffle(link->part[k], plan->pack);
        memcpy(out, &packed, sizeof packed);
    }
    return out;
}

static const real *unpack_link(const struct transfer *plan, const real *in,
                               const stored_link *opposite, stored_link *ghost)
{
    for (int k = 0; k < LINK_REALS; k++, in += plan->travellers) {
        vreal packed;
        memcpy(&packed, in, sizeof packed);
        ghost->part[k] = blend(plan->outermost, shuffle(packed, plan->unpack),
                               shuffle(opposite->part[k], plan->rotation));
    }
    return in;
}

static void exchange(struct heatbath *h, int nu, int way, int count)
{
    const struct geometry *g = h->geometry;
    const int to = g->neighbour[nu][way == FORWARD ? BACKWARD : FORWARD];
    const double start = MPI_Wtime();
    MPI_Sendrecv(h->outbox, count, MPI_FLOAT, to, 0, h->inbox, count, MPI_FLOAT,
                 g->neighbour[nu][way], 0, g->comm, MPI_STATUS_IGNORE);
    g->meter->halo_seconds += MPI_Wtime() - start;
    g->meter->messages++;
    g->meter->message_bytes += count * (int64_t)sizeof(real);
}

static void fill_layer(struct heatbath *h, int mu, int parity, int nu, int way)
{
    const struct tiling *t = &h->tiling;
    const struct transfer plan = plan_transfer(t, nu, way);
    const int64_t sites = shape_volume(plan.extents) / 2;

    real *out = h->outbox;
    for (int64_t i = 0; i < sites; i++)
        out = pack_link(&plan, field_link(h, face_packet(t, &plan, parity, i), parity, mu), out);

    exchange(h, nu, way, (int)(out - h->outbox));

    const real *in = h->inbox;
    for (int64_t i = 0; i < sites; i++) {
        const int64_t packet = face_packet(t, &plan, parity, i);
        in = unpack_link(&plan, in, field_link(h, packet, parity, mu),
                         field_link(h, packet + plan.to_ghost, parity, mu));
    }
}

void ghosts_refresh(struct heatbath *h, int mu, int parity)
{
    for (int nu = 0; nu < DIMENSIONS; nu++) {
        if (!h->tiling.ghosts.n[nu])
            continue;
        /* No staple reaches the links that point onward from the forward ghosts. */
        if (nu != mu)
            fill_layer(h, mu, parity, nu, FORWARD);
        fill_layer(h, mu, parity, nu, BACKWARD);
    }
}

int64_t ghosts_buffer_size(const struct tiling *t)
{
    int64_t most = 0;
    for (int nu = 0; nu < DIMENSIONS; nu++) {
        const struct transfer plan = plan_transfer(t, nu, FORWARD);
        const int64_t reals = shape_volume(plan.extents) / 2 * LINK_REALS * plan.travellers;
        if (t->ghosts.n[nu] && reals > most)
            most = reals;
    }
    return most + LANES;
}
