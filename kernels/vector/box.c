#include "kernels/vector/box.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_SITES = 8 };

struct folding {
    shape cell;              /* the part of the box that holds site 0 of every packet */
    shape offset[MAX_SITES]; /* from there to site s */
    int flip[DIMENSIONS];    /* a site s whose offset moves along mu; 0 if none does */
    int quartered;           /* the direction that is folded twice, or -1 */
    int sites;
};

/* Halves the cell along mu, by a translation that also moves along `partner` if that differs. */
static void fold(struct folding *f, shape extent, int mu, int partner)
{
    for (int s = 0; s < f->sites; s++) {
        shape offset = f->offset[s];
        offset.n[mu] ^= extent.n[mu] / 2;
        if (partner != mu)
            offset.n[partner] ^= extent.n[partner] / 2;
        f->offset[f->sites + s] = offset;
    }
    f->flip[mu] = f->flip[partner] = f->sites;
    f->cell.n[mu] /= 2;
    f->sites *= 2;
}

/* The last fold, so that the sites of each quarter lie side by side. */
static void fold_twice(struct folding *f, shape extent, int mu)
{
    for (int s = f->sites; s < 4 * f->sites; s++) {
        f->offset[s] = f->offset[s - f->sites];
        f->offset[s].n[mu] += extent.n[mu] / 4;
    }
    f->cell.n[mu] /= 4;
    f->sites *= 4;
}

/* 0 for a periodic direction, 1 for an open one, and 2 if its faces lie midway. */
static int openness(const struct box_plan *plan, int mu)
{
    return plan->open[mu] + plan->midway[mu];
}

/* A fold in an open direction idles half the lanes of the hops at its ends, which matters least on
 * the longest edge, and it doubles the packets on its faces. A periodic direction folds for free;
 * time comes last there, so that the time slices stay small. */
static int64_t fold_merit(const struct box_plan *plan, int mu)
{
    const int64_t edge = plan->open[mu] ? plan->extent.n[mu] : 0;
    return DIMENSIONS * (edge - openness(plan, mu) * (int64_t)SHAPE_MAX_EXTENT) + mu;
}

static struct folding choose_folding(const struct box_plan *plan)
{
    int order[DIMENSIONS];
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        int better = 0;
        for (int nu = 0; nu < DIMENSIONS; nu++)
            better += fold_merit(plan, nu) > fold_merit(plan, mu);
        order[better] = mu;
    }

    struct folding f = {.cell = plan->extent, .quartered = -1, .sites = 1};
    const int best = order[0];
    if (plan->may_quarter && plan->sites >= 4 && plan->open[best] && plan->extent.n[best] % 8 == 0)
        f.quartered = best;
    const int by_halves = f.quartered < 0 ? plan->sites : plan->sites / 4;

    for (int i = f.quartered >= 0; i < DIMENSIONS && f.sites < by_halves; i++)
        if (plan->extent.n[order[i]] % 4 == 0)
            fold(&f, plan->extent, order[i], order[i]);
    for (int i = 0, partner = -1; i < DIMENSIONS && f.sites < by_halves; i++) {
        if (plan->extent.n[order[i]] % 4 == 0)
            continue;
        if (partner < 0)
            partner = order[i];
        else
            fold(&f, plan->extent, order[i], partner);
    }
    if (f.quartered >= 0)
        fold_twice(&f, plan->extent, f.quartered);
    return f;
}

static shape site_of(const struct box_plan *plan, const struct folding *f, shape first, int s)
{
    for (int mu = 0; mu < DIMENSIONS; mu++)
        first.n[mu] = (first.n[mu] + f->offset[s].n[mu]) % plan->extent.n[mu];
    return first;
}

static uint16_t lanes_leaving(const struct box_plan *plan, const struct folding *f, shape first,
                              int d)
{
    const int mu = d / 2, edge = d % 2 == FORWARD ? plan->extent.n[mu] - 1 : 0;
    unsigned lanes = 0;
    for (int s = 0; plan->open[mu] && s < f->sites; s++)
        if (site_of(plan, f, first, s).n[mu] == edge)
            lanes |= 3U << (2 * s);
    return (uint16_t)lanes;
}

static bool lies_midway(const struct box_plan *plan, const struct folding *f, shape first)
{
    for (int d = 0; d < DIRECTIONS; d++)
        if (plan->midway[d / 2] && lanes_leaving(plan, f, first, d))
            return true;
    return false;
}

/* A slice is the packets of one parity that share the slowest coordinate. A sweep has three slices
 * of each field in hand. Large ones are cut into strips to keep them in cache, but not so thin that
 * most packets lie on a strip's edge. A few slices whose faces lie midway get two strips, one for
 * each side, since the start of a run of slices is slow and the runs would otherwise be short. */
static int64_t count_strips(const struct box_plan *plan, shape cell, bool faces_midway)
{
    enum { THINNEST = 4, FEW_SLICES = 8 };
    const int64_t slice = shape_volume(cell) / cell.n[0] / 2, most = cell.n[1] / THINNEST;
    if (plan->slice_packets == 0 || most == 0)
        return 1;
    const int64_t wanted = (slice + plan->slice_packets - 1) / plan->slice_packets;
    const int64_t least = faces_midway && cell.n[0] <= FEW_SLICES ? 2 : 1,
                  strips = wanted > least ? wanted : least;
    return strips < most ? strips : most;
}

/* Lists site 0 of the even, then of the odd packets, strip by strip. The order is lexicographic
 * with the most open directions running slowest, which keeps the sites of a face together in
 * memory. */
static void list_packets(const struct box_plan *plan, const struct folding *f, int64_t packets,
                         shape *first)
{
    int axis[DIMENSIONS] = {0}, axes = 0;
    shape turned = f->cell;
    for (int open = 2; open >= 0; open--)
        for (int mu = 0; mu < DIMENSIONS; mu++)
            if (openness(plan, mu) == open) {
                turned.n[axes] = f->cell.n[mu];
                axis[axes++] = mu;
            }

    const int64_t strips = count_strips(plan, turned, plan->midway[axis[0]]);
    int64_t next[2] = {0, packets};
    for (int64_t s = 0; s < strips; s++) {
        const int begin = (int)(turned.n[1] * s / strips);
        shape strip = turned;
        strip.n[1] = (int)(turned.n[1] * (s + 1) / strips) - begin;
        for (int64_t i = 0; i < shape_volume(strip); i++) {
            shape y = shape_site(strip, i), x = {{0}};
            y.n[1] += begin;
            for (int k = 0; k < DIMENSIONS; k++)
                x.n[axis[k]] = y.n[k];
            first[next[shape_parity(x)]++] = x;
        }
    }
}

/* Reorders the odd packets: the later half of the interior, the surface, the earlier half. The
 * sweep thus starts in the middle and wraps round, and meets the surface beside what it has just
 * left. */
static void move_surface_midway(struct box *box, const struct box_plan *plan,
                                const struct folding *f, shape *odd, shape *scratch)
{
    int64_t interior = 0, surface = 0;
    for (int64_t i = 0; i < box->packets; i++)
        if (lies_midway(plan, f, odd[i]))
            odd[surface++] = odd[i];
        else
            scratch[interior++] = odd[i];

    const int64_t earlier = surface > 0 ? interior / 2 : 0, later = interior - earlier;
    memmove(odd + later, odd, (size_t)surface * sizeof *odd);
    memcpy(odd, scratch + earlier, (size_t)later * sizeof *odd);
    memcpy(odd + later + surface, scratch, (size_t)earlier * sizeof *odd);
    box->midway_begin = later;
    box->midway_end = later + surface;
}

/* `place` is the inverse of box->site. */
static void connect_packets(struct box *box, const struct box_plan *plan, const struct folding *f,
                            const shape *first, const int64_t *place)
{
    const shape *odd = first + box->packets;
    int64_t slots[DIRECTIONS] = {0};
    for (int64_t i = 0; i < box->packets; i++)
        for (int d = 0; d < DIRECTIONS; d++) {
            const int mu = d / 2, edge = plan->extent.n[mu];
            shape y = odd[i];
            y.n[mu] = (y.n[mu] + (d % 2 == FORWARD ? 1 : edge - 1)) % edge;
            const int64_t target = place[shape_index(plan->extent, y)];

            int swap = (int)(target % f->sites), swap_back = swap;
            if (mu == f->quartered && swap != 0) {
                swap = d % 2 == FORWARD ? QUARTER_ON : QUARTER_BACK;
                swap_back = swap ^ 1;
            }

            struct face *face = &box->faces[d];
            const struct hop hop = {.to = (int32_t)(target / f->sites),
                                    .slot = (int32_t)slots[d],
                                    .outside = lanes_leaving(plan, f, odd[i], d),
                                    .outside_there =
                                        lanes_leaving(plan, f, first[target / f->sites], d ^ 1),
                                    .swap = (uint8_t)swap,
                                    .swap_back = (uint8_t)swap_back,
                                    .flip = (uint8_t)f->flip[mu]};
            box->hops[i][d] = hop;
            if (hop.outside) {
                face->hops[face->count++] = hop;
                slots[d] += 12 * __builtin_popcount(hop.outside) / f->sites;
                face->vectors = slots[d] / 4;
            }
            box->outer_hops += __builtin_popcount(hop.outside) / 2;
        }
    box->inner_hops = DIRECTIONS * box->packets * f->sites - box->outer_hops;
}

bool box_build(struct box *box, const struct box_plan *plan)
{
    const struct folding f = choose_folding(plan);
    const int64_t volume = shape_volume(plan->extent), packets = volume / (2 * (int64_t)f.sites);
    *box = (struct box){.sites = f.sites, .packets = packets};
    if (packets > INT32_MAX / 24)
        return false; /* beyond 32-bit slots; terabytes of links on one rank */

    shape *first = calloc(3 * (size_t)packets, sizeof *first); /* even, odd, scratch */
    int64_t *place = calloc((size_t)volume, sizeof *place);
    box->site = calloc((size_t)volume, sizeof *box->site);
    box->hops = calloc((size_t)packets, sizeof *box->hops);
    bool ok = first && place && box->site && box->hops;
    for (int d = 0; d < DIRECTIONS; d++) {
        const int64_t most = 4 * packets / plan->extent.n[d / 2];
        box->faces[d].hops = calloc((size_t)most + 1, sizeof(struct hop));
        ok = ok && box->faces[d].hops;
    }

    if (ok) {
        list_packets(plan, &f, packets, first);
        move_surface_midway(box, plan, &f, first + packets, first + 2 * packets);
        for (int64_t i = 0; i < volume; i++) {
            const shape x = site_of(plan, &f, first[i / f.sites], (int)(i % f.sites));
            box->site[i] = shape_index(plan->extent, x);
            place[box->site[i]] = i;
        }
        connect_packets(box, plan, &f, first, place);
    }
    free(first);
    free(place);
    return ok;
}

void box_release(struct box *box)
{
    free(box->site);
    free(box->hops);
    for (int d = 0; d < DIRECTIONS; d++)
        free(box->faces[d].hops);
    *box = (struct box){0};
}
