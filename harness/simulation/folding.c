#include "harness/simulation/folding.h"

/* The extent of the thermalised field, and the largest run that `fold = auto` simulates in full. */
enum { PERIOD = 8, FULL_RANKS = 64, FULL_SITES = 1 << 18 };

/* The deflated solver's random vectors, and so its iterations, do not repeat with the field. */
static bool is_wanted(const struct machine *machine, enum kernel kernel, const struct layout *whole,
                      struct placement place)
{
    const struct setting *choice = &machine->setting[MACHINE_FOLD];
    if (!machine_is_calibrated(machine) || kernel_takes(kernel, TAKES_SUBSPACE) ||
        place.ranks == 1 || place.oversubscribed || place.ranks % place.nodes != 0)
        return false;
    if (!setting_is(choice, "auto"))
        return setting_is(choice, "yes");
    return place.ranks > FULL_RANKS || shape_volume(whole->lattice) > FULL_SITES;
}

/* The fewest ranks in a row after which the field and the blocks' colours repeat; 0 if none. */
static int repeating_ranks(int ranks, int local, int block)
{
    for (int few = 1; few <= ranks; few++)
        if (ranks % few == 0 && few * local % PERIOD == 0 &&
            (block == 0 || few * local / block % 2 == 0))
            return few;
    return 0;
}

struct fold folding_of(const struct machine *machine, enum kernel kernel,
                       const struct layout *whole, struct placement place)
{
    if (!is_wanted(machine, kernel, whole, place))
        return (struct fold){0};
    const shape local = shape_divide(whole->lattice, whole->grid);
    struct layout part = {.block = kernel_has_blocks(kernel) ? whole->block : (shape){{0}}};
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        part.grid.n[mu] = repeating_ranks(whole->grid.n[mu], local.n[mu], part.block.n[mu]);
        part.lattice.n[mu] = part.grid.n[mu] * local.n[mu];
    }
    return (struct fold){(int)shape_volume(part.grid), part, whole->grid};
}
