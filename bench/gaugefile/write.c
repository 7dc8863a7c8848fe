/* Every rank encodes its own sites, and rank 0 alone writes them, one plane at a time: on NFS,
 * hosts that write into the same page of a file can undo each other's bytes. A plane is spanned by
 * the file's two fastest directions, and a tile is one rank's part of it. */
#include "bench/gaugefile/checksum.h"
#include "bench/gaugefile/formats/formats.h"
#include "bench/gaugefile/gaugefile.h"
#include "bench/gaugefile/order.h"
#include "bench/gaugefile/scan.h"
#include "bench/gaugefile/share.h"
#include "common/draft.h"
#include "kernels/reference/reference.h"

#include <stdlib.h>
#include <string.h>

enum { TAG_TILE = 7101 };

struct writer {
    struct share share;
    const su3 *u;
    shape local, grid;     /* with their axes in the file's order */
    size_t row_bytes;      /* of a tile */
    uint8_t *tile, *plane; /* the plane only on rank 0 */
    MPI_Datatype row;
};

static bool describe(shape lattice, const struct gauge_output *output, struct gauge_header *h,
                     struct failure *why)
{
    const enum gauge_format format = output->format;
    *h = (struct gauge_header){.format = format, .lattice = lattice, .rows = 3};
    h->precision = output->precision ? output->precision : 64;
    h->big_endian = format != FORMAT_OPENQCD;
    if (format != FORMAT_ILDG && format != FORMAT_NERSC && format != FORMAT_OPENQCD)
        return fail(why, STATUS_USAGE, "%s files can only be read; write ildg, nersc or openqcd",
                    gauge_format_name(format));
    if (h->precision != 64 && (h->precision != 32 || format == FORMAT_OPENQCD))
        return fail(why, STATUS_USAGE, "%s files have no %d-bit form; use --precision 64",
                    gauge_format_name(format), h->precision);
    if (!order_fits(format, lattice))
        return fail(why, STATUS_USAGE,
                    "openqcd files need even extents, unlike %s; write ildg or nersc",
                    shape_format(lattice).text);
    if (snprintf(h->notes, sizeof h->notes, "%s", output->notes ? output->notes : "") >=
        GAUGE_NOTES_SIZE)
        return fail(why, STATUS_USAGE, "the notes of a gauge file must stay below %d bytes",
                    GAUGE_NOTES_SIZE);
    return true;
}

static bool open_on_first_rank(MPI_Comm comm, const char *path, bool replace, struct draft *draft,
                               struct failure *why)
{
    int rank;
    MPI_Comm_rank(comm, &rank);
    return ranks_agree(comm, rank != 0 || draft_open(path, replace, draft, why), why);
}

bool gaugefile_can_write(MPI_Comm comm, const char *path, shape lattice,
                         const struct gauge_output *output, struct failure *why)
{
    struct gauge_header header;
    struct draft draft = {0};
    const bool ok = describe(lattice, output, &header, why) &&
                    open_on_first_rank(comm, path, output->replace, &draft, why);
    draft_close(&draft);
    return ok;
}

static bool writer_create(const struct geometry *g, const struct gauge_header *h, const su3 *u,
                          struct writer *w, struct failure *why)
{
    *w = (struct writer){
        .u = u, .local = order_axes(h->format, g->local), .grid = order_axes(h->format, g->grid)};
    w->row_bytes = (size_t)w->local.n[3] * (size_t)gauge_site_bytes(h);
    MPI_Type_contiguous((int)w->row_bytes, MPI_BYTE, &w->row);
    MPI_Type_commit(&w->row);

    const size_t tile_bytes = (size_t)w->local.n[2] * w->row_bytes;
    const size_t tiles = (size_t)w->grid.n[2] * (size_t)w->grid.n[3];
    w->tile = malloc(tile_bytes);
    w->plane = g->rank == 0 ? calloc(tiles, tile_bytes) : NULL;
    const bool allocated = w->tile && (w->plane || g->rank != 0);
    return ranks_allocated(g->comm, allocated, "a plane of the gauge field", why) && allocated &&
           share_create(g, h, &w->share, why);
}

static void writer_destroy(struct writer *w)
{
    share_destroy(&w->share);
    MPI_Type_free(&w->row);
    free(w->tile);
    free(w->plane);
}

static void encode_tile(struct writer *w, int local_plane)
{
    const int64_t sites = (int64_t)w->local.n[2] * w->local.n[3];
    share_encode(&w->share, (struct site_range){local_plane * sites, sites}, w->u, w->tile);
}

static void send_tiles(struct writer *w)
{
    for (int plane = 0; plane < w->local.n[0] * w->local.n[1]; plane++) {
        encode_tile(w, plane);
        /* Synchronous, or the whole field could pile up in rank 0's MPI buffers. */
        MPI_Ssend(w->tile, w->local.n[2], w->row, 0, TAG_TILE, w->share.g->comm);
    }
}

/* Assembles the plane at the global coordinates (t, a) and returns its size. */
static size_t gather_plane(struct writer *w, int t, int a)
{
    const struct geometry *g = w->share.g;
    const size_t rows = (size_t)w->local.n[2], tiles_across = (size_t)w->grid.n[3];
    for (int i = 0; i < w->grid.n[2]; i++) {
        for (int j = 0; j < w->grid.n[3]; j++) {
            const shape position = {{t / w->local.n[0], a / w->local.n[1], i, j}};
            const int owner =
                (int)shape_index(g->grid, order_axes(w->share.header->format, position));
            if (owner == 0)
                encode_tile(w, t * w->local.n[1] + a);
            else
                MPI_Recv(w->tile, w->local.n[2], w->row, owner, TAG_TILE, g->comm,
                         MPI_STATUS_IGNORE);
            for (size_t row = 0; row < rows; row++) {
                const size_t place = ((size_t)i * rows + row) * tiles_across + (size_t)j;
                memcpy(w->plane + place * w->row_bytes, w->tile + row * w->row_bytes, w->row_bytes);
            }
        }
    }
    return (size_t)w->grid.n[2] * rows * tiles_across * w->row_bytes;
}

/* Goes on receiving after a failure, so that no rank is left waiting. */
static bool write_planes(struct writer *w, const struct draft *draft, struct failure *why)
{
    bool ok = true;
    for (int t = 0; t < w->local.n[0] * w->grid.n[0]; t++) {
        for (int a = 0; a < w->local.n[1] * w->grid.n[1]; a++) {
            const size_t bytes = gather_plane(w, t, a);
            if (ok) {
                fwrite(w->plane, 1, bytes, draft->file);
                ok = draft_check(draft, why);
            }
        }
    }
    return ok;
}

static void write_head(FILE *file, const struct gauge_header *h)
{
    if (h->format == FORMAT_ILDG)
        lime_write_head(file, h);
    else if (h->format == FORMAT_NERSC)
        nersc_write_head(file, h);
    else
        openqcd_write_head(file, h);
}

/* Puts the checksum, now known, behind the links or into a second copy of the head. */
static bool finish_file(struct draft *draft, const struct gauge_header *h, struct failure *why)
{
    if (h->format == FORMAT_ILDG)
        lime_write_tail(draft->file, h);
    if (h->format == FORMAT_NERSC && fseek(draft->file, 0, SEEK_SET) == 0)
        nersc_write_head(draft->file, h);
    return draft_publish(draft, why);
}

static bool write_field(const struct geometry *g, struct gauge_header *h, const su3 *u,
                        struct draft *draft, struct failure *why)
{
    struct writer w;
    bool ok = writer_create(g, h, u, &w, why);
    if (ok) {
        share_collect(&w.share, u);
        if (w.plane) {
            write_head(draft->file, h);
            ok = write_planes(&w, draft, why);
        } else {
            send_tiles(&w);
        }
        memcpy(h->checksum, w.share.checksum, sizeof h->checksum);
        checksum_combine(g->comm, h->format, h->checksum);
        ok = ok && (!w.plane || finish_file(draft, h, why));
    }
    writer_destroy(&w);
    return ranks_agree(g->comm, ok, why);
}

bool gaugefile_write(const struct geometry *g, const char *path, const struct gauge_output *output,
                     const su3 *u, double *plaquette, struct failure *why)
{
    struct gauge_header h;
    if (!describe(g->lattice, output, &h, why))
        return false;
    if ((plaquette || h.format != FORMAT_ILDG) &&
        !reference_plaquette(g, u, &h.plaquette.value, why))
        return false;
    if (h.format == FORMAT_NERSC)
        h.link_trace.value = scan_link_trace(g, u);
    if (plaquette)
        *plaquette = h.plaquette.value;

    struct draft draft = {0};
    const bool ok = open_on_first_rank(g->comm, path, output->replace, &draft, why) &&
                    write_field(g, &h, u, &draft, why);
    draft_close(&draft);
    return ok;
}
