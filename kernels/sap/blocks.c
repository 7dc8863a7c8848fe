#include "kernels/sap/blocks.h"

#include "kernels/memory.h"
#include "kernels/vector/links.h"

#include <stdlib.h>

/* The blocks of the local lattice, numbered lexicographically by position. */
struct board {
    const struct geometry *geometry;
    shape block, size;
    int64_t count;
    int64_t *visit; /* [count]: the index in sap->blocks */
};

static int colour_at(const struct board *board, shape position)
{
    return shape_parity(position) ^
           shape_parity(shape_divide(board->geometry->origin, board->block));
}

/* Whether the next block in direction d belongs to another rank. */
static bool faces_other_rank(const struct board *board, shape position, int d)
{
    const int mu = d / 2, edge = d % 2 == FORWARD ? board->size.n[mu] - 1 : 0;
    return geometry_has_halo(board->geometry, mu) && position.n[mu] == edge;
}

static bool on_surface(const struct board *board, shape position)
{
    for (int d = 0; d < DIRECTIONS; d++)
        if (faces_other_rank(board, position, d))
            return true;
    return false;
}

/* The k-th position, where the directions with a halo run slowest. */
static shape position_in_turn(const struct board *board, int64_t k)
{
    shape position = {{0}};
    for (int with_halo = 0; with_halo <= 1; with_halo++)
        for (int mu = DIMENSIONS - 1; mu >= 0; mu--)
            if (geometry_has_halo(board->geometry, mu) == with_halo) {
                position.n[mu] = (int)(k % board->size.n[mu]);
                k /= board->size.n[mu];
            }
    return position;
}

/* Black before white, and the surface first, so that its packages can leave early. The white blocks
 * go backwards: they then need those packages first that have left first, and even a local lattice
 * without inner blocks computes while its faces travel. */
static void order_blocks(struct sap *sap, const struct board *board)
{
    int64_t next = 0;
    for (int c = 0; c < COLOURS; c++) {
        struct colour *colour = &sap->colours[c];
        colour->begin = next;
        for (int inner = 0; inner <= 1; inner++) {
            colour->inner = next;
            for (int64_t k = 0; k < board->count; k++) {
                const shape position =
                    position_in_turn(board, c == BLACK ? k : board->count - 1 - k);
                if (colour_at(board, position) == c && on_surface(board, position) != inner)
                    board->visit[shape_index(board->size, position)] = next++;
            }
        }
        colour->end = next;
    }
}

static void mark_faces(struct sap *sap, const struct board *board)
{
    for (int c = 0; c < COLOURS; c++)
        for (int d = 0; d < DIRECTIONS; d++) {
            int64_t first = board->count, last = -1;
            for (int64_t k = 0; k < board->count; k++) {
                const shape position = shape_site(board->size, k);
                if (colour_at(board, position) != c || !faces_other_rank(board, position, d))
                    continue;
                first = board->visit[k] < first ? board->visit[k] : first;
                last = board->visit[k] > last ? board->visit[k] : last;
            }
            if (last >= 0) {
                sap->blocks[first].opens |= 1U << d;
                sap->blocks[last].closes |= 1U << d;
            }
        }
}

static void embed_blocks(struct sap *sap, const struct board *board)
{
    const int64_t volume = shape_volume(board->block);
    for (int64_t k = 0; k < board->count; k++) {
        const int64_t b = board->visit[k];
        sap->blocks[b].first_packet = 2 * b * sap->box.packets;
        sap->blocks[b].links = sap->links + b * sap->box.packets;

        const shape position = shape_site(board->size, k);
        for (int64_t i = 0; i < volume; i++) {
            shape x = shape_site(board->block, sap->box.site[i]);
            for (int mu = 0; mu < DIMENSIONS; mu++)
                x.n[mu] += position.n[mu] * board->block.n[mu];
            sap->site[b * volume + i] = shape_index(board->geometry->local, x);
        }
    }
}

static int64_t mailbox_vectors(const struct sap *sap, int d)
{
    return 2 * sap->box.faces[d].vectors;
}

/* Gives a block the mailboxes of its face d. A hop that crosses the face has the direction d if its
 * odd end is in this block, and the opposite one otherwise. */
static void attach(const struct sap *sap, struct block *block, int d, vreal *in, vreal *out)
{
    const int64_t half = sap->box.faces[d].vectors;
    block->inbox.to_odd.face[d] = in;
    block->inbox.to_even.face[d ^ 1] = in + half;
    block->outbox.to_odd.face[d ^ 1] = out;
    block->outbox.to_even.face[d] = out + half;
}

/* The mailboxes between blocks of this rank, stored in the order of the black ones. */
static bool connect_within_rank(struct sap *sap, const struct board *board)
{
    int64_t per_block = 0;
    for (int d = 0; d < DIRECTIONS; d++)
        per_block += mailbox_vectors(sap, d);
    sap->mailboxes = field_allocate(sap->colours[BLACK].end * per_block, sizeof(vreal));
    if (!sap->mailboxes)
        return false;

    for (int64_t k = 0; k < board->count; k++) {
        const shape position = shape_site(board->size, k);
        if (colour_at(board, position) != BLACK)
            continue;
        vreal *mailbox = sap->mailboxes + board->visit[k] * per_block;
        for (int d = 0; d < DIRECTIONS; mailbox += mailbox_vectors(sap, d++)) {
            if (faces_other_rank(board, position, d))
                continue;
            const int mu = d / 2, size = board->size.n[mu];
            shape next = position;
            next.n[mu] = (next.n[mu] + (d % 2 == FORWARD ? 1 : size - 1)) % size;
            const int64_t white = board->visit[shape_index(board->size, next)];
            attach(sap, &sap->blocks[board->visit[k]], d, mailbox, mailbox);
            attach(sap, &sap->blocks[white], d ^ 1, mailbox, mailbox);
        }
    }
    return true;
}

/* Counts the vectors of mail on each face of the local lattice, by colour, and with `attaching`
 * hands them out. Both ranks of a face meet its blocks in the same order. */
static void walk_surface(struct sap *sap, const struct board *board, bool attaching,
                         int64_t used[COLOURS][DIRECTIONS])
{
    for (int64_t k = 0; k < board->count; k++) {
        const shape position = shape_site(board->size, k);
        const int c = colour_at(board, position);
        for (int d = 0; d < DIRECTIONS; d++) {
            if (!faces_other_rank(board, position, d))
                continue;
            if (attaching) {
                vreal *in = sap->colours[!c].halo.incoming[d ^ 1];
                vreal *out = sap->colours[c].halo.outgoing[d];
                attach(sap, &sap->blocks[board->visit[k]], d, in + used[c][d], out + used[c][d]);
            }
            used[c][d] += mailbox_vectors(sap, d);
        }
    }
}

static bool build_halos(struct sap *sap, const struct board *board)
{
    int64_t vectors[COLOURS][DIRECTIONS] = {0};
    walk_surface(sap, board, false, vectors);
    for (int c = 0; c < COLOURS; c++) {
        struct halo_sizes sizes;
        for (int d = 0; d < DIRECTIONS; d++) {
            sizes.outgoing[d] = vectors[c][d] * VECTOR_BYTES;
            sizes.incoming[d] = vectors[!c][d ^ 1] * VECTOR_BYTES;
        }
        if (!halo_build(&sap->colours[c].halo, sap->geometry, &sizes))
            return false;
    }
    return true;
}

/* Collective. The packages of the two colours answer one another. */
static void connect_to_other_ranks(struct sap *sap, const struct board *board)
{
    for (int c = 0; c < COLOURS; c++)
        halo_share(&sap->colours[c].halo);
    int64_t used[COLOURS][DIRECTIONS] = {0};
    walk_surface(sap, board, true, used);
}

static bool allocate_fields(struct sap *sap, int64_t blocks)
{
    const int64_t n = sap->box.packets;
    sap->packets = 2 * n * blocks;
    sap->blocks = calloc((size_t)blocks, sizeof *sap->blocks);
    sap->site = calloc((size_t)sap->geometry->volume, sizeof *sap->site);
    sap->links = field_allocate(n * blocks, sizeof *sap->links);
    sap->work = field_allocate(WORK_FIELDS * (n + 1), sizeof(packet));
    return sap->blocks && sap->site && sap->links && sap->work;
}

static bool lay_out(struct sap *sap, const struct board *board, const struct background *b)
{
    struct box_plan plan = {.extent = board->block, .sites = SITES, .may_quarter = true};
    for (int mu = 0; mu < DIMENSIONS; mu++)
        plan.open[mu] = board->block.n[mu] < b->geometry->lattice.n[mu];
    if (!box_build(&sap->box, &plan) || !allocate_fields(sap, board->count))
        return false;

    order_blocks(sap, board);
    mark_faces(sap, board);
    embed_blocks(sap, board);
    return connect_within_rank(sap, board) && build_halos(sap, board) &&
           diagonals32_build(&sap->diagonals, b, board->count, sap->box.packets, sap->site);
}

struct sap *sap_create(const struct background *b, const struct sap_parameters *p,
                       struct failure *why)
{
    const struct geometry *g = b->geometry;
    struct board board = {
        .geometry = g, .block = p->block, .size = shape_divide(g->local, p->block)};
    board.count = shape_volume(board.size);
    board.visit = calloc((size_t)board.count, sizeof *board.visit);

    struct sap *sap = malloc(sizeof *sap);
    if (sap)
        *sap = (struct sap){.geometry = g, .parameters = *p};
    const bool allocated = sap && board.visit && lay_out(sap, &board, b);
    if (ranks_allocated(g->comm, allocated, "the Schwarz blocks", why) && allocated &&
        links32_copy(links_keep_whole, sap->links, board.count, sap->box.packets, sap->site, b,
                     why)) {
        connect_to_other_ranks(sap, &board);
    } else {
        sap_destroy(sap);
        sap = NULL;
    }
    free(board.visit);
    return sap;
}

void sap_destroy(struct sap *sap)
{
    if (!sap)
        return;
    for (int c = 0; c < COLOURS; c++)
        halo_release(&sap->colours[c].halo);
    box_release(&sap->box);
    free(sap->blocks);
    free(sap->site);
    free(sap->links);
    free(sap->diagonals.storage);
    free(sap->mailboxes);
    free(sap->work);
    free(sap);
}

bool sap_set_kappa(struct sap *sap, double kappa, struct failure *why)
{
    return diagonals32_set_kappa(&sap->diagonals, kappa, why);
}

packet *sap_new_field(const struct sap *sap)
{
    return field_allocate(sap->packets, sizeof(packet));
}

void sap_import(const struct sap *sap, const spinor *plain, packet *field)
{
    packets_import(field, sap->packets, sap->site, plain);
}

void sap_export(const struct sap *sap, const packet *field, spinor *plain)
{
    packets_export(field, sap->packets, sap->site, plain);
}

int64_t sap_packets(const struct sap *sap)
{
    return sap->packets;
}

const int64_t *sap_sites(const struct sap *sap)
{
    return sap->site;
}
