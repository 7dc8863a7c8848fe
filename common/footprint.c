#include "common/footprint.h"

#include "common/subspace.h"

#include <math.h>

/* Bytes per site of a field. */
enum {
    SPINOR32 = 96,
    SPINOR64 = 192,
    LINKS32 = 288,
    LINKS64 = 576,
    CLOVER64 = 576,        /* the tuned kernels keep an inverse too on half of the sites */
    FIELD_STRENGTH = 1152, /* the reference's, with its paths */
    HOP_TABLES = 74,       /* at most: with one site per packet */
    SITE_MAPS = 24
};

/* Code, libraries and the MPI library's buffers. */
static const double process_bytes = 48.0 * 1024 * 1024;

/* Sites on the eight faces of a box, per site in it. */
static double surface_to_volume(shape box)
{
    double ratio = 0;
    for (int mu = 0; mu < DIMENSIONS; mu++)
        ratio += 2.0 / (box.n[mu] > 0 ? box.n[mu] : 2);
    return ratio;
}

/* The heat bath keeps a link in 48 bytes. It cuts the local lattice into one tile of even extents
 * per lane (kernels/heatbath/tiling.h), and lanes without a tile idle. Any vector width may run. */
static double heatbath_bytes(shape local)
{
    double most = 0;
    for (int lanes = 4; lanes <= 16; lanes *= 2) {
        int tiles = lanes;
        while (shape_volume(local) / (1 << DIMENSIONS) % tiles != 0)
            tiles--;
        most = fmax(most, DIMENSIONS * 48.0 * lanes / tiles);
    }
    return most;
}

int workspace_fields(enum kernel kernel, int nkv, int vectors)
{
    const int for_setup = kernel_takes(kernel, TAKES_SUBSPACE) ? vectors + SETUP_FIELDS : 0;
    return 2 * nkv + 1 > for_setup ? 2 * nkv + 1 : for_setup;
}

/* The deflation subspace and the coarse solver, with what only the set-up needs. */
static double subspace_bytes(const struct workload *w, int vectors, shape local)
{
    const shape aggregate =
        shape_volume(w->aggregate) > 0 ? w->aggregate : aggregate_default(&w->layout);
    const double volume = (double)shape_volume(local),
                 sites = fmax(16, (double)shape_volume(aggregate));
    const double padded = 4 * ceil(vectors / 4.0), order = 2 * padded;
    double face = 0; /* the largest that another rank gets */
    for (int mu = 0; mu < DIMENSIONS; mu++)
        face = fmax(face, w->layout.grid.n[mu] > 1 ? volume / local.n[mu] : 0);

    const double per_site =
        padded * SPINOR32 / 4 + SITE_MAPS + LINKS32 + w->clover * 0.75 * CLOVER64;
    const double matrices =
        (8 + 5 * 4) * order * order; /* the diagonal in full; five compact ones */
    const double fields = 8 * order * (2.5 * vectors + 0.5 * COARSE_NKV + 14);
    return per_site * volume + (volume / sites + 2) * (matrices + fields) +
           (face + 3 * sites) * order * SPINOR32 / 2;
}

double footprint_of_fields(const struct workload *w)
{
    const struct layout *const layout = &w->layout;
    const struct kernel_row *const row = kernel_row(w->kernel);
    const shape local = shape_divide(layout->lattice, layout->grid);
    const int vectors = w->vectors > 0 ? w->vectors : DEFAULT_VECTORS;
    const double halos = surface_to_volume(local) * SPINOR64;
    const double plain = LINKS64 + 3 * SPINOR64 + 4 * halos; /* with the reference's ghosts */
    const double dirac = LINKS64 + HOP_TABLES + SITE_MAPS + halos;
    const double sap = LINKS32 + surface_to_volume(layout->block) * SPINOR32 / 2 + halos / 2;

    double per_site = plain + row->holds.spinors64 * SPINOR64 + row->holds.spinors32 * SPINOR32;
    per_site += row->holds.dirac64 * dirac + row->holds.dirac32 * (dirac - LINKS32);
    if (kernel_has_blocks(w->kernel))
        per_site += sap;
    if (kernel_takes(w->kernel, TAKES_NKV))
        per_site += (workspace_fields(w->kernel, w->nkv, vectors) - 1.0) * SPINOR32;
    if (w->clover) {
        const double copies =
            row->holds.dirac64 + (row->holds.dirac32 + kernel_has_blocks(w->kernel)) / 2.0;
        per_site += CLOVER64 + FIELD_STRENGTH + halos + 1.5 * copies * CLOVER64;
    }
    if (w->kernel == KERNEL_GAUGE)
        per_site = LINKS64 + fmax(LINKS64, heatbath_bytes(local)) + 6 * halos;

    /* Up to four sets of halo buffers are rounded up to 2 MiB, if they have an eighth of that. */
    const double volume = (double)shape_volume(local), rounding = fmin(8 << 20, 7 * halos * volume);
    const double block_solvers = 8.0 * SPINOR64 * (double)shape_volume(layout->block);
    const double subspace =
        kernel_takes(w->kernel, TAKES_SUBSPACE) ? subspace_bytes(w, vectors, local) : 0;
    return per_site * volume + rounding + block_solvers + subspace;
}

double footprint_per_rank(const struct workload *w)
{
    return process_bytes + footprint_of_fields(w);
}
