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

/* Each parser starts from a header of 3 rows, with the user's lattice, and zero otherwise. */
bool lime_parse(const struct byte_source *source, struct gauge_header *h, struct failure *why);
bool nersc_parse(const struct byte_source *source, struct gauge_header *h, struct failure *why);
bool milc_parse(const struct byte_source *source, struct gauge_header *h, struct failure *why);
bool openqcd_parse(const struct byte_source *source, struct gauge_header *h, struct failure *why);

/* Whether a file may be openQCD's or DDalphaAMG's, which have no magic number. */
bool openqcd_is_plausible(const uint8_t start[OPENQCD_HEADER_BYTES], bool big_endian);

/* What stands before the links, with a length that does not depend on the checksum, and what
 * follows them. Errors are left in the stream. */
void lime_write_head(FILE *file, const struct gauge_header *h);
void lime_write_tail(FILE *file, const struct gauge_header *h);
void nersc_write_head(FILE *file, const struct gauge_header *h);
void openqcd_write_head(FILE *file, const struct gauge_header *h);

#endif
