#include "bench/gaugefile/commands.h"

#include "bench/gaugefile/checksum.h"
#include "bench/gaugefile/gaugefile.h"
#include "bench/program/program.h"
#include "bench/program/record.h"

#include <stdlib.h>

/* The file that a command reads: first what the user says, then what has been found. */
struct input {
    const char *path;
    struct layout wanted;
    struct gauge_header header;
    struct gauge_findings findings;
    su3 *u;
};

struct conversion {
    struct input input;
    const char *path;
    int format, precision; /* indices into the tables below */
    bool force;
};

static const char *const format_choices[] = {"ildg", "nersc", "openqcd", NULL};
static const enum gauge_format formats[] = {FORMAT_ILDG, FORMAT_NERSC, FORMAT_OPENQCD};
static const char *const precision_choices[] = {"64", "32", NULL};
static const int precisions[] = {64, 32};

static const char lattice_help[] = "the lattice, TxXxYxZ, of a file that states none";
static const char grid_help[] = "the process grid (default: the one with the least surface)";

static bool inspect(const struct session *session, struct input *in, struct failure *why)
{
    return gaugefile_inspect(session->comm, in->path, in->wanted.lattice, &in->header, why);
}

/* The benchmarks need even extents, but one rank can look at any file. */
static bool lay_out(struct session *session, const struct input *in, struct failure *why)
{
    const struct layout wanted = {.lattice = in->header.lattice, .grid = in->wanted.grid};
    const int *n = wanted.lattice.n;
    if ((n[0] | n[1] | n[2] | n[3]) % 2 == 0 || session->ranks > 1 || shape_volume(wanted.grid) > 1)
        return session_lay_out(session, (struct workload){KERNEL_GAUGE, wanted}, why);
    const shape one = {{1, 1, 1, 1}};
    session->layout = (struct layout){.lattice = wanted.lattice, .grid = one};
    MPI_Comm comm; /* the session frees it */
    MPI_Comm_dup(session->comm, &comm);
    session->geometry = geometry_make(comm, wanted.lattice, one, &session->meter);
    return true;
}

static bool load(struct session *session, struct input *in, struct failure *why)
{
    if (!lay_out(session, in, why))
        return false;
    in->u = plain_new_links(&session->geometry, why);
    if (!in->u ||
        !gaugefile_read(&session->geometry, in->path, &in->header, in->u, &in->findings, why))
        return false;
    if (in->findings.warning[0] != '\0')
        session_warn(session, "%s", in->findings.warning);
    return true;
}

static const char *plaquette_status(const struct input *in)
{
    if (!in->header.plaquette.present)
        return "the file states none";
    return stated_value_agrees(in->header.plaquette, in->findings.plaquette)
               ? "agrees with the header"
               : "differs from the header";
}

static void print_table(const struct session *session, const struct input *in)
{
    const struct gauge_header *h = &in->header;
    session_print(session, "file       %s\n", in->path);
    session_print(session, "format     %s, %s-endian%s\n", gauge_format_name(h->format),
                  h->big_endian ? "big" : "little", h->rows == 2 ? ", two rows per link" : "");
    session_print(session, "lattice    %s (t, x, y, z)\n", shape_format_long(h->lattice).text);
    session_print(session, "precision  %d bit\n", h->precision);
    session_print(session, "plaquette  %.12f (%s)\n", in->findings.plaquette, plaquette_status(in));
    if (h->has_checksum)
        session_print(session, "checksum   ok (%s)\n",
                      checksum_format(h->format, h->checksum).text);
    else
        session_print(session, "checksum   missing\n");
    session_print(session, "links      in SU(3) to %.1e%s\n", in->findings.unitarity,
                  in->findings.open_boundary ? ", with an open boundary in time" : "");
}

static bool run_info(struct session *session, void *settings, struct failure *why)
{
    struct input *in = settings;
    if (!inspect(session, in, why) || !load(session, in, why))
        return false;
    if (!session->json)
        print_table(session, in);

    json_t *record = record_new(session, KERNEL_GAUGE, true);
    record_set_text(record, "file", in->path);
    record_set_text(record, "format", gauge_format_name(in->header.format));
    record_set_integer(record, "precision", in->header.precision);
    record_set_real(record, "plaquette", in->findings.plaquette);
    record_set_text(record, "checksum", in->header.has_checksum ? "ok" : "missing");
    record_set_real(record, "link_trace", in->findings.link_trace);
    record_set_real(record, "unitarity", in->findings.unitarity);
    record_set_flag(record, "open_boundary", in->findings.open_boundary);
    return record_finish(session, record, why);
}

/* Offers --force only where it would help. */
static bool can_write(MPI_Comm comm, const struct conversion *c, struct gauge_output output,
                      struct failure *why)
{
    const shape lattice = c->input.header.lattice;
    if (gaugefile_can_write(comm, c->path, lattice, &output, why))
        return true;
    output.replace = true;
    if (gaugefile_can_write(comm, c->path, lattice, &output, &(struct failure){STATUS_OK, ""}))
        failure_set(why, why->status, "%s, or replace it with --force", why->message);
    return false;
}

static bool run_convert(struct session *session, void *settings, struct failure *why)
{
    struct conversion *c = settings;
    struct input *in = &c->input;
    const struct gauge_output output = {
        .format = formats[c->format], .precision = precisions[c->precision], .replace = c->force};
    if (!inspect(session, in, why) || !can_write(session->comm, c, output, why) ||
        !load(session, in, why) ||
        !gaugefile_write(&session->geometry, c->path, &output, in->u, NULL, why))
        return false;
    session_print(session, "wrote %s: %s, %s, %d bit, plaquette %.12f\n", c->path,
                  gauge_format_name(output.format), shape_format(in->header.lattice).text,
                  output.precision, in->findings.plaquette);

    json_t *record = record_new(session, KERNEL_GAUGE, true);
    record_set_text(record, "gauge", in->path);
    record_set_text(record, "file", c->path);
    record_set_text(record, "format", gauge_format_name(output.format));
    record_set_integer(record, "precision", output.precision);
    record_set_real(record, "plaquette", in->findings.plaquette);
    return record_finish(session, record, why);
}

int info_main(int argc, char **argv)
{
    struct input in = {0};
    const struct option_row options[] = {
        {"FILE", NULL, "the gauge field", .text = &in.path},
        {"--lattice", "SHAPE", lattice_help, .shape = &in.wanted.lattice},
        {"--grid", "SHAPE", grid_help, .shape = &in.wanted.grid},
        {0},
    };
    const struct program program = {
        .name = "schwarzbench-gauge",
        .usage = "info FILE [options]",
        .summary = "Verify a gauge field and print its format, size, precision, plaquette and\n"
                   "checksum status. The format is found from the content: ILDG, SciDAC, NERSC,\n"
                   "MILC, openQCD export or DDalphaAMG.",
        .options = {options},
        .run = run_info,
        .settings = &in,
        .without_kernels = true,
    };
    const int status = program_main(&program, argc, argv);
    free(in.u);
    return status;
}

int convert_main(int argc, char **argv)
{
    struct conversion c = {0};
    const struct option_row options[] = {
        {"IN", NULL, "the gauge field, in any format that info reads", .text = &c.input.path},
        {"OUT", NULL, "the file to write", .text = &c.path},
        {"--format", NULL, "of OUT (default ildg)", .choice = &c.format, .choices = format_choices},
        {"--precision", NULL, "of OUT (default 64, which loses nothing)", .choice = &c.precision,
         .choices = precision_choices},
        {"--force", NULL, "replace OUT if it exists", .flag = &c.force},
        {"--lattice", "SHAPE", lattice_help, .shape = &c.input.wanted.lattice},
        {"--grid", "SHAPE", grid_help, .shape = &c.input.wanted.grid},
        {0},
    };
    const struct program program = {
        .name = "schwarzbench-gauge",
        .usage = "convert IN OUT [--format F] [options]",
        .summary = "Verify a gauge field and write it in another format. OUT appears complete or\n"
                   "not at all.",
        .options = {options},
        .run = run_convert,
        .settings = &c,
        .without_kernels = true,
    };
    const int status = program_main(&program, argc, argv);
    free(c.input.u);
    return status;
}
