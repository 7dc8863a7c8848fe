#include "kernels/replica.h"

#include "kernels/random.h"
#include "kernels/reference/algebra.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    su3 along[DIMENSIONS];
} site_links;

static int greatest_common_divisor(int a, int b)
{
    return b == 0 ? a : greatest_common_divisor(b, a % b);
}

shape replica_grid(const struct geometry *g, shape period)
{
    shape grid;
    for (int mu = 0; mu < DIMENSIONS; mu++)
        grid.n[mu] = period.n[mu] / greatest_common_divisor(period.n[mu], g->local.n[mu]);
    return grid;
}

/* Lengthens a box to the local extent along mu. Of the ranks in a line along mu, the first hold the
 * period's slabs. Each passes its own to all, which keep it wherever it recurs. */
static void spread_along(const struct geometry *g, int mu, int period, shape box, site_links *links,
                         site_links *own, site_links *passed)
{
    const int thickness = box.n[mu], place = g->origin.n[mu] / g->local.n[mu];
    shape line_start = shape_site(g->grid, g->rank), longer = box;
    line_start.n[mu] = 0;
    longer.n[mu] = g->local.n[mu];
    memcpy(own, links, (size_t)shape_volume(box) * sizeof *own);

    MPI_Comm line;
    MPI_Datatype site;
    MPI_Comm_split(g->comm, (int)shape_index(g->grid, line_start), place, &line);
    MPI_Type_contiguous((int)sizeof *links, MPI_BYTE, &site);
    MPI_Type_commit(&site);
    for (int holder = 0; holder < period / thickness; holder++) {
        site_links *const slab = holder == place ? own : passed;
        MPI_Bcast(slab, (int)shape_volume(box), site, holder, line);
        for (int64_t i = 0; i < shape_volume(longer); i++) {
            shape x = shape_site(longer, i);
            x.n[mu] = (g->origin.n[mu] + x.n[mu]) % period - holder * thickness;
            if (x.n[mu] >= 0 && x.n[mu] < thickness)
                links[i] = slab[shape_index(box, x)];
        }
    }
    MPI_Type_free(&site);
    MPI_Comm_free(&line);
}

bool replica_spread(const struct geometry *g, shape period, const su3 *piece, su3 *u,
                    struct failure *why)
{
    shape box = shape_divide(period, replica_grid(g, period));
    const int64_t largest = g->volume / g->local.n[DIMENSIONS - 1] * box.n[DIMENSIONS - 1];
    site_links *const slabs = calloc(2 * (size_t)largest, sizeof *slabs);
    const bool ok = ranks_allocated(g->comm, slabs != NULL, "the repeated field", why) && slabs;
    if (ok && piece)
        memcpy(u, piece, (size_t)shape_volume(box) * sizeof *slabs);
    for (int mu = 0; ok && mu < DIMENSIONS; mu++) {
        spread_along(g, mu, period.n[mu], box, (site_links *)u, slabs, slabs + largest);
        box.n[mu] = g->local.n[mu];
    }
    free(slabs);
    return ok;
}

/* The index of a global site, taken periodically, in a lattice with these extents. */
static int64_t index_within(shape extents, shape x)
{
    for (int mu = 0; mu < DIMENSIONS; mu++)
        x.n[mu] %= extents.n[mu];
    return shape_index(extents, x);
}

static su3 rotation_at(const struct geometry *g, uint64_t seed, shape local_site)
{
    for (int mu = 0; mu < DIMENSIONS; mu++)
        local_site.n[mu] += g->origin.n[mu];
    return random_rotation_at(seed, index_within(g->lattice, local_site));
}

/* U(x, mu) -> R(x) U(x, mu) R(x + mu)^-1 */
bool replica_disguise(const struct geometry *g, shape period, uint64_t seed, bool antiperiodic,
                      su3 *u, struct failure *why)
{
    su3 *const r = calloc((size_t)g->volume, sizeof *r);
    const bool ok = ranks_allocated(g->comm, r != NULL, "the gauge rotation", why) && r;
    for (int64_t i = 0; ok && i < g->volume; i++)
        r[i] = rotation_at(g, seed, shape_site(g->local, i));

    for (int64_t i = 0; ok && i < g->volume; i++)
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            shape y = shape_site(g->local, i);
            y.n[mu]++;
            const su3 ahead =
                y.n[mu] < g->local.n[mu] ? r[shape_index(g->local, y)] : rotation_at(g, seed, y);
            su3 *const link = &u[DIMENSIONS * i + mu];
            const su3 left = su3_product(&r[i], link), right = su3_adjoint(&ahead);
            *link = su3_product(&left, &right);
            if (antiperiodic && mu == 0 && (g->origin.n[0] + y.n[0]) % period.n[0] == 0)
                for (int k = 0; k < 9; k++)
                    link->c[k / 3][k % 3] *= -1;
        }
    free(r);
    return ok;
}

static spinor rotated(const struct geometry *g, uint64_t seed, int64_t site, spinor psi)
{
    const su3 r = rotation_at(g, seed, shape_site(g->local, site));
    return su3_times_spinor(&r, &psi);
}

void replica_random_source(const struct geometry *g, shape period, uint64_t seed, spinor *eta)
{
    for (int64_t x = 0; x < g->volume; x++) {
        const int64_t original = index_within(period, geometry_global_site(g, x));
        eta[x] = rotated(g, seed, x, random_spinor_at(seed, original));
    }
}

void replica_point_source(const struct geometry *g, shape period, uint64_t seed, int component,
                          spinor *eta)
{
    spinor point = {0};
    point.c[component / 3][component % 3] = 1;
    for (int64_t x = 0; x < g->volume; x++) {
        const bool at_origin = index_within(period, geometry_global_site(g, x)) == 0;
        eta[x] = at_origin ? rotated(g, seed, x, point) : (spinor){0};
    }
}
