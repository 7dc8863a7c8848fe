#include "bench/gaugefile/recognise.h"

#include "bench/gaugefile/bytes.h"
#include "bench/gaugefile/formats/formats.h"
#include "bench/gaugefile/links.h"

#include <inttypes.h>

enum { START_BYTES = 64 };

static bool starts_with_word(const uint8_t *start, uint32_t magic)
{
    return load_u32(start, true) == magic || load_u32(start, false) == magic;
}

static bool refuse_unknown(const uint8_t *start, struct failure *why)
{
    static const struct {
        const char *magic, *advice;
    } wrappers[] = {
        {"\x1f\x8b", "it is compressed; unpack it with gunzip"},
        {"BZh", "it is compressed; unpack it with bunzip2"},
        {"\xfd\x37zXZ", "it is compressed; unpack it with unxz"},
        {"\x28\xb5\x2f\xfd", "it is compressed; unpack it with unzstd"},
        {"version https://git-lfs", "it is a Git LFS pointer; get the data with git lfs pull"},
    };
    const char *advice = "the formats read are ILDG, SciDAC, NERSC, MILC, openQCD export and "
                         "DDalphaAMG; save the field in one of them";
    for (size_t i = 0; i < sizeof wrappers / sizeof *wrappers; i++)
        if (memcmp(start, wrappers[i].magic, strlen(wrappers[i].magic)) == 0)
            advice = wrappers[i].advice;
    return fail(why, STATUS_USAGE, "this is no gauge field in a known format: %s", advice);
}

static const char *order_name(bool big_endian)
{
    return big_endian ? "big-endian" : "little-endian";
}

static bool refuse_byte_order(const char *kind, bool big_endian, struct failure *why)
{
    return fail(
        why, STATUS_USAGE,
        "this looks like %s in the other byte order: it is %s, and the format is %s. Export "
        "the field again with the program that wrote it",
        kind, order_name(!big_endian), order_name(big_endian));
}

static bool parse_by_content(const struct byte_source *source, struct gauge_header *h,
                             struct failure *why)
{
    if (source->size == 0)
        return fail(why, STATUS_USAGE, "the file is empty; name one that holds a gauge field");
    uint8_t start[START_BYTES] = {0};
    if (!source_read(source, 0, source->size < START_BYTES ? source->size : START_BYTES, start,
                     why))
        return false;

    if (load_u32(start, true) == LIME_MAGIC)
        return lime_parse(source, h, why);
    if (load_u32(start, false) == LIME_MAGIC)
        return refuse_byte_order("an ILDG or SciDAC file", true, why);
    if (memmem(start, sizeof start, "BEGIN_HEADER", strlen("BEGIN_HEADER")))
        return nersc_parse(source, h, why);
    if (starts_with_word(start, MILC_MAGIC))
        return milc_parse(source, h, why);
    if (starts_with_word(start, MILC_OLD_MAGIC))
        return fail(why, STATUS_USAGE,
                    "this is the old MILC format (magic number %d), which is not supported; save "
                    "the field again in the present MILC format or as ILDG",
                    MILC_OLD_MAGIC);
    if (openqcd_is_plausible(start, false))
        return openqcd_parse(source, h, why);
    if (openqcd_is_plausible(start, true))
        return refuse_byte_order("a file of openQCD or DDalphaAMG", false, why);
    return refuse_unknown(start, why);
}

/* Spare bytes may mean that the header understates the field. Only a checksum rules that out. */
static bool check_length(const struct byte_source *source, const struct gauge_header *h,
                         struct failure *why)
{
    const int64_t end = h->data_offset + gauge_data_bytes(h);
    const bool has_records = h->format == FORMAT_ILDG || h->format == FORMAT_SCIDAC;
    if (source->size > end && !has_records && !h->has_checksum)
        return fail(why, STATUS_USAGE,
                    "the file has %" PRId64 " bytes, but the %s field of its header takes only "
                    "%" PRId64 ", so the header is damaged; copy the file again",
                    source->size, shape_format(h->lattice).text, end);
    return source_holds(source, (uint64_t)end, why);
}

/* Damage does not turn a link into one that is in SU(3) when read backwards. */
static bool check_byte_order(const struct byte_source *source, const struct gauge_header *h,
                             struct failure *why)
{
    uint8_t bytes[sizeof(su3)];
    if (!source_read(source, h->data_offset, gauge_link_bytes(h), bytes, why))
        return false;
    struct gauge_header other = *h;
    other.big_endian = !h->big_endian;
    su3 as_stated, reversed;
    link_decode(h, bytes, &as_stated);
    link_decode(&other, bytes, &reversed);
    if (link_deviation(&as_stated) <= SU3_TOLERANCE || link_deviation(&reversed) > SU3_TOLERANCE)
        return true;
    return fail(why, STATUS_USAGE,
                "the links seem to be in the other byte order: they are %s, where the header says "
                "%s; %s",
                order_name(other.big_endian), order_name(h->big_endian),
                h->format == FORMAT_NERSC
                    ? "correct its FLOATING_POINT line"
                    : "export the field again with the program that wrote it");
}

static bool check_lattice(shape held, shape given, struct failure *why)
{
    if (shape_volume(given) == 0 || shape_equal(given, held))
        return true;
    const shape time_last = {{held.n[1], held.n[2], held.n[3], held.n[0]}};
    return fail(why, STATUS_USAGE,
                "the file holds a %s lattice, not %s%s; leave out --lattice or correct it",
                shape_format(held).text, shape_format(given).text,
                shape_equal(given, time_last)
                    ? ", which is the same in x, y, z, t order, but time comes first here"
                    : "");
}

bool recognise_header(const struct byte_source *source, shape lattice, struct gauge_header *h,
                      struct failure *why)
{
    *h = (struct gauge_header){.lattice = lattice, .rows = 3};
    return parse_by_content(source, h, why) && check_length(source, h, why) &&
           check_byte_order(source, h, why) && check_lattice(h->lattice, lattice, why);
}
