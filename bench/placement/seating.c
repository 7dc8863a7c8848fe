#include "bench/placement/seating.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

int seating_core(int rank, int ranks, int cores, bool spread)
{
    return spread || ranks > cores ? (int)((int64_t)rank * cores / ranks) : rank;
}

struct matching {
    const bool *may_use; /* [ranks][cores] */
    int cores;
    int *tenant; /* [cores]: a rank plus 1, or 0 */
    bool *tried; /* [cores] */
};

/* Finds the rank a free core, or one whose tenant can move on. */
static bool seat_rank(const struct matching *m, int rank)
{
    const bool *const may_use = m->may_use + (size_t)rank * (size_t)m->cores;
    for (int evict = 0; evict <= 1; evict++)
        for (int core = 0; core < m->cores; core++) {
            if (!may_use[core] || m->tried[core] || (m->tenant[core] > 0 && !evict))
                continue;
            m->tried[core] = true;
            if (m->tenant[core] == 0 || seat_rank(m, m->tenant[core] - 1)) {
                m->tenant[core] = rank + 1;
                return true;
            }
        }
    return false;
}

bool seating_is_exclusive(const bool *may_use, int ranks, int cores)
{
    const struct matching m = {may_use, cores, calloc((size_t)cores, sizeof(int)),
                               calloc((size_t)cores, sizeof(bool))};
    bool seated = m.tenant && m.tried;
    for (int rank = 0; seated && rank < ranks; rank++) {
        memset(m.tried, 0, (size_t)cores * sizeof(bool));
        seated = seat_rank(&m, rank);
    }
    free(m.tenant);
    free(m.tried);
    return seated;
}

/* Sites on the faces towards other tiles, per site of the tile; infinite if it does not tile. */
static double outer_surface(const struct layout *layout, shape tile)
{
    double surface = 0;
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        const int parts = layout->grid.n[mu];
        if (parts % tile.n[mu] != 0)
            return INFINITY;
        if (tile.n[mu] < parts)
            surface += 2.0 * parts / ((double)tile.n[mu] * layout->lattice.n[mu]);
    }
    return surface;
}

shape seating_tile(const struct layout *layout, int ranks)
{
    shape best = {{1, 1, 1, 1}};
    double least = INFINITY;
    for (int64_t i = 0; i < shape_volume(layout->grid); i++) {
        shape tile = shape_site(layout->grid, i);
        for (int mu = 0; mu < DIMENSIONS; mu++)
            tile.n[mu]++;
        if (shape_volume(tile) == ranks && outer_surface(layout, tile) < least) {
            best = tile;
            least = outer_surface(layout, tile);
        }
    }
    return best;
}

int seating_grid_rank(shape grid, shape tile, int seat)
{
    const shape corner = shape_site(shape_divide(grid, tile), seat / shape_volume(tile));
    shape position = shape_site(tile, seat % shape_volume(tile));
    for (int mu = 0; mu < DIMENSIONS; mu++)
        position.n[mu] += corner.n[mu] * tile.n[mu];
    return (int)shape_index(grid, position);
}
