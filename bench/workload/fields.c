#include "bench/workload/fields.h"

#include "bench/workload/thermalised.h"
#include "kernels/random.h"
#include "kernels/reference/reference.h"
#include "kernels/replica.h"

#include <stdlib.h>
#include <string.h>

static bool is(const struct fields *f, const char *kind)
{
    return strcmp(f->gauge, kind) == 0;
}

static bool can_repeat(const struct fields *f, shape lattice, struct failure *why)
{
    const shape period = f->header.lattice;
    shape nearest = lattice;
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        if (period.n[mu] % 2 != 0)
            return fail(why, STATUS_USAGE, "--replicate needs even extents, and %s has %s",
                        f->gauge, shape_format(period).text);
        const int copies = (lattice.n[mu] + period.n[mu] / 2) / period.n[mu];
        nearest.n[mu] = (copies > 0 ? copies : 1) * period.n[mu];
    }
    return shape_equal(nearest, lattice) ||
           fail(why, STATUS_USAGE,
                "--replicate cannot fill --lattice %s with the %s of %s: each extent must be a "
                "multiple of the field's, in the order t, x, y, z; the nearest is %s",
                shape_format(lattice).text, shape_format(period).text, f->gauge,
                shape_format(nearest).text);
}

bool fields_inspect(struct fields *f, MPI_Comm comm, shape *lattice, struct failure *why)
{
    if (is(f, "unit") || is(f, "random"))
        return !f->replicate ||
               fail(why, STATUS_USAGE,
                    "--replicate repeats a gauge file or --gauge thermalised; %s links fill any "
                    "lattice without it",
                    f->gauge);

    if (is(f, "thermalised"))
        f->header.lattice = THERMALISED_LATTICE;
    else if (!gaugefile_inspect(comm, f->gauge, f->replicate ? (shape){{0}} : *lattice, &f->header,
                                why))
        return false;

    if (shape_volume(*lattice) == 0)
        *lattice = f->header.lattice;
    if (f->replicate)
        return can_repeat(f, *lattice, why);
    return shape_equal(*lattice, f->header.lattice) ||
           fail(why, STATUS_USAGE, "--gauge %s has the lattice %s; add --replicate to fill %s",
                f->gauge, shape_format(f->header.lattice).text, shape_format(*lattice).text);
}

static bool original_links(struct fields *f, const struct geometry *g, su3 *u, struct failure *why)
{
    if (is(f, "unit"))
        plain_unit_links(g, u);
    else if (is(f, "random"))
        random_links(g, f->seed, u);
    else if (is(f, "thermalised"))
        thermalised_links(g, u);
    else
        return gaugefile_read(g, f->gauge, &f->header, u, &f->findings, why);
    return reference_plaquette(g, u, &f->findings.plaquette, why);
}

/* The ranks in a corner of the grid read and check the original, and hand it on. */
static bool replicated_links(struct fields *f, const struct geometry *g, su3 *u,
                             struct failure *why)
{
    const shape period = f->header.lattice, grid = replica_grid(g, period);
    const bool reads = shape_equal(shape_divide(shape_site(g->grid, g->rank), grid), (shape){{0}});
    MPI_Comm corner;
    MPI_Comm_split(g->comm, reads ? 0 : MPI_UNDEFINED, g->rank, &corner);

    su3 *piece = NULL;
    bool ok = true;
    if (reads) {
        const struct geometry small = geometry_make(corner, period, grid, g->meter);
        piece = plain_new_links(&small, why);
        ok = piece && original_links(f, &small, piece, why);
        MPI_Comm_free(&corner);
    }
    ok = ranks_agree(g->comm, ok, why) && replica_spread(g, period, piece, u, why);
    free(piece);
    MPI_Bcast(&f->findings, (int)sizeof f->findings, MPI_BYTE, 0, g->comm);
    return ok && replica_disguise(g, period, f->seed, f->antiperiodic, u, why);
}

bool fields_make_links(struct fields *f, const struct geometry *g, su3 *u, struct failure *why)
{
    return (f->replicate ? replicated_links : original_links)(f, g, u, why);
}

void fields_make_source(const struct fields *f, const struct geometry *g, int component,
                        spinor *eta)
{
    if (f->replicate && component == RANDOM_SOURCE)
        replica_random_source(g, f->header.lattice, f->seed, eta);
    else if (f->replicate)
        replica_point_source(g, f->header.lattice, f->seed, component, eta);
    else if (component == RANDOM_SOURCE)
        random_spinors(g, f->seed, eta);
    else
        plain_point_source(g, component, eta);
}
