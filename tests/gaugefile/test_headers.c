/* The header parsers: the oddities of real files, and what is refused before any allocation. */
#include "tests/common/unit.h"

#include "bench/gaugefile/recognise.h"
#include "tests/gaugefile/fixture.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const shape lattice = {{2, 4, 2, 6}}, no_hint = {{0}};
static const struct encoding ildg = {FORMAT_ILDG, 64, 3, true},
                             ildg_32 = {FORMAT_ILDG, 32, 3, true},
                             scidac = {FORMAT_SCIDAC, 32, 3, true},
                             nersc = {FORMAT_NERSC, 64, 3, true},
                             milc = {FORMAT_MILC, 32, 3, false},
                             openqcd = {FORMAT_OPENQCD, 64, 3, false};

static int make_field(void **state)
{
    struct field *f = *state = malloc(sizeof *f);
    if (f)
        *f = field_random(lattice, 0.4, 1);
    return f ? 0 : -1;
}

static int free_field(void **state)
{
    struct field *f = *state;
    free(f->u);
    free(f);
    return 0;
}

/* This and the next release the file. */
static struct gauge_header accepted(struct blob file, shape hint)
{
    const struct byte_source source = source_in_memory(file.bytes, file.size);
    struct gauge_header h;
    struct failure why;
    const bool ok = recognise_header(&source, hint, &h, &why);
    free(file.bytes);
    assert_string_equal(ok ? "" : why.message, "");
    assert_true(shape_equal(h.lattice, lattice));
    return h;
}

static void assert_refused(struct blob file, shape hint, const char *cause)
{
    const struct byte_source source = source_in_memory(file.bytes, file.size);
    struct gauge_header h;
    struct failure why;
    const bool ok = recognise_header(&source, hint, &h, &why);
    free(file.bytes);
    assert_false(ok);
    assert_int_equal(why.status, STATUS_USAGE);
    assert_contains(why.message, cause);
}

/* In a LIME file `new` must be as long as `old`. */
static struct blob edited(void **state, struct encoding e, const char *old, const char *new)
{
    struct blob file = sample_of(*state, e).file;
    blob_replace(&file, old, new);
    return file;
}

static void add_links(void **state, struct encoding e, struct blob *file)
{
    const struct blob links = blob_of_links(*state, e);
    blob_add_record(file, "ildg-binary-data", links.bytes, links.size);
    free(links.bytes);
}

static struct blob bare_file(void **state, struct encoding e)
{
    struct blob file = {0};
    add_links(state, e, &file);
    return file;
}

static void a_bare_file_needs_the_lattice(void **state)
{
    assert_refused(bare_file(state, ildg), no_hint, "give it with --lattice");
    assert_refused(bare_file(state, ildg), (shape){{4, 4, 4, 4}}, "correct --lattice");
    assert_int_equal(accepted(bare_file(state, ildg_32), lattice).precision, 32);
    const struct gauge_header h = accepted(bare_file(state, ildg), lattice);
    assert_int_equal(h.precision, 64);
    assert_false(h.has_checksum);

    struct blob su2 = {0};
    blob_add_record(&su2, "ildg-binary-data", (char[256 * 16]){0}, sizeof(char[256 * 16]));
    assert_refused(su2, no_hint, "another group");
}

static void a_stated_lattice_is_not_overridden(void **state)
{
    for (const struct encoding *e = encodings; e->precision; e++) {
        accepted(sample_of(*state, *e).file, lattice);
        assert_refused(sample_of(*state, *e).file, (shape){{2, 6, 2, 4}}, "leave out --lattice");
    }
}

static void lime_oddities(void **state)
{
    static const char format[] =
        "\n<?xml version=\"1.0?><ildgFormat a=\"><precision> 32 </precision>"
        "<lt>\r\n2\r\n</lt><lx> 4 </lx><ly>2</ly><lz>6</lz>";
    struct blob file = {0};
    blob_add_text_record(&file, "foreign", "<lx>5</lx>");
    blob_add_text_record(&file, "scidac-checksum", "<suma>0x1f</suma><sumb> ABC </sumb>");
    add_links(state, ildg_32, &file);
    blob_add_record(&file, "ildg-format", format, sizeof format); /* with its NUL */
    blob_add_text_record(&file, "ildg-data-lfn", "");
    blob_add_text_record(&file, "xlf-info", "\n plaquette = 0.5123456\n trajectory nr = 3");
    file.size--; /* the padding of the last record */

    const struct gauge_header h = accepted(file, no_hint);
    assert_int_equal(h.precision, 32);
    assert_int_equal(h.checksum[0], 0x1f);
    assert_int_equal(h.checksum[1], 0xabc);
    assert_true(h.plaquette.present && h.plaquette.value == 0.5123456);
    assert_true(h.plaquette.tolerance > 1e-7 && h.plaquette.tolerance < 1e-5);
}

static void plaquettes_in_xml(void **state)
{
    struct blob file = sample_of(*state, scidac).file;
    blob_add_text_record(&file, "xlf-info", "<xlf-info>\n <plaquette>0.25</plaquette>");
    assert_true(accepted(file, no_hint).plaquette.value == 0.25);

    const char *const placeholders[] = {"<plaq>0</plaq>", "<plaq></plaq>", "<plaq>none</plaq>"};
    for (int i = 0; i < 3; i++) {
        file = sample_of(*state, scidac).file;
        blob_add_text_record(&file, "scidac-record-xml", placeholders[i]);
        assert_false(accepted(file, no_hint).plaquette.present);
    }
}

static void lime_refusals(void **state)
{
    const struct {
        struct encoding encoding;
        const char *old, *new, *cause;
    } cases[] = {
        {ildg, "su3gauge", "su2gauge", "su2gauge"},
        {ildg, "<precision>64", "<precision>16", "precision"},
        {ildg, "<precision>64", "<precision>32", "bytes of data"},
        {ildg, "<lx>4", "<lx>8", "bytes of data"},
        {ildg, "<lx>4", "<lx>0", "direction x"},
        {ildg, "<lt>2", "<xx>2", "direction t"},
        {ildg, "<field>su3gauge</field>", "<rows>2</rows>         ", "2 rows"},
        {ildg, "ildg-binary-data", "ildg-binary-junk", "no gauge field"},
        {ildg, "<suma>", "<sumc>", "checksum"},
        {ildg, "plaquette = 0.", "plaquette = x.", "no number"},
        {scidac, "<volfmt>0", "<volfmt>2", "multi-file"},
        {scidac, "<typesize>72", "<typesize>24", "not an SU(3) gauge field"},
        {scidac, "2 </dims>", "2 2<dims>", "not four-dimensional"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        assert_refused(edited(state, cases[i].encoding, cases[i].old, cases[i].new), no_hint,
                       cases[i].cause);

    struct blob file = sample_of(*state, ildg).file;
    add_links(state, ildg, &file);
    assert_refused(file, no_hint, "several fields");

    file = sample_of(*state, ildg).file;
    memset(file.bytes + 8, 0xff, 8); /* a length that would step backwards */
    assert_refused(file, no_hint, "damaged");
}

static void nersc_oddities(void **state)
{
    const char *const edits[][2] = {
        {"BEGIN_HEADER\n", "\xef\xbb\xbf"
                           "BEGIN_HEADER\r\n\r\n"},
        {"END_HEADER\n", "END_HEADER \r\n"},
        {"DIMENSION_1 = 4\n", "  dimension_1\t  =4  \r\n"},
        {"DIMENSION_1", "NOTE = DIMENSION_1 = 9, END_HEADER\nDIMENSION_10 = 7\nDIMENSION_1"},
        {"_3x3", "_3X3"},
        {"CHECKSUM = ", "CHECKSUM =   0x"},
    };
    for (size_t i = 0; i < sizeof edits / sizeof *edits; i++) {
        const struct blob file = edited(state, nersc, edits[i][0], edits[i][1]);
        const int64_t size = (int64_t)file.size;
        const struct gauge_header h = accepted(file, no_hint);
        assert_int_equal(h.data_offset, size - 576 * shape_volume(lattice));
        assert_true(h.has_checksum && h.plaquette.present);
    }
    assert_false(accepted(edited(state, nersc, "CHECKSUM", "OTHER"), no_hint).has_checksum);
}

static void an_unstated_byte_order_is_found(void **state)
{
    for (const struct encoding *e = encodings; e->precision; e++) {
        if (e->format != FORMAT_NERSC)
            continue;
        const struct blob file = edited(state, *e, e->big_endian ? "BIG" : "LITTLE", "");
        assert_int_equal(accepted(file, no_hint).big_endian, e->big_endian);
    }
    const struct encoding oldest = {FORMAT_NERSC, 32, 2, true};
    const struct gauge_header h = accepted(edited(state, oldest, "FLOATING_POINT", "X"), no_hint);
    assert_true(h.precision == 32 && h.big_endian);
}

static void nersc_refusals(void **state)
{
    const char *const cases[][3] = {
        {"SU3", "SU2", "4D_SU2_GAUGE"},
        {"IEEE64BIG", "TIDSP32", "TIDSP32"},
        {"END_HEADER", "END", "END_HEADER"},
        {"DIMENSION_3 = 6", "DIMENSION_3 = -6", "direction z"},
        {"DIMENSION_3 = 6", "DIMENSION_3 = 4294967302", "direction z"},
        {"DIMENSION_3 = 6", "DIMENSION_3 = 4096", "truncated"},
        {"CHECKSUM = ", "CHECKSUM = 123456789", "checksum"},
        {"PLAQUETTE = ", "PLAQUETTE = nan\n", "no number"},
        {"DIMENSION_4 = 2\nCHECKSUM", "DIMENSION_4 = 1\nX", "takes only"},
        {"SU3", "\033[2J", "4D_?[2J"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        assert_refused(edited(state, nersc, cases[i][0], cases[i][1]), no_hint, cases[i][2]);
}

static void milc_oddities_and_refusals(void **state)
{
    struct blob file = sample_of(*state, milc).file;
    memset(file.bytes + 88, 0, 8);
    assert_false(accepted(file, no_hint).has_checksum);

    file = sample_of(*state, milc).file;
    file.bytes[84] = 1;
    assert_refused(file, no_hint, "by a list");

    assert_refused(edited(state, milc, "\x87\x4e", "\xda\xe7"), no_hint, "old MILC format");
}

static void other_files_are_named(void **state)
{
    const char *const cases[][2] = {
        {"", "empty"},
        {"Dear colleague, here is no configuration.", "no gauge field"},
        {"\x1f\x8b\x08", "gunzip"},
        {"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct blob file = {0};
        blob_add(&file, cases[i][0], strlen(cases[i][0]));
        assert_refused(file, no_hint, cases[i][1]);
    }
    struct blob file = sample_of(*state, openqcd).file;
    blob_add(&file, "more", 4);
    assert_refused(file, no_hint, "takes only");
}

/* A cut at the very end of a LIME file's data cannot be told from a file without a checksum. */
static void every_truncation_is_refused(void **state)
{
    for (const struct encoding *e = encodings; e->precision; e++) {
        const struct sample s = sample_of(*state, *e);
        const size_t end_of_data = s.data_offset + s.data_size;
        for (size_t size = 0; size < s.file.size; size++) {
            const bool in_padding = size > end_of_data && size + 8 > s.file.size;
            if (size == end_of_data || in_padding || (size > 1000 && size + 1000 < s.file.size))
                continue;
            struct blob cut = {0};
            blob_add(&cut, s.file.bytes, size);
            assert_refused(cut, no_hint, size > s.data_offset ? "truncated" : "");
        }
        free(s.file.bytes);
    }
}

/* The file is sparse. Its checksum record lies behind 4.5 GiB of data. */
TEST(offsets_have_64_bits)
{
    const uint64_t length = 576ULL * 32 * 64 * 64 * 64;
    struct blob head = {0}, tail = {0};
    blob_add_text_record(&head, "ildg-format", "<lx>64</lx><ly>64</ly><lz>64</lz><lt>32</lt>");
    blob_add_text_record(&head, "ildg-binary-data", "");
    for (size_t i = 0; i < 8; i++)
        head.bytes[head.size - 129 - i] = (uint8_t)(length >> 8 * i);
    blob_add_text_record(&tail, "scidac-checksum", "<suma>1</suma><sumb>2</sumb>");

    FILE *file = tmpfile();
    assert_non_null(file);
    const struct byte_source source = {(int64_t)(head.size + length + tail.size), fileno(file),
                                       NULL};
    assert_int_equal(pwrite(source.descriptor, head.bytes, head.size, 0), head.size);
    assert_int_equal(pwrite(source.descriptor, tail.bytes, tail.size, (off_t)(head.size + length)),
                     tail.size);
    struct gauge_header h;
    struct failure why;
    assert_true(recognise_header(&source, no_hint, &h, &why));
    assert_true(h.precision == 64 && h.has_checksum && h.checksum[1] == 2);
    fclose(file);
    free(head.bytes);
    free(tail.bytes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bare_file_needs_the_lattice),
        cmocka_unit_test(a_stated_lattice_is_not_overridden),
        cmocka_unit_test(lime_oddities),
        cmocka_unit_test(plaquettes_in_xml),
        cmocka_unit_test(lime_refusals),
        cmocka_unit_test(nersc_oddities),
        cmocka_unit_test(an_unstated_byte_order_is_found),
        cmocka_unit_test(nersc_refusals),
        cmocka_unit_test(milc_oddities_and_refusals),
        cmocka_unit_test(other_files_are_named),
        cmocka_unit_test(every_truncation_is_refused),
        cmocka_unit_test(offsets_have_64_bits),
    };
    return cmocka_run_group_tests(tests, make_field, free_field) != 0;
}
