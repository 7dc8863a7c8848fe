#include "common/layout.h"

#include <math.h>
#include <stddef.h>

enum { LISTED = 6 }; /* alternatives that a refusal offers */

static const shape paper_block = {{8, 4, 4, 4}};
static const char direction_names[] = "txyz";

static bool is_given(shape s)
{
    return shape_volume(s) != 0;
}

/* The best few shapes seen so far. Costs are compared one after the other, and the earlier of two
 * equal shapes stays ahead. */
enum { COSTS = 3 };

struct candidate {
    shape shape;
    double cost[COSTS];
};

struct shortlist {
    int count;
    struct candidate best[LISTED + 1];
};

static bool is_cheaper(const struct candidate *a, const struct candidate *b)
{
    for (int i = 0; i < COSTS; i++)
        if (fabs(a->cost[i] - b->cost[i]) > 1e-9)
            return a->cost[i] < b->cost[i];
    return false;
}

static void shortlist_add(struct shortlist *list, struct candidate candidate)
{
    int place = list->count;
    for (; place > 0 && is_cheaper(&candidate, &list->best[place - 1]); place--)
        list->best[place] = list->best[place - 1];
    list->best[place] = candidate;
    if (list->count < LISTED)
        list->count++;
}

/* ---- Blocks ---- */

/* NULL if the edge fits a direction with these global and local extents. */
static const char *edge_misfit(int edge, int extent, int local)
{
    if (edge < 2 || edge % 2 != 0)
        return "block edges must be even";
    if (local % edge != 0)
        return "the edge must divide the local extent";
    if (extent % 4 != 0)
        return edge == extent ? NULL : "one block must span an extent that is no multiple of 4";
    return extent / edge % 2 == 0 ? NULL : "the global number of blocks must be even";
}

static bool block_fits(shape lattice, shape grid, shape block)
{
    for (int mu = 0; mu < DIMENSIONS; mu++)
        if (edge_misfit(block.n[mu], lattice.n[mu], lattice.n[mu] / grid.n[mu]))
            return false;
    return !shape_equal(block, lattice);
}

/* The product of the factors by which the edges are off. An edge of 2 leaves a block no interior,
 * so it counts twice. */
static double block_distance(shape block, shape wanted)
{
    double distance = 1;
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        const double ratio = (double)block.n[mu] / wanted.n[mu];
        distance *= (ratio > 1 ? ratio : 1 / ratio) * (block.n[mu] == 2 ? 2 : 1);
    }
    return distance;
}

/* Tries every edge that fits in the directions from mu on. */
static void search_blocks(const struct layout *wanted, shape block, int mu, struct shortlist *list)
{
    if (mu == DIMENSIONS) {
        if (!shape_equal(block, wanted->lattice))
            shortlist_add(list, (struct candidate){block, {block_distance(block, wanted->block)}});
        return;
    }
    const int extent = wanted->lattice.n[mu], local = extent / wanted->grid.n[mu];
    for (block.n[mu] = local; block.n[mu] >= 2; block.n[mu] -= 2)
        if (!edge_misfit(block.n[mu], extent, local))
            search_blocks(wanted, block, mu + 1, list);
}

static struct shortlist blocks_near(shape lattice, shape grid, shape wanted)
{
    struct shortlist list = {0};
    search_blocks(&(struct layout){lattice, grid, wanted}, wanted, 0, &list);
    return list;
}

/* Directions are independent, so this needs no search through all combinations. */
static shape default_block(shape lattice, shape grid)
{
    shape block = paper_block;
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        struct shortlist edges = {0};
        const int local = lattice.n[mu] / grid.n[mu];
        for (block.n[mu] = local; block.n[mu] >= 2; block.n[mu] -= 2)
            if (!edge_misfit(block.n[mu], lattice.n[mu], local))
                shortlist_add(&edges,
                              (struct candidate){block, {block_distance(block, paper_block)}});
        if (edges.count == 0)
            return (shape){{0}};
        block = edges.best[0].shape;
    }
    return shape_equal(block, lattice) ? (shape){{0}} : block;
}

/* ---- Grids ---- */

/* What a grid has to accommodate. */
struct demand {
    shape lattice;
    int ranks;
    bool needs_blocks;
    shape block; /* all zero: any */
};

static bool cuts_evenly(int extent, int parts)
{
    return parts > 0 && extent % parts == 0 && extent / parts % 2 == 0;
}

/* The least surface wins; then the block nearest to the paper's; then the squarest grid. */
static void consider_grid(const struct demand *d, shape grid, struct shortlist *list)
{
    const shape block = is_given(d->block) ? d->block : default_block(d->lattice, grid);
    const bool has_blocks = block_fits(d->lattice, grid, block);
    if (d->needs_blocks && !has_blocks)
        return;
    struct candidate c = {grid, {0, has_blocks ? block_distance(block, paper_block) : 1e30, 0}};
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        c.cost[0] += 2.0 * grid.n[mu] / d->lattice.n[mu];
        c.cost[2] += grid.n[mu];
    }
    shortlist_add(list, c);
}

/* Tries every way to share the remaining ranks among the directions from mu on. */
static void search_grids(const struct demand *d, shape grid, int mu, struct shortlist *list)
{
    const int remaining = (int)(d->ranks / shape_volume(grid));
    if (mu == DIMENSIONS) {
        if (remaining == 1)
            consider_grid(d, grid, list);
        return;
    }
    for (grid.n[mu] = 1; grid.n[mu] <= remaining && grid.n[mu] < d->lattice.n[mu]; grid.n[mu]++)
        if (remaining % grid.n[mu] == 0 && cuts_evenly(d->lattice.n[mu], grid.n[mu]))
            search_grids(d, grid, mu + 1, list);
}

static struct shortlist grids_for(struct demand d)
{
    struct shortlist list = {0};
    search_grids(&d, (shape){{1, 1, 1, 1}}, 0, &list);
    return list;
}

/* Most counts fail the first test, which needs no search: local extents are even. */
static bool has_grid(struct demand d)
{
    return shape_volume(d.lattice) / (1 << DIMENSIONS) % d.ranks == 0 && grids_for(d).count > 0;
}

/* ---- Refusals: each states its cause, and the offer_ functions append the mends ---- */

static void offer_shapes(const char *heading, struct shortlist list, shape_name (*format)(shape),
                         struct failure *why)
{
    for (int i = 0; i < list.count; i++)
        failure_set(why, STATUS_USAGE, "%s%s%s%s%s", why->message, i == 0 ? "; " : ", ",
                    i == 0 ? heading : "", i == 0 ? ": " : "", format(list.best[i].shape).text);
}

/* The nearest process count that fits, going down (step -1) or up (1) from d.ranks; or 0. */
static int next_rank_count(struct demand d, int step)
{
    for (int reach = 4096; reach > 0 && d.ranks < INT32_MAX && d.ranks + step > 0; reach--) {
        d.ranks += step;
        if (has_grid(d))
            return d.ranks;
    }
    return 0;
}

/* The few next below and next above the count asked for, in ascending order. */
static void offer_rank_counts(struct demand d, struct failure *why)
{
    enum { ASKED = LISTED / 2 };
    int counts[LISTED + 1] = {[ASKED] = d.ranks};
    for (int step = -1; step <= 1; step += 2)
        for (int i = ASKED + step; i >= 0 && i <= LISTED && counts[i - step] > 0; i += step) {
            d.ranks = counts[i - step];
            counts[i] = next_rank_count(d, step);
        }
    const char *heading = "; process counts that fit: ";
    for (int i = 0; i <= LISTED; i++)
        if (i != ASKED && counts[i] > 0) {
            failure_set(why, STATUS_USAGE, "%s%s%d", why->message, heading, counts[i]);
            heading = ", ";
        }
}

static int round_to_multiple(int extent, int unit, bool up)
{
    const int multiple = (extent + (up ? unit - 1 : 0)) / unit * unit;
    return multiple < unit ? unit : multiple;
}

/* The nearest lattice that fits with a shorter (step -4) or longer (4) time; all zero if none. */
static shape next_lattice(struct demand d, int step)
{
    for (; d.lattice.n[0] > 0 && d.lattice.n[0] <= SHAPE_MAX_EXTENT; d.lattice.n[0] += step)
        if (has_grid(d))
            return d.lattice;
    return (shape){{0}};
}

/* Rounds all extents down and up to multiples of 4, and moves the time on to suit the ranks. */
static void offer_lattices(struct demand d, struct failure *why)
{
    const shape asked = d.lattice;
    struct shortlist list = {0};
    d.block = (shape){{0}};
    for (int up = 0; up <= 1; up++) {
        for (int mu = 0; mu < DIMENSIONS; mu++)
            d.lattice.n[mu] = round_to_multiple(asked.n[mu], 4, up);
        const shape near = next_lattice(d, up ? 4 : -4);
        if (is_given(near) && (list.count == 0 || !shape_equal(list.best[0].shape, near)))
            shortlist_add(&list, (struct candidate){near, {0}});
    }
    offer_shapes("lattices that fit", list, shape_format, why);
}

/* Whatever can be changed so that some grid fits. Returns false, as `fail` does. */
static bool offer_grids(struct demand d, struct failure *why)
{
    d.block = (shape){{0}};
    const struct shortlist grids = grids_for(d);
    offer_shapes("grids that fit", grids, shape_format_long, why);
    if (grids.count == 0) {
        offer_rank_counts(d, why);
        offer_lattices(d, why);
    }
    return false;
}

static bool check_lattice(struct demand d, struct failure *why)
{
    bool has_chessboard = false;
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        has_chessboard = has_chessboard || d.lattice.n[mu] % 4 == 0;
        if (d.lattice.n[mu] < 2 || d.lattice.n[mu] % 2 != 0) {
            failure_set(why, STATUS_USAGE, "lattice %s does not fit: its extent in %c must be even",
                        shape_format(d.lattice).text, direction_names[mu]);
            offer_lattices(d, why);
            return false;
        }
    }
    if (has_chessboard || !d.needs_blocks)
        return true;
    failure_set(why, STATUS_USAGE,
                "no blocks fit the lattice %s: at least one extent must be a multiple of 4",
                shape_format(d.lattice).text);
    offer_lattices(d, why);
    return false;
}

static bool check_grid(struct demand d, shape grid, struct failure *why)
{
    const shape_name name = shape_format_long(grid), lattice = shape_format(d.lattice);
    if (shape_volume(grid) != d.ranks) {
        failure_set(why, STATUS_USAGE, "grid %s needs %lld processes, but this run has %d",
                    name.text, (long long)shape_volume(grid), d.ranks);
        return offer_grids(d, why);
    }
    for (int mu = 0; mu < DIMENSIONS; mu++)
        if (!cuts_evenly(d.lattice.n[mu], grid.n[mu])) {
            failure_set(why, STATUS_USAGE,
                        "grid %s does not fit the lattice %s: in %c, %d / %d is no even extent",
                        name.text, lattice.text, direction_names[mu], d.lattice.n[mu], grid.n[mu]);
            return offer_grids(d, why);
        }
    if (!d.needs_blocks || is_given(default_block(d.lattice, grid)))
        return true;
    failure_set(why, STATUS_USAGE,
                "no blocks fit the lattice %s on the grid %s: an extent that is no multiple of 4 "
                "cannot be split",
                lattice.text, name.text);
    return offer_grids(d, why);
}

static bool check_block(struct demand d, shape grid, struct failure *why)
{
    const shape local = shape_divide(d.lattice, grid);
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        const char *misfit = edge_misfit(d.block.n[mu], d.lattice.n[mu], local.n[mu]);
        if (!misfit)
            continue;
        failure_set(why, STATUS_USAGE,
                    "block %s does not fit the lattice %s on the grid %s (local lattice %s): in "
                    "%c, %s",
                    shape_format(d.block).text, shape_format(d.lattice).text,
                    shape_format_long(grid).text, shape_format(local).text, direction_names[mu],
                    misfit);
        offer_shapes("blocks that fit", blocks_near(d.lattice, grid, d.block), shape_format, why);
        offer_shapes("grids that fit this block", grids_for(d), shape_format_long, why);
        return false;
    }
    return true;
}

static bool choose_grid(struct demand d, shape *grid, struct failure *why)
{
    struct shortlist grids = grids_for(d);
    if (grids.count == 0) {
        /* If only the block is in the way, check_block will explain it on this grid. */
        d.block = (shape){{0}};
        grids = grids_for(d);
    }
    if (grids.count > 0) {
        *grid = grids.best[0].shape;
        return true;
    }
    failure_set(why, STATUS_USAGE,
                "no grid of %d processes fits the lattice %s: local extents must be even%s",
                d.ranks, shape_format(d.lattice).text,
                d.needs_blocks ? " and hold whole blocks" : "");
    return offer_grids(d, why);
}

/* Many codes write the time last. A shape looks like that if only its last extent stands out. */
static shape with_time_first(shape s)
{
    const bool looks_last = s.n[0] == s.n[1] && s.n[1] == s.n[2];
    return looks_last ? (shape){{s.n[3], s.n[0], s.n[1], s.n[2]}} : s;
}

/* Says so if all fits once one of the shapes has its time in front. Returns false. */
static bool name_wrong_order(struct layout asked, struct demand d, struct failure *why)
{
    static const char *const names[] = {"lattice", "grid", "block"};
    for (int i = 0; i < 3; i++) {
        struct layout meant = asked;
        shape *const turned = i == 0 ? &meant.lattice : i == 1 ? &meant.grid : &meant.block;
        *turned = with_time_first(*turned);
        if (layout_fits(meant, d.ranks, d.needs_blocks))
            return fail(why, STATUS_USAGE, "%s; the order is t, x, y, z: did you mean the %s %s?",
                        why->message, names[i],
                        (i == 1 ? shape_format_long : shape_format)(*turned).text);
    }
    return false;
}

bool layout_complete(struct layout *layout, int ranks, bool needs_blocks, struct failure *why)
{
    if (ranks < 1)
        return fail(why, STATUS_USAGE, "the number of processes must be at least 1, not %d", ranks);
    const bool block_given = is_given(layout->block);
    const struct demand d = {layout->lattice, ranks, needs_blocks || block_given, layout->block};
    shape grid = layout->grid;
    if (!check_lattice(d, why) ||
        !(is_given(grid) ? check_grid(d, grid, why) : choose_grid(d, &grid, why)) ||
        (block_given && !check_block(d, grid, why)))
        return name_wrong_order(*layout, d, why);
    layout->grid = grid;
    if (!block_given)
        layout->block = default_block(layout->lattice, grid);
    return true;
}

bool layout_fits(struct layout layout, int ranks, bool needs_blocks)
{
    const struct demand d = {layout.lattice, ranks, needs_blocks || is_given(layout.block),
                             layout.block};
    struct shortlist list = {0};
    if (ranks < 1)
        return false;
    if (!is_given(layout.grid))
        return has_grid(d);
    for (int mu = 0; mu < DIMENSIONS; mu++)
        if (!cuts_evenly(d.lattice.n[mu], layout.grid.n[mu]))
            return false;
    consider_grid(&d, layout.grid, &list);
    return shape_volume(layout.grid) == ranks && list.count > 0;
}
