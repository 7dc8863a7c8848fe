/* MILC binary files. The byte order of the magic number is that of the whole file.
 *
 *     offset 0: magic   4: nx ny nz nt   20: date   84: order   88: two checksums   96: links */
#include "bench/gaugefile/bytes.h"
#include "bench/gaugefile/formats/formats.h"

enum { LATTICE = 4, ORDER = 84, CHECKSUMS = 88, LINKS = 96 };

bool milc_parse(const struct byte_source *source, struct gauge_header *h, struct failure *why)
{
    uint8_t bytes[LINKS];
    if (!source_read(source, 0, sizeof bytes, bytes, why))
        return false;
    h->format = FORMAT_MILC;
    h->precision = 32;
    h->big_endian = load_u32(bytes, true) == MILC_MAGIC;
    h->data_offset = LINKS;
    if (load_u32(bytes + ORDER, h->big_endian) != 0)
        return fail(why, STATUS_USAGE,
                    "this MILC file orders its sites by a list (a checkpoint), which is not "
                    "supported; save the field in natural order, with save_serial");

    /* Chroma computes no checksums and leaves zeros in their place. */
    h->checksum[0] = load_u32(bytes + CHECKSUMS, h->big_endian);
    h->checksum[1] = load_u32(bytes + CHECKSUMS + 4, h->big_endian);
    h->has_checksum = h->checksum[0] != 0 || h->checksum[1] != 0;

    int64_t xyzt[DIMENSIONS];
    for (size_t i = 0; i < DIMENSIONS; i++)
        xyzt[i] = load_u32(bytes + LATTICE + 4 * i, h->big_endian);
    return header_set_lattice(h, xyzt, why);
}
