#include "bench/simulation/doubling.h"

#include <math.h>
#include <stdlib.h>

struct chains {
    shape grid, node_grid;
    unsigned char *crossings; /* [ranks]: the most in a chain of messages that ends at this rank */
    int most;
};

static shape node_of(const struct chains *c, int64_t rank)
{
    return shape_divide(shape_site(c->grid, rank), c->node_grid);
}

/* As in a full simulation, both ranks go on when the message has arrived. */
static void meet(struct chains *c, int64_t a, int64_t b)
{
    const int before = c->crossings[a] > c->crossings[b] ? c->crossings[a] : c->crossings[b];
    const int after = before + !shape_equal(node_of(c, a), node_of(c, b));
    c->crossings[a] = c->crossings[b] = (unsigned char)after;
    c->most = after > c->most ? after : c->most;
}

static void meet_in_pairs(struct chains *c, int64_t pairs)
{
    for (int64_t i = 0; i < pairs; i++)
        meet(c, 2 * i, 2 * i + 1);
}

/* Beyond a power of two, the first ranks pair up before the doubling and after it, and only the
 * second of each pair takes part. */
bool doubling_steps(shape grid, shape node_grid, int steps[WAYS])
{
    const int64_t ranks = shape_volume(grid);
    const int doublings = ilogb((double)ranks);
    const int64_t members = (int64_t)1 << doublings, pairs = ranks - members;
    struct chains c = {grid, node_grid, calloc((size_t)ranks, 1)};
    if (!c.crossings)
        return false;

    meet_in_pairs(&c, pairs);
    for (int64_t bit = 1; bit < members; bit *= 2)
        for (int64_t i = 0, k = bit; i < members; i++, k = i ^ bit)
            if (i < k)
                meet(&c, i < pairs ? 2 * i + 1 : i + pairs, k < pairs ? 2 * k + 1 : k + pairs);
    meet_in_pairs(&c, pairs);

    steps[BY_CARD] = c.most;
    steps[BY_MEMORY] = doublings + 2 * (pairs > 0) - c.most;
    free(c.crossings);
    return true;
}
