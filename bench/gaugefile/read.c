/* Rank 0 parses the header. Then every rank reads its own sites, and all verify the field. */
#include "bench/gaugefile/checksum.h"
#include "bench/gaugefile/gaugefile.h"
#include "bench/gaugefile/order.h"
#include "bench/gaugefile/recognise.h"
#include "bench/gaugefile/scan.h"
#include "bench/gaugefile/share.h"
#include "kernels/reference/reference.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CHUNK_SITES = 1024 };

static bool blame_file(const char *path, struct failure *why)
{
    return fail(why, why->status, "%s: %s", path, why->message);
}

bool gaugefile_inspect(MPI_Comm comm, const char *path, shape lattice, struct gauge_header *header,
                       struct failure *why)
{
    int rank;
    MPI_Comm_rank(comm, &rank);
    bool ok = true;
    if (rank == 0) {
        struct byte_source source;
        ok = source_open(path, &source, why) && recognise_header(&source, lattice, header, why);
        source_close(&source);
    }
    if (!ranks_agree(comm, ok, why))
        return blame_file(path, why);
    MPI_Bcast(header, (int)sizeof *header, MPI_BYTE, 0, comm);
    return true;
}

/* How many local sites follow one another in the file: up to the fastest split direction. */
static int64_t run_length(const struct geometry *g, enum gauge_format format)
{
    const shape local = order_axes(format, g->local), grid = order_axes(format, g->grid);
    int64_t sites = 1;
    for (int axis = DIMENSIONS - 1; axis >= 0; axis--) {
        sites *= local.n[axis];
        if (grid.n[axis] > 1)
            break;
    }
    return sites;
}

static bool read_share(const struct byte_source *source, struct share *s, su3 *u,
                       struct failure *why)
{
    const int64_t site_bytes = gauge_site_bytes(s->header);
    uint8_t *chunk = malloc((size_t)(CHUNK_SITES * site_bytes));
    if (!chunk)
        return fail(why, STATUS_FAILED, "out of memory for reading; use more nodes");

    const int64_t run = run_length(s->g, s->header->format);
    bool ok = true;
    for (struct site_range sites = {0}; ok && sites.first < s->g->volume;
         sites.first += sites.count) {
        const int64_t rest_of_run = run - sites.first % run;
        sites.count = rest_of_run < CHUNK_SITES ? rest_of_run : CHUNK_SITES;
        const int64_t offset =
            s->header->data_offset + share_file_index(s, sites.first) * site_bytes;
        ok = source_read(source, offset, sites.count * site_bytes, chunk, why);
        if (ok)
            share_decode(s, sites, chunk, u);
    }
    free(chunk);
    return ok;
}

static bool verify_checksum(struct share *s, struct failure *why)
{
    const struct gauge_header *h = s->header;
    if (!h->has_checksum)
        return true;
    checksum_combine(s->g->comm, h->format, s->checksum);
    if (memcmp(s->checksum, h->checksum, sizeof h->checksum) == 0)
        return true;
    return fail(why, STATUS_USAGE,
                "wrong checksum: the file states %s, but its data give %s. It is damaged; copy it "
                "again",
                checksum_format(h->format, h->checksum).text,
                checksum_format(h->format, s->checksum).text);
}

static bool load_links(const struct geometry *g, const char *path, const struct gauge_header *h,
                       su3 *u, struct failure *why)
{
    struct share share;
    bool ok = share_create(g, h, &share, why);
    if (ok) {
        struct byte_source source;
        ok = source_open(path, &source, why) && read_share(&source, &share, u, why);
        source_close(&source);
    }
    ok = ranks_agree(g->comm, ok, why) && verify_checksum(&share, why);
    if (ok)
        share_deliver(&share, u);
    share_destroy(&share);
    return ok;
}

static bool verify_plaquette(const struct gauge_header *h, double plaquette, struct failure *why)
{
    if (stated_value_agrees(h->plaquette, plaquette) || h->plaquette.advisory)
        return true;
    return fail(why, STATUS_USAGE,
                "wrong plaquette: the file states %.12f, but its links give %.12f%s. It is "
                "damaged, or its header belongs to another field; copy it again",
                h->plaquette.value, plaquette,
                h->format == FORMAT_OPENQCD ? " in openQCD's order, and DDalphaAMG's fits no better"
                                            : "");
}

static void add_warning(const char *path, const char *remark, struct gauge_findings *findings)
{
    const size_t used = strlen(findings->warning);
    snprintf(findings->warning + used, sizeof findings->warning - used, "%.700s%s %s",
             used ? "" : path, used ? ";" : ":", remark);
}

static void warn_of_mean(const char *path, const char *name, struct stated_value stated,
                         double value, struct gauge_findings *findings)
{
    if (stated_value_agrees(stated, value))
        return;
    char remark[120];
    snprintf(remark, sizeof remark, "the file states a %s of %.9g, but its links give %.9g", name,
             stated.value, value);
    add_warning(path, remark, findings);
}

static void compose_warning(const char *path, const struct gauge_header *h,
                            struct gauge_findings *findings)
{
    if (!h->has_checksum)
        add_warning(path,
                    h->plaquette.present
                        ? "no checksum, so only the group and the plaquette could be verified"
                        : "no checksum, so only the group could be verified",
                    findings);
    warn_of_mean(path, "plaquette", h->plaquette, findings->plaquette, findings);
    warn_of_mean(path, "link trace", h->link_trace, findings->link_trace, findings);
}

bool gaugefile_read(const struct geometry *g, const char *path, const struct gauge_header *header,
                    su3 *u, struct gauge_findings *findings, struct failure *why)
{
    *findings = (struct gauge_findings){0};
    if (!load_links(g, path, header, u, why) || !scan_group(g, u, findings, why) ||
        !reference_plaquette(g, u, &findings->plaquette, why) ||
        !ranks_agree(g->comm, verify_plaquette(header, findings->plaquette, why), why))
        return blame_file(path, why);
    findings->link_trace = scan_link_trace(g, u);
    compose_warning(path, header, findings);
    return true;
}
