/* Reading: every encoding on every grid, link by link, and what the verification must catch. */
#include "tests/gaugefile/stage.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const struct encoding ildg = {FORMAT_ILDG, 64, 3, true},
                             scidac = {FORMAT_SCIDAC, 64, 3, true},
                             nersc = {FORMAT_NERSC, 64, 3, true},
                             openqcd = {FORMAT_OPENQCD, 64, 3, false},
                             ddalphaamg = {FORMAT_DDALPHAAMG, 64, 3, false};

struct outcome {
    bool ok;
    struct gauge_header header;
    struct gauge_findings findings;
    struct failure why;
    double distance; /* the largest difference of an entry from that of the field */
};

/* Only rank 0 saves the file, so the others need not make it. */
static struct blob file_of(const struct stage *s, const struct field *f, struct encoding e)
{
    return s->rank == 0 ? sample_of(f, e).file : (struct blob){0};
}

/* Reads the file, which should hold `f`, and releases it. */
static struct outcome read_back(const struct stage *s, const struct geometry *g, struct blob file,
                                const struct field *f)
{
    stage_put(s, file);
    free(file.bytes);
    struct outcome o = {0};
    if (!gaugefile_inspect(g->comm, s->path, (shape){{0}}, &o.header, &o.why))
        return o;
    assert_true(shape_equal(o.header.lattice, g->lattice));
    su3 *u = plain_new_links(g, &o.why), *expected = local_part(g, f);
    o.ok = gaugefile_read(g, s->path, &o.header, u, &o.findings, &o.why);
    for (int64_t i = 0; i < DIMENSIONS * g->volume; i++)
        for (int k = 0; k < 9; k++)
            o.distance = fmax(o.distance, cabs(u[i].c[k / 3][k % 3] - expected[i].c[k / 3][k % 3]));
    free(u);
    free(expected);
    return o;
}

static struct outcome assert_read(const struct stage *s, const struct geometry *g,
                                  const struct field *f, struct encoding e)
{
    const struct outcome o = read_back(s, g, file_of(s, f, e), f);
    assert_string_equal(o.why.message, "");
    assert_true(o.ok);
    assert_int_equal(o.header.format, e.format);
    assert_int_equal(o.header.precision, e.precision);
    assert_true(o.distance <= (e.precision == 32 ? 2e-7 : e.rows == 2 ? 1e-14 : 0));
    assert_true(s->rank != 0 || fabs(o.findings.plaquette - field_plaquette(f)) <
                                    (e.precision == 32 ? 1e-7 : 1e-14));
    return o;
}

static void assert_refused(const struct stage *s, struct blob file, const struct field *f,
                           const char *cause)
{
    const struct outcome o = read_back(s, &s->geometry[0], file, f);
    assert_false(o.ok);
    assert_int_equal(o.why.status, STATUS_USAGE);
    assert_contains(o.why.message, s->path);
    assert_contains(o.why.message, cause);
}

static void every_encoding_on_every_grid(void **state)
{
    const struct stage *s = *state;
    for (int i = 0; i < s->grids; i++) {
        const struct field f = field_random(s->geometry[i].lattice, 0.4, (uint64_t)i);
        for (const struct encoding *e = encodings; e->precision; e++) {
            const struct outcome o = assert_read(s, &s->geometry[i], &f, *e);
            const bool has_checksum = e->format != FORMAT_OPENQCD && e->format != FORMAT_DDALPHAAMG;
            assert_int_equal(o.header.has_checksum, has_checksum);
            assert_int_equal(strstr(o.findings.warning, "no checksum") == NULL, has_checksum);
            assert_false(o.findings.open_boundary);
        }
        free(f.u);
    }
}

/* Neither a hot field nor a nearly cold one shows its order in a few plaquettes. */
static void openqcd_and_ddalphaamg_are_told_apart(void **state)
{
    const struct stage *s = *state;
    const double roughness[] = {10, 0.01};
    for (int i = 0; i < 2; i++) {
        const struct field f = field_random(s->geometry[0].lattice, roughness[i], 7);
        assert_read(s, &s->geometry[0], &f, openqcd);
        assert_read(s, &s->geometry[0], &f, ddalphaamg);
        free(f.u);
    }
    const struct field unit = field_random(s->geometry[0].lattice, 0, 0);
    assert_read(s, &s->geometry[0], &unit, openqcd);
    free(unit.u);
}

static void an_open_boundary_is_kept(void **state)
{
    const struct stage *s = *state;
    const struct geometry *g = &s->geometry[s->grids - 1]; /* split in time */
    struct field f = field_random(g->lattice, 0.4, 8);
    field_open_boundary(&f);
    assert_true(assert_read(s, g, &f, openqcd).findings.open_boundary);
    assert_true(assert_read(s, g, &f, ddalphaamg).findings.open_boundary);
    assert_true(assert_read(s, g, &f, ildg).findings.open_boundary);
    free(f.u);
}

static void a_flipped_bit_fails_the_checksum(void **state)
{
    const struct stage *s = *state;
    const struct field f = field_random(s->geometry[0].lattice, 0.4, 9);
    for (const struct encoding *e = encodings; e->format != FORMAT_OPENQCD; e++) {
        const struct sample sample = s->rank == 0 ? sample_of(&f, *e) : (struct sample){0};
        if (sample.file.bytes)
            sample.file.bytes[sample.data_offset + sample.data_size - 1] ^= 1;
        assert_refused(s, sample.file, &f, "wrong checksum");
    }
    free(f.u);
}

static void reverse_words(uint8_t *bytes, size_t size, size_t word)
{
    for (uint8_t *w = bytes; w < bytes + size; w += word)
        for (size_t i = 0; i < word / 2; i++) {
            const uint8_t first = w[i];
            w[i] = w[word - 1 - i];
            w[word - 1 - i] = first;
        }
}

static void the_other_byte_order_is_named(void **state)
{
    const struct stage *s = *state;
    const struct field f = field_random(s->geometry[0].lattice, 0.4, 13);
    for (const struct encoding *e = encodings; e->precision; e++) {
        const struct sample sample = s->rank == 0 ? sample_of(&f, *e) : (struct sample){0};
        if (sample.file.bytes)
            reverse_words(sample.file.bytes + sample.data_offset, sample.data_size,
                          (size_t)e->precision / 8);
        assert_refused(s, sample.file, &f,
                       e->big_endian ? "other byte order: they are little-endian"
                                     : "other byte order: they are big-endian");
    }

    struct blob file = sample_of(&f, openqcd).file;
    reverse_words(file.bytes, 16, 4);
    reverse_words(file.bytes + 16, file.size - 16, 8);
    assert_refused(s, file, &f, "openQCD or DDalphaAMG in the other byte order");
    file = sample_of(&f, ildg).file;
    reverse_words(file.bytes, 4, 4);
    assert_refused(s, file, &f, "ILDG or SciDAC file in the other byte order");
    free(f.u);
}

static void a_header_of_another_field_fails_the_plaquette(void **state)
{
    const struct stage *s = *state;
    const struct field f = field_random(s->geometry[0].lattice, 0.4, 10);
    struct blob file = sample_of(&f, nersc).file;
    blob_replace(&file, "PLAQUETTE = 0.", "PLAQUETTE = -0.");
    assert_refused(s, file, &f, "wrong plaquette");

    file = sample_of(&f, ildg).file;
    blob_replace(&file, "plaquette = 0.", "plaquette =-0.");
    assert_refused(s, file, &f, "wrong plaquette");

    file = sample_of(&f, openqcd).file;
    file.bytes[20] ^= 1; /* a change in the seventh digit */
    assert_refused(s, file, &f, "wrong plaquette");
    free(f.u);
}

static void stale_side_notes_are_warnings(void **state)
{
    const struct stage *s = *state;
    const struct field f = field_random(s->geometry[0].lattice, 0.4, 11);
    struct blob file = sample_of(&f, nersc).file;
    blob_replace(&file, "END_HEADER", "LINK_TRACE = 0.001\nEND_HEADER");
    struct outcome o = read_back(s, &s->geometry[0], file, &f);
    assert_true(o.ok);
    assert_contains(o.findings.warning, "link trace of 0.001");

    file = sample_of(&f, scidac).file;
    blob_add_text_record(&file, "scidac-record-xml", "<usqcdInfo><plaq>0.002</plaq></usqcdInfo>");
    o = read_back(s, &s->geometry[0], file, &f);
    assert_true(o.ok);
    assert_contains(o.findings.warning, "plaquette of 0.002");
    free(f.u);
}

/* Each file has a valid checksum and one bad link, on the last rank. */
static void links_outside_su3_are_refused(void **state)
{
    const struct stage *s = *state;
    const double complex factors[] = {1.001, cexp(0.01 * I), -1, 0, NAN, INFINITY};
    for (size_t i = 0; i < sizeof factors / sizeof *factors; i++) {
        const struct field f = field_random(s->geometry[0].lattice, 0.4, 12);
        su3 *link = field_link(&f, (shape){{-1, -1, -1, -1}}, 0);
        for (int k = 0; k < 9; k++)
            link->c[k / 3][k % 3] *= factors[i];
        assert_refused(s, file_of(s, &f, scidac), &f, "not in SU(3): the one in direction t");
        free(f.u);
    }
}

int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_on_every_grid),
        cmocka_unit_test(openqcd_and_ddalphaamg_are_told_apart),
        cmocka_unit_test(an_open_boundary_is_kept),
        cmocka_unit_test(a_flipped_bit_fails_the_checksum),
        cmocka_unit_test(the_other_byte_order_is_named),
        cmocka_unit_test(a_header_of_another_field_fails_the_plaquette),
        cmocka_unit_test(stale_side_notes_are_warnings),
        cmocka_unit_test(links_outside_su3_are_refused),
    };
    const int failures = cmocka_run_group_tests(tests, stage_set_up, stage_tear_down);
    MPI_Finalize();
    return failures != 0;
}
