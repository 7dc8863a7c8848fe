#include "common/subspace.h"

#include <stddef.h>

/* NULL if the edge fits in direction mu. */
static const char *misfit(int edge, const struct layout *layout, int mu)
{
    const int extent = layout->lattice.n[mu];
    if (edge < 2 || edge % 2 != 0)
        return "its edge must be even";
    if (extent / layout->grid.n[mu] % edge != 0)
        return "its edge must divide the local extent";
    if (edge < extent && extent / edge % 2 != 0)
        return "the global number of aggregates must be even, or 1";
    return NULL;
}

shape aggregate_default(const struct layout *layout)
{
    shape aggregate = layout->block;
    for (int mu = 0; mu < DIMENSIONS; mu++)
        if (layout->lattice.n[mu] > 4 && !misfit(4, layout, mu))
            aggregate.n[mu] = 4;
    return aggregate;
}

bool aggregate_complete(shape *aggregate, const struct layout *layout, struct failure *why)
{
    if (shape_volume(*aggregate) == 0)
        *aggregate = aggregate_default(layout);
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        const char *const reason = misfit(aggregate->n[mu], layout, mu);
        if (reason)
            return fail(why, STATUS_USAGE,
                        "aggregate %s does not fit the lattice %s on the grid %s: in direction %c "
                        "%s; %s fits, and is the default",
                        shape_format(*aggregate).text, shape_format(layout->lattice).text,
                        shape_format_long(layout->grid).text, "txyz"[mu], reason,
                        shape_format(aggregate_default(layout)).text);
    }
    return true;
}

bool subspace_lay_out(struct layout *layout, shape *aggregate, int ranks, struct failure *why)
{
    const bool has_block = shape_volume(layout->block) > 0;
    struct layout by_aggregates = {layout->lattice, layout->grid, *aggregate};
    if (!has_block && layout_fits(by_aggregates, ranks, true) &&
        layout_complete(&by_aggregates, ranks, true, why))
        layout->grid = by_aggregates.grid;

    if (!layout_complete(layout, ranks, true, why))
        return false;
    if (!has_block)
        layout->block = aggregate_default(layout);
    return aggregate_complete(aggregate, layout, why);
}
