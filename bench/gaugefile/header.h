/* What a gauge file says about itself (docs/gauge-formats.md). No MPI is needed up to here. */
#ifndef BENCH_GAUGEFILE_HEADER_H
#define BENCH_GAUGEFILE_HEADER_H

#include "common/shape.h"

#include <math.h>

enum gauge_format {
    FORMAT_ILDG,
    FORMAT_SCIDAC,
    FORMAT_NERSC,
    FORMAT_MILC,
    FORMAT_OPENQCD,
    FORMAT_DDALPHAAMG,
};

enum { GAUGE_NOTES_SIZE = 4096 };

/* A mean value that a header may state. */
struct stated_value {
    bool present;
    double value, tolerance;
    bool advisory; /* a disagreement is only a warning */
};

static inline bool stated_value_agrees(struct stated_value stated, double value)
{
    return !stated.present || fabs(value - stated.value) <= stated.tolerance;
}

struct gauge_header {
    enum gauge_format format;
    shape lattice;
    int precision; /* 32 or 64 */
    int rows;      /* stored per link: 2 or 3 */
    bool big_endian;
    int64_t data_offset;

    bool has_checksum;
    uint32_t checksum[2];           /* NERSC has one word, and the second is 0 */
    struct stated_value plaquette;  /* normalised to 1 */
    struct stated_value link_trace; /* Re tr U / 3; depends on the gauge, so only warns */
    char notes[GAUGE_NOTES_SIZE];   /* those given to gaugefile_write, or "" */
};

/* "ildg", "scidac", "nersc", "milc", "openqcd" or "ddalphaamg". */
const char *gauge_format_name(enum gauge_format format);

/* For the parsers: sets h->lattice, if these extents can be those of one. */
bool header_set_lattice(struct gauge_header *h, const int64_t xyzt[DIMENSIONS],
                        struct failure *why);

static inline int gauge_link_bytes(const struct gauge_header *h)
{
    return h->rows * 3 * 2 * (h->precision / 8);
}

static inline int gauge_site_bytes(const struct gauge_header *h)
{
    return DIMENSIONS * gauge_link_bytes(h);
}

static inline int64_t gauge_data_bytes(const struct gauge_header *h)
{
    return shape_volume(h->lattice) * gauge_site_bytes(h);
}

#endif
