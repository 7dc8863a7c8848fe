/* NERSC archive files: lines KEY = value from BEGIN_HEADER to END_HEADER, then the links. */
#include "bench/gaugefile/formats/formats.h"
#include "bench/gaugefile/formats/text.h"
#include "bench/gaugefile/links.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_HEADER_BYTES = 65536 };

/* Reads the header's lines and finds where the links start. */
static bool read_lines(const struct byte_source *source, char lines[MAX_HEADER_BYTES + 1],
                       struct gauge_header *h, struct failure *why)
{
    const int64_t count = source->size < MAX_HEADER_BYTES ? source->size : MAX_HEADER_BYTES;
    if (!source_read(source, 0, count, lines, why))
        return false;
    lines[count] = '\0';

    static const char last_line[] = "END_HEADER";
    for (char *line = lines, *end; (end = strchr(line, '\n')); line = end + 1) {
        if (strncmp(line + strspn(line, " \t"), last_line, strlen(last_line)) == 0) {
            h->data_offset = end + 1 - lines;
            *line = '\0';
            return true;
        }
    }
    return fail(why, STATUS_USAGE,
                "the NERSC header has no END_HEADER line within %d bytes, so the file is truncated "
                "or damaged; copy it again",
                MAX_HEADER_BYTES);
}

static bool parse_lattice(const char *lines, struct gauge_header *h, struct failure *why)
{
    static const char *const keys[DIMENSIONS] = {"DIMENSION_1", "DIMENSION_2", "DIMENSION_3",
                                                 "DIMENSION_4"};
    int64_t xyzt[DIMENSIONS];
    for (int i = 0; i < DIMENSIONS; i++)
        xyzt[i] = value_as_count(value_of_key(lines, keys[i]));
    return header_set_lattice(h, xyzt, why);
}

static bool parse_datatype(header_value type, struct gauge_header *h, struct failure *why)
{
    if (value_is(type, "4D_SU3_GAUGE"))
        h->rows = 2;
    else if (!value_is(type, "4D_SU3_GAUGE_3x3"))
        return fail(why, STATUS_USAGE,
                    "the DATATYPE is '%s', not an SU(3) gauge field (4D_SU3_GAUGE or "
                    "4D_SU3_GAUGE_3x3); name another file",
                    type.text);
    return true;
}

/* Codes disagree on what a bare IEEE32 or IEEE64 means, but only one order makes a link unitary. */
static bool find_byte_order(const struct byte_source *source, struct gauge_header *h,
                            struct failure *why)
{
    uint8_t bytes[sizeof(su3)];
    if (!source_read(source, h->data_offset, gauge_link_bytes(h), bytes, why))
        return false;
    su3 link;
    h->big_endian = false;
    link_decode(h, bytes, &link);
    h->big_endian = link_deviation(&link) > SU3_TOLERANCE;
    return true;
}

static bool parse_floating_point(const struct byte_source *source, header_value kind,
                                 struct gauge_header *h, struct failure *why)
{
    h->precision = strstr(kind.text, "64") ? 64 : 32;
    h->big_endian = value_is(kind, "IEEE32BIG") || value_is(kind, "IEEE64BIG");
    if (h->big_endian || value_is(kind, "IEEE32LITTLE") || value_is(kind, "IEEE64LITTLE"))
        return true;
    if (!value_is_given(kind) || value_is(kind, "IEEE32") || value_is(kind, "IEEE64"))
        return find_byte_order(source, h, why);
    return fail(why, STATUS_USAGE,
                "the FLOATING_POINT '%s' is not supported; save the field as IEEE32BIG, IEEE64BIG, "
                "IEEE32LITTLE or IEEE64LITTLE",
                kind.text);
}

bool nersc_parse(const struct byte_source *source, struct gauge_header *h, struct failure *why)
{
    char lines[MAX_HEADER_BYTES + 1];
    if (!read_lines(source, lines, h, why))
        return false;
    h->format = FORMAT_NERSC;
    const header_value checksum = value_of_key(lines, "CHECKSUM");
    h->has_checksum = value_is_given(checksum);

    return parse_datatype(value_of_key(lines, "DATATYPE"), h, why) &&
           parse_lattice(lines, h, why) &&
           parse_floating_point(source, value_of_key(lines, "FLOATING_POINT"), h, why) &&
           (!h->has_checksum || value_as_checksum(checksum, &h->checksum[0], why)) &&
           value_as_mean(value_of_key(lines, "PLAQUETTE"), "plaquette", &h->plaquette, why) &&
           value_as_mean(value_of_key(lines, "LINK_TRACE"), "link trace", &h->link_trace, why);
}

void nersc_write_head(FILE *file, const struct gauge_header *h)
{
    fputs("BEGIN_HEADER\nHDR_VERSION = 1.0\nDATATYPE = 4D_SU3_GAUGE_3x3\nSTORAGE_FORMAT = 1.0\n",
          file);
    for (int i = 1; i <= DIMENSIONS; i++)
        fprintf(file, "DIMENSION_%d = %d\n", i, h->lattice.n[i % DIMENSIONS]);
    fprintf(file, "LINK_TRACE = %.12f\nPLAQUETTE = %.12f\n", h->link_trace.value,
            h->plaquette.value);
    for (int i = 1; i <= DIMENSIONS; i++)
        fprintf(file, "BOUNDARY_%d = PERIODIC\n", i);
    fprintf(file, "CHECKSUM = %08" PRIx32 "\n", h->checksum[0]);
    fputs("ENSEMBLE_ID = unknown\nSEQUENCE_NUMBER = 0\nCREATOR = schwarzbench\n", file);
    fprintf(file, "FLOATING_POINT = IEEE%dBIG\nEND_HEADER\n", h->precision);
}
