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

/* The receiver waits for the sender, who had `before` crossings behind it. */
static void receive(struct chains *c, int64_t receiver, int64_t sender, int before)
{
    const int after = before + !shape_equal(node_of(c, receiver), node_of(c, sender));
    if (after > c->crossings[receiver])
        c->crossings[receiver] = (unsigned char)after;
    if (after > c->most)
        c->most = after;
}

static void exchange(struct chains *c, int64_t a, int64_t b)
{
    const int before = c->crossings[a];
    receive(c, a, b, c->crossings[b]);
    receive(c, b, a, before);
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

    for (int64_t i = 0; i < pairs; i++)
        receive(&c, 2 * i + 1, 2 * i, 0);
    for (int64_t bit = 1; bit < members; bit *= 2)
        for (int64_t i = 0, k = bit; i < members; i++, k = i ^ bit)
            if (i < k)
                exchange(&c, i < pairs ? 2 * i + 1 : i + pairs, k < pairs ? 2 * k + 1 : k + pairs);
    for (int64_t i = 0; i < pairs; i++)
        receive(&c, 2 * i, 2 * i + 1, c.crossings[2 * i + 1]);

    steps[BY_CARD] = c.most;
    steps[BY_MEMORY] = doublings + 2 * (pairs > 0) - c.most;
    free(c.crossings);
    return true;
}
