/* openQCD export files and those of DDalphaAMG. Both start with four extents and three times the
 * plaquette, and both have the same length. Only the plaquette tells in which order the links lie,
 * and with it whether the extents mean t x y z or t z y x. */
#include "bench/gaugefile/bytes.h"
#include "bench/gaugefile/formats/formats.h"
#include "bench/gaugefile/links.h"
#include "bench/gaugefile/order.h"

#include <math.h>
#include <stdlib.h>

enum { PLAQUETTE_OFFSET = 16, SAMPLED_SITES = 400, PAGES = 61, LINKS_PER_PAGE = 64 };

static const double plaquette_tolerance = 1e-9;

/* The file's links in the order in which they lie, seen through a small cache. */
struct cache {
    const struct byte_source *source;
    int64_t held[PAGES]; /* the number of the page, counted from 1 */
    uint8_t (*pages)[LINKS_PER_PAGE][sizeof(su3)];
    bool failed;
    struct failure *why;
};

/* U(x, mu), if the file is what `h` says. */
static su3 fetch_link(struct cache *c, const struct gauge_header *h, shape x, int mu)
{
    const int64_t position = order_link_position(h, x, mu);
    const int64_t page = position / LINKS_PER_PAGE, place = page % PAGES;
    if (c->held[place] != page + 1 && !c->failed) {
        const int64_t page_bytes = sizeof *c->pages;
        const int64_t start = page * page_bytes, rest = gauge_data_bytes(h) - start;
        c->failed = !source_read(c->source, h->data_offset + start,
                                 rest < page_bytes ? rest : page_bytes, c->pages[place], c->why);
        c->held[place] = page + 1;
    }
    su3 link;
    link_decode(h, c->pages[place][position % LINKS_PER_PAGE], &link);
    return link;
}

/* The mean of the six plaquettes at the file's site of this index, less the stated mean. */
static double excess_at(struct cache *c, const struct gauge_header *h, int64_t index)
{
    const shape x = order_site(h->format, h->lattice, index);
    double sum = 0;
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        for (int nu = 0; nu < mu; nu++) {
            const su3 sides[4] = {
                fetch_link(c, h, x, mu), fetch_link(c, h, site_step(h->lattice, x, mu), nu),
                fetch_link(c, h, x, nu), fetch_link(c, h, site_step(h->lattice, x, nu), mu)};
            sum += link_plaquette(sides);
        }
    }
    return sum / 6 - h->plaquette.value;
}

enum verdict { DISAGREES, MAY_AGREE, AGREES };

/* Sets the stated plaquette against that of a few sites. On a thermalised field the wrong order is
 * far off. A sample without any scatter, as of the unit field, is taken for the whole. */
static enum verdict judge_by_sample(struct cache *c, const struct gauge_header *h)
{
    const uint64_t volume = (uint64_t)shape_volume(h->lattice);
    const uint64_t sites = volume < SAMPLED_SITES ? volume : SAMPLED_SITES;
    double mean = 0, mean_square = 0;
    for (uint64_t i = 0; i < sites; i++) {
        const uint64_t scattered = (i * 0x9e3779b97f4a7c15) >> 16; /* by the golden ratio */
        const double excess = excess_at(c, h, (int64_t)(sites == volume ? i : scattered % volume));
        mean += excess / (double)sites;
        mean_square += excess * excess / (double)sites;
    }
    if (sqrt(mean_square) <= plaquette_tolerance)
        return AGREES;
    const double error = sqrt(fmax(mean_square - mean * mean, 0) / (double)sites);
    const double rare_sites = 0.02; /* for those that a sample misses, such as an open boundary */
    return fabs(mean) <= 6 * error + rare_sites ? MAY_AGREE : DISAGREES;
}

static bool agrees_on_all_sites(struct cache *c, const struct gauge_header *h)
{
    const int64_t volume = shape_volume(h->lattice);
    double sum = 0;
    for (int64_t i = 0; i < volume && !c->failed; i++)
        sum += excess_at(c, h, i);
    return fabs(sum) / (double)volume <= plaquette_tolerance;
}

/* Only chooses: gaugefile_read verifies the choice. openQCD wins a tie, also if neither fits. */
static bool is_ddalphaamg(struct cache *c, const struct gauge_header *openqcd,
                          const struct gauge_header *ddalphaamg)
{
    if (!order_fits(FORMAT_OPENQCD, openqcd->lattice))
        return true;
    const enum verdict as_openqcd = judge_by_sample(c, openqcd);
    if (as_openqcd == AGREES || judge_by_sample(c, ddalphaamg) == DISAGREES)
        return false;
    return as_openqcd == DISAGREES ||
           (!agrees_on_all_sites(c, openqcd) && agrees_on_all_sites(c, ddalphaamg));
}

static bool choose_format(const struct byte_source *source, struct gauge_header *h,
                          struct failure *why)
{
    struct gauge_header ddalphaamg = *h;
    ddalphaamg.format = FORMAT_DDALPHAAMG;
    ddalphaamg.lattice = order_axes(FORMAT_DDALPHAAMG, h->lattice);

    struct cache c = {.source = source, .why = why};
    c.pages = calloc(PAGES, sizeof *c.pages);
    if (!c.pages)
        return fail(why, STATUS_FAILED, "out of memory for the file's header; free some");
    if (is_ddalphaamg(&c, h, &ddalphaamg))
        *h = ddalphaamg;
    free(c.pages);
    return !c.failed;
}

bool openqcd_is_plausible(const uint8_t start[OPENQCD_HEADER_BYTES], bool big_endian)
{
    for (size_t mu = 0; mu < DIMENSIONS; mu++) {
        const uint32_t extent = load_u32(start + 4 * mu, big_endian);
        if (extent < 1 || extent > SHAPE_MAX_EXTENT)
            return false;
    }
    return fabs(load_double(start + PLAQUETTE_OFFSET, big_endian)) < 3.001;
}

bool openqcd_parse(const struct byte_source *source, struct gauge_header *h, struct failure *why)
{
    uint8_t bytes[OPENQCD_HEADER_BYTES];
    if (!source_read(source, 0, sizeof bytes, bytes, why))
        return false;
    h->format = FORMAT_OPENQCD;
    h->precision = 64;
    h->data_offset = OPENQCD_HEADER_BYTES;
    for (size_t mu = 0; mu < DIMENSIONS; mu++)
        h->lattice.n[mu] = (int)load_u32(bytes + 4 * mu, false);
    const double plaquette = load_double(bytes + PLAQUETTE_OFFSET, false) / 3;
    h->plaquette = (struct stated_value){
        .present = true, .value = plaquette, .tolerance = plaquette_tolerance};
    return source_holds(source, (uint64_t)(h->data_offset + gauge_data_bytes(h)), why) &&
           choose_format(source, h, why);
}

void openqcd_write_head(FILE *file, const struct gauge_header *h)
{
    uint8_t bytes[OPENQCD_HEADER_BYTES];
    for (size_t mu = 0; mu < DIMENSIONS; mu++)
        store_u32(bytes + 4 * mu, (uint32_t)h->lattice.n[mu], false);
    store_double(bytes + PLAQUETTE_OFFSET, 3 * h->plaquette.value, false);
    fwrite(bytes, 1, sizeof bytes, file);
}
