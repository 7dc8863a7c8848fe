/* Recognises a format by the first bytes, and makes the checks that all headers share. */
#include "bench/gaugefile/header.h"

#include "bench/gaugefile/bytes.h"
#include "bench/gaugefile/formats/formats.h"

#include <inttypes.h>

enum { START_BYTES = 64 };

const char *gauge_format_name(enum gauge_format format)
{
    static const char *const names[] = {
        [FORMAT_ILDG] = "ildg", [FORMAT_SCIDAC] = "scidac",   [FORMAT_NERSC] = "nersc",
        [FORMAT_MILC] = "milc", [FORMAT_OPENQCD] = "openqcd", [FORMAT_DDALPHAAMG] = "ddalphaamg",
    };
    return names[format];
}

bool header_set_lattice(struct gauge_header *h, const int64_t xyzt[DIMENSIONS], struct failure *why)
{
    for (int i = 0; i < DIMENSIONS; i++) {
        if (xyzt[i] < 1 || xyzt[i] > SHAPE_MAX_EXTENT)
            return fail(why, STATUS_USAGE,
                        "the header gives no lattice size from 1 to %d for the direction %c, so "
                        "the file is damaged or holds no four-dimensional field; copy it again",
                        SHAPE_MAX_EXTENT, "xyzt"[i]);
        h->lattice.n[(i + 1) % DIMENSIONS] = (int)xyzt[i];
    }
    return true;
}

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
    if (memmem(start, sizeof start, "BEGIN_HEADER", strlen("BEGIN_HEADER")))
        return nersc_parse(source, h, why);
    if (starts_with_word(start, MILC_MAGIC))
        return milc_parse(source, h, why);
    if (starts_with_word(start, MILC_OLD_MAGIC))
        return fail(why, STATUS_USAGE,
                    "this is the old MILC format (magic number %d), which is not supported; save "
                    "the field again in the present MILC format or as ILDG",
                    MILC_OLD_MAGIC);
    if (openqcd_is_plausible(start))
        return openqcd_parse(source, h, why);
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

bool header_parse(const struct byte_source *source, shape lattice, struct gauge_header *h,
                  struct failure *why)
{
    *h = (struct gauge_header){.lattice = lattice, .rows = 3};
    if (!parse_by_content(source, h, why) || !check_length(source, h, why))
        return false;
    if (shape_volume(lattice) > 0 && !shape_equal(lattice, h->lattice))
        return fail(why, STATUS_USAGE,
                    "the file holds a %s lattice, not %s; leave out --lattice or correct it",
                    shape_format(h->lattice).text, shape_format(lattice).text);
    return true;
}
