/* All that differs between the formats around the links: how each header is parsed and written. */
#ifndef BENCH_GAUGEFILE_FORMATS_FORMATS_H
#define BENCH_GAUGEFILE_FORMATS_FORMATS_H

#include "bench/gaugefile/header.h"
#include "bench/gaugefile/source.h"

#include <stdio.h>

enum {
    LIME_MAGIC = 0x456789ab,
    LIME_HEADER_BYTES = 144,
    LIME_TYPE_OFFSET = 16,
    MILC_MAGIC = 20103,
    MILC_OLD_MAGIC = 59354,
    OPENQCD_HEADER_BYTES = 24,
};

#define LIME_NOTES_RECORD "schwarzbench-notes"

/* Recognises the format and parses its header. After a success the source holds all the links.
 * `lattice` is the user's, or all zero. */
bool header_parse(const struct byte_source *source, shape lattice, struct gauge_header *h,
                  struct failure *why);

/* For the parsers: sets h->lattice, if these extents can be those of one. */
bool header_set_lattice(struct gauge_header *h, const int64_t xyzt[DIMENSIONS],
                        struct failure *why);

/* Each parser starts from a header of 3 rows, with the user's lattice, and zero otherwise. */
bool lime_parse(const struct byte_source *source, struct gauge_header *h, struct failure *why);
bool nersc_parse(const struct byte_source *source, struct gauge_header *h, struct failure *why);
bool milc_parse(const struct byte_source *source, struct gauge_header *h, struct failure *why);
bool openqcd_parse(const struct byte_source *source, struct gauge_header *h, struct failure *why);

/* Whether a file may be openQCD's or DDalphaAMG's, which have no magic number. */
bool openqcd_is_plausible(const uint8_t start[OPENQCD_HEADER_BYTES]);

/* What stands before the links, with a length that does not depend on the checksum, and what
 * follows them. Errors are left in the stream. */
void lime_write_head(FILE *file, const struct gauge_header *h);
void lime_write_tail(FILE *file, const struct gauge_header *h);
void nersc_write_head(FILE *file, const struct gauge_header *h);
void openqcd_write_head(FILE *file, const struct gauge_header *h);

#endif
