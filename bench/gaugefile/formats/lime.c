/* ILDG and SciDAC files: a chain of LIME records in any order, of which one holds the links.
 *
 *     offset 0: magic   4: version   6: flags   8: length of the payload   16: type
 *
 * The payload follows, padded to a multiple of 8 bytes. Writers disagree on the flags. */
#include "bench/gaugefile/bytes.h"
#include "bench/gaugefile/formats/formats.h"
#include "bench/gaugefile/formats/text.h"

#include <inttypes.h>
#include <stdlib.h>

enum { TEXT_SIZE = 4096, SITE_BYTES_32 = 288, SITE_BYTES_64 = 576 };

struct record {
    char type[LIME_HEADER_BYTES - LIME_TYPE_OFFSET + 1];
    int64_t offset, length; /* of the payload */
};

/* The records that matter. The text of an absent one is empty. */
struct contents {
    int fields;
    struct record data;
    char ildg_format[TEXT_SIZE], scidac_file[TEXT_SIZE], scidac_record[TEXT_SIZE];
    char user_record[TEXT_SIZE], checksum[TEXT_SIZE], xlf_info[TEXT_SIZE], notes[TEXT_SIZE];
};

static char *place_for_text(struct contents *c, const char *type)
{
    const struct {
        const char *type;
        char *text;
    } places[] = {
        {"ildg-format", c->ildg_format},
        {"scidac-private-file-xml", c->scidac_file},
        {"scidac-private-record-xml", c->scidac_record},
        {"scidac-record-xml", c->user_record},
        {"scidac-checksum", c->checksum},
        {"xlf-info", c->xlf_info},
        {LIME_NOTES_RECORD, c->notes},
    };
    for (size_t i = 0; i < sizeof places / sizeof *places; i++)
        if (strcmp(type, places[i].type) == 0)
            return places[i].text;
    return NULL;
}

static bool read_record_header(const struct byte_source *source, int64_t offset, struct record *r,
                               struct failure *why)
{
    uint8_t bytes[LIME_HEADER_BYTES];
    if (!source_read(source, offset, sizeof bytes, bytes, why))
        return false;
    const uint64_t length = load_u64(bytes + 8, true);
    if (load_u32(bytes, true) != LIME_MAGIC || length > INT64_MAX)
        return fail(why, STATUS_USAGE,
                    "no valid LIME record starts at byte %" PRId64
                    ", so the file is damaged; copy it again",
                    offset);
    *r = (struct record){.offset = offset + LIME_HEADER_BYTES, .length = (int64_t)length};
    memcpy(r->type, bytes + LIME_TYPE_OFFSET, sizeof r->type - 1);
    return source_holds(source, (uint64_t)r->offset + length, why);
}

static bool collect_records(const struct byte_source *source, struct contents *c,
                            struct failure *why)
{
    struct record r;
    for (int64_t offset = 0; offset < source->size; offset = r.offset + (r.length + 7) / 8 * 8) {
        if (!read_record_header(source, offset, &r, why))
            return false;
        if (strcmp(r.type, "ildg-binary-data") == 0 || strcmp(r.type, "scidac-binary-data") == 0) {
            if (++c->fields > 1)
                return fail(why, STATUS_USAGE,
                            "the file holds several fields, which is not supported; save the gauge "
                            "field in a file of its own");
            c->data = r;
        }
        char *text = place_for_text(c, r.type);
        if (!text)
            continue;
        const int64_t kept = r.length < TEXT_SIZE ? r.length : TEXT_SIZE - 1;
        if (!source_read(source, r.offset, kept, text, why))
            return false;
        text[kept] = '\0';
    }
    if (c->fields == 0)
        return fail(why, STATUS_USAGE,
                    "this LIME file has no ildg-binary-data or scidac-binary-data record, so it is "
                    "truncated or no gauge field; copy it again or name another");
    return true;
}

static bool parse_ildg_format(const char *xml, struct gauge_header *h, struct failure *why)
{
    const header_value field = value_of_tag(xml, "field");
    if (value_is_given(field) && !value_is(field, "su3gauge"))
        return fail(why, STATUS_USAGE,
                    "the field is '%s', not an SU(3) gauge field (su3gauge); name another file",
                    field.text);
    const header_value rows = value_of_tag(xml, "rows");
    if (value_is_given(rows) && value_as_count(rows) != 3)
        return fail(why, STATUS_USAGE,
                    "ILDG files with %s rows per link are not supported; save all 3 rows",
                    rows.text);
    const header_value precision = value_of_tag(xml, "precision");
    if (value_is(precision, "32") || value_is(precision, "64"))
        h->precision = (int)value_as_count(precision);
    else if (value_is_given(precision))
        return fail(why, STATUS_USAGE, "the precision is '%s'; save the field in 32 or 64 bit",
                    precision.text);

    static const char *const tags[DIMENSIONS] = {"lx", "ly", "lz", "lt"};
    int64_t xyzt[DIMENSIONS];
    for (int i = 0; i < DIMENSIONS; i++)
        xyzt[i] = value_as_count(value_of_tag(xml, tags[i]));
    return header_set_lattice(h, xyzt, why);
}

static bool parse_scidac_file(const char *xml, struct gauge_header *h, struct failure *why)
{
    if (value_as_count(value_of_tag(xml, "volfmt")) > 0)
        return fail(why, STATUS_USAGE,
                    "this is one part of a multi-file SciDAC field, which is not supported; save "
                    "the field as a single file");
    header_value dims = value_of_tag(xml, "dims");
    int64_t xyzt[DIMENSIONS];
    char *rest = dims.text;
    for (int i = 0; i < DIMENSIONS; i++)
        xyzt[i] = strtoll(rest, &rest, 10);
    if (*rest != '\0')
        return fail(why, STATUS_USAGE,
                    "the lattice '%s' is not four-dimensional; name a file with a gauge field",
                    dims.text);
    return header_set_lattice(h, xyzt, why);
}

static bool parse_scidac_record(const char *xml, struct gauge_header *h, struct failure *why)
{
    const int64_t size = value_as_count(value_of_tag(xml, "typesize"));
    const int64_t count = value_as_count(value_of_tag(xml, "datacount"));
    if (size <= 0 || count <= 0)
        return true; /* the length of the data tells */
    const double site_bytes = (double)size * (double)count;
    if (site_bytes != SITE_BYTES_32 && site_bytes != SITE_BYTES_64)
        return fail(why, STATUS_USAGE,
                    "the field is '%s' with %" PRId64 " x %" PRId64
                    " bytes per site, not an SU(3) gauge field; name another file",
                    value_of_tag(xml, "datatype").text, count, size);
    h->precision = site_bytes == SITE_BYTES_32 ? 32 : 64;
    return true;
}

/* A guess at the lattice would be silently wrong for any other shape of the same volume. */
static bool ask_for_lattice(int64_t length, struct failure *why)
{
    if (length == 0 || length % SITE_BYTES_32 != 0)
        return fail(why, STATUS_USAGE,
                    "the file states no lattice size, and no --lattice can fit: its %" PRId64
                    " bytes of data are no whole number of SU(3) sites. It may hold another "
                    "group; name a file with an SU(3) gauge field",
                    length);
    return fail(why, STATUS_USAGE,
                "the file states no lattice size; give it with --lattice TxXxYxZ (the data would "
                "fill %" PRId64 " sites in 64 bit or %" PRId64 " in 32 bit)",
                length / SITE_BYTES_64, length / SITE_BYTES_32);
}

/* Checks the length of the data, and takes the precision from it if none is stated. */
static bool fit_data(int64_t length, bool size_is_stated, struct gauge_header *h,
                     struct failure *why)
{
    const int64_t volume = shape_volume(h->lattice);
    if (volume == 0)
        return ask_for_lattice(length, why);
    if (h->precision == 0)
        h->precision = length == volume * SITE_BYTES_32 ? 32 : 64;
    if (length == gauge_data_bytes(h))
        return true;
    return fail(why, STATUS_USAGE,
                "the file has %" PRId64 " bytes of data, but a %d-bit SU(3) field on %s has "
                "%" PRId64 "; %s",
                length, h->precision, shape_format(h->lattice).text, gauge_data_bytes(h),
                size_is_stated
                    ? "it is damaged or holds another kind of field, so copy it again or "
                      "name another"
                    : "correct --lattice, unless the file holds another group");
}

static bool parse_checksum(const char *xml, struct gauge_header *h, struct failure *why)
{
    h->has_checksum = xml[0] != '\0';
    return !h->has_checksum ||
           (value_as_checksum(value_of_tag(xml, "suma"), &h->checksum[0], why) &&
            value_as_checksum(value_of_tag(xml, "sumb"), &h->checksum[1], why));
}

/* tmLQCD writes xlf-info as lines or as XML. Grid and MILC put <plaq> into the user's record, which
 * is free text that a program may pass on unchanged from the field that it started with. */
static bool parse_plaquette(const struct contents *c, struct gauge_header *h, struct failure *why)
{
    header_value value = value_of_key(c->xlf_info, "plaquette");
    if (!value_is_given(value))
        value = value_of_tag(c->xlf_info, "plaquette");
    if (value_is_given(value))
        return value_as_mean(value, "plaquette", &h->plaquette, why);

    struct failure ignored;
    if (value_as_mean(value_of_tag(c->user_record, "plaq"), "plaquette", &h->plaquette, &ignored))
        h->plaquette.advisory = h->has_checksum;
    h->plaquette.present = h->plaquette.value != 0;
    return true;
}

bool lime_parse(const struct byte_source *source, struct gauge_header *h, struct failure *why)
{
    struct contents c = {0};
    if (!collect_records(source, &c, why))
        return false;
    const bool is_ildg = c.ildg_format[0] != '\0';
    const bool is_scidac = !is_ildg && c.scidac_file[0] != '\0';
    h->format = is_scidac ? FORMAT_SCIDAC : FORMAT_ILDG;
    h->big_endian = true;
    h->data_offset = c.data.offset;
    snprintf(h->notes, sizeof h->notes, "%s", c.notes);

    if (is_ildg && !parse_ildg_format(c.ildg_format, h, why))
        return false;
    if (is_scidac &&
        !(parse_scidac_file(c.scidac_file, h, why) && parse_scidac_record(c.scidac_record, h, why)))
        return false;
    return fit_data(c.data.length, is_ildg || is_scidac, h, why) &&
           parse_checksum(c.checksum, h, why) && parse_plaquette(&c, h, why);
}
