#include "common/footprint.h"

#include <math.h>
#include <string.h>

/* Bytes per site of a field. */
enum {
    SPINOR32 = 96,
    SPINOR64 = 192,
    LINKS32 = 288,
    LINKS64 = 576,
    HOP_TABLES = 74, /* at most: with one site per packet */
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

double footprint_of_fields(const char *kernel, const struct layout *layout, int nkv)
{
    const shape local = shape_divide(layout->lattice, layout->grid);
    const double halos = surface_to_volume(local) * SPINOR64;
    const double plain = LINKS64 + 3 * SPINOR64 + 4 * halos; /* with the reference's ghosts */
    const double dirac = LINKS64 + HOP_TABLES + SITE_MAPS + halos;
    const double sap = LINKS32 + surface_to_volume(layout->block) * SPINOR32 / 2 + halos / 2;

    double per_site = LINKS64 + fmax(LINKS64, heatbath_bytes(local)) + 6 * halos; /* gauge */
    if (strcmp(kernel, "dhat") == 0)
        per_site = plain + dirac + 3 * SPINOR64;
    else if (strcmp(kernel, "msap") == 0)
        per_site = plain + sap + 3 * SPINOR32 + SPINOR64;
    else if (strcmp(kernel, "gcr") == 0)
        per_site = plain + dirac + sap + 3 * SPINOR64 + (2.0 * nkv + 1) * SPINOR32;
    else if (strcmp(kernel, "bicgstab") == 0)
        per_site = plain + dirac + 6 * SPINOR64;

    /* Up to four sets of halo buffers are rounded up to 2 MiB, if they have an eighth of that. */
    const double volume = (double)shape_volume(local), rounding = fmin(8 << 20, 7 * halos * volume);
    const double block_solvers = 8.0 * SPINOR64 * (double)shape_volume(layout->block);
    return per_site * volume + rounding + block_solvers;
}

double footprint_per_rank(const char *kernel, const struct layout *layout, int nkv)
{
    return process_bytes + footprint_of_fields(kernel, layout, nkv);
}
