/* Writing: the bytes against the fixture's, and that no failure leaves or harms a file. */
#include "tests/gaugefile/stage.h"

#include "common/draft.h"
#include "tests/gaugefile/file_system.h"

#include <dirent.h>
#include <errno.h>
#include <glob.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

/* NFS, like Lustre, has no nameless files. Some FUSE systems have no hard links or fsync either. */
enum { LOCAL, NFS, FUSE, FILE_SYSTEMS };
static const struct {
    const char *name;
    struct file_system errors;
} file_systems[FILE_SYSTEMS] = {
    [LOCAL] = {"local", {0}},
    [NFS] = {"NFS", {.nameless = EOPNOTSUPP}},
    [FUSE] = {"FUSE", {.nameless = EOPNOTSUPP, .link = EPERM, .fsync = EINVAL}},
};

static bool write_field(const struct stage *s, const struct geometry *g, const struct field *f,
                        struct gauge_output output, struct failure *why)
{
    su3 *u = local_part(g, f);
    const bool ok = gaugefile_write(g, s->path, &output, u, NULL, why);
    free(u);
    return ok;
}

static int count_files(const struct stage *s)
{
    MPI_Barrier(MPI_COMM_WORLD);
    DIR *folder = opendir(s->folder);
    int entries = 0;
    while (folder && readdir(folder))
        entries++;
    if (folder)
        closedir(folder);
    MPI_Barrier(MPI_COMM_WORLD);
    return entries - 2;
}

static void put_old_file(const struct stage *s)
{
    uint8_t old[] = "old";
    stage_put(s, (struct blob){old, sizeof old});
}

static void assert_only_the_old_file(const struct stage *s)
{
    const struct blob file = blob_load(s->path);
    assert_int_equal(file.size, sizeof "old");
    assert_string_equal((char *)file.bytes, "old");
    free(file.bytes);
    assert_int_equal(count_files(s), 1);
}

/* The links must be the fixture's bytes. The reader, tested against the fixture too, vouches for
 * the checksum, the plaquette and the link trace. */
static void assert_written(const struct stage *s, const struct geometry *g, const struct field *f,
                           struct encoding e)
{
    struct failure why = {0};
    const struct gauge_output output = {e.format, e.precision, .replace = true};
    assert_true(write_field(s, g, f, output, &why));

    struct gauge_header h;
    assert_true(gaugefile_inspect(g->comm, s->path, f->lattice, &h, &why));
    assert_int_equal(h.format, e.format);
    const struct blob file = blob_load(s->path), links = blob_of_links(f, e);
    assert_int_equal(gauge_data_bytes(&h), links.size);
    assert_memory_equal(file.bytes + h.data_offset, links.bytes, links.size);
    free(file.bytes);
    free(links.bytes);

    struct gauge_findings findings;
    su3 *u = plain_new_links(g, &why);
    assert_true(gaugefile_read(g, s->path, &h, u, &findings, &why));
    free(u);
    if (e.format == FORMAT_OPENQCD)
        assert_true(fabs(h.plaquette.value - field_plaquette(f)) < 1e-14); /* as openQCD demands */
    else
        assert_string_equal(findings.warning, "");
}

static void every_format_on_every_grid(void **state)
{
    const struct stage *s = *state;
    const struct encoding written[] = {
        {FORMAT_ILDG, 64, 3, true},  {FORMAT_ILDG, 32, 3, true},     {FORMAT_NERSC, 64, 3, true},
        {FORMAT_NERSC, 32, 3, true}, {FORMAT_OPENQCD, 64, 3, false},
    };
    for (int i = 0; i < s->grids; i++) {
        const struct field f = field_random(s->geometry[i].lattice, 0.4, (uint64_t)i);
        for (size_t k = 0; k < sizeof written / sizeof *written; k++)
            assert_written(s, &s->geometry[i], &f, written[k]);
        free(f.u);
    }
    assert_int_equal(count_files(s), 1);
}

static void an_ildg_file_does_not_depend_on_the_grid(void **state)
{
    struct stage *s = *state;
    const struct gauge_output output = {.replace = true, .notes = "{\"beta\": 5.9}\n<&>"};
    const struct field f = field_random(s->geometry[0].lattice, 0.4, 1);
    struct failure why;
    assert_true(write_field(s, &s->geometry[0], &f, output, &why));
    struct gauge_header h;
    assert_true(gaugefile_inspect(MPI_COMM_WORLD, s->path, f.lattice, &h, &why));
    assert_string_equal(h.notes, output.notes);

    if (s->rank == 0) {
        const struct blob together = blob_load(s->path);
        const struct geometry one =
            geometry_make(MPI_COMM_SELF, f.lattice, (shape){{1, 1, 1, 1}}, &s->meter);
        assert_true(write_field(s, &one, &f, output, &why));
        const struct blob alone = blob_load(s->path);
        assert_int_equal(alone.size, together.size);
        assert_memory_equal(alone.bytes, together.bytes, alone.size);
        free(alone.bytes);
        free(together.bytes);
    }
    free(f.u);
}

static void nothing_is_replaced_unasked(void **state)
{
    const struct stage *s = *state;
    const struct field f = field_random(s->geometry[0].lattice, 0.4, 2);
    struct failure why;
    put_old_file(s);
    assert_false(write_field(s, &s->geometry[0], &f, (struct gauge_output){0}, &why));
    assert_int_equal(why.status, STATUS_USAGE);
    assert_contains(why.message, "exists already");
    assert_only_the_old_file(s);
    free(f.u);
}

static void nor_is_a_file_that_appears_meanwhile(void **state)
{
    const struct stage *s = *state;
    struct draft draft = {0};
    struct failure why;
    stage_clear(s);
    assert_true(s->rank != 0 || draft_open(s->path, false, &draft, &why));
    put_old_file(s);
    assert_false(s->rank == 0 && draft_publish(&draft, &why));
    draft_close(&draft);
    assert_only_the_old_file(s);
}

/* A limit on the size of files stands in for a disk that fills half-way through the links. */
static void a_failed_write_keeps_the_old_file(void **state)
{
    const struct stage *s = *state;
    const struct field f = field_random(s->geometry[0].lattice, 0.4, 3);
    put_old_file(s);
    struct rlimit limit;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &limit), 0);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){20000, limit.rlim_max});
    struct failure why;
    const bool ok =
        write_field(s, &s->geometry[0], &f, (struct gauge_output){.replace = true}, &why);
    setrlimit(RLIMIT_FSIZE, &limit);

    assert_false(ok);
    assert_int_equal(why.status, STATUS_FAILED);
    assert_contains(why.message, "File too large");
    assert_only_the_old_file(s);
    free(f.u);
}

/* NFS may accept every write, and find the quota exceeded only when the data are sent. */
static void a_late_failure_keeps_the_old_file(void **state)
{
    const struct stage *s = *state;
    const struct field f = field_random(s->geometry[0].lattice, 0.4, 4);
    const struct file_system failing[] = {{EOPNOTSUPP, .fsync = EDQUOT},
                                          {.fsync = EDQUOT},
                                          {EOPNOTSUPP, .rename = EDQUOT},
                                          {.rename = EDQUOT}};
    put_old_file(s);
    for (size_t i = 0; i < sizeof failing / sizeof *failing; i++) {
        struct failure why;
        file_system_imitate(failing[i]);
        assert_false(
            write_field(s, &s->geometry[0], &f, (struct gauge_output){.replace = true}, &why));
        assert_int_equal(why.status, STATUS_FAILED);
        assert_contains(why.message, strerror(EDQUOT));
        assert_only_the_old_file(s);
    }
    free(f.u);
}

static void a_new_file_is_all_that_is_left(void **state)
{
    const struct stage *s = *state;
    const struct field f = field_random(s->geometry[0].lattice, 0.4, 5);
    struct failure why;
    stage_clear(s);
    const mode_t mask = umask(027);
    assert_true(write_field(s, &s->geometry[0], &f, (struct gauge_output){0}, &why));
    umask(mask);
    assert_int_equal(count_files(s), 1);
    struct stat status;
    assert_int_equal(stat(s->path, &status), 0);
    assert_true((status.st_mode & 0777) == 0640 && status.st_nlink == 1);

    struct gauge_header h;
    assert_true(gaugefile_inspect(MPI_COMM_WORLD, s->path, f.lattice, &h, &why) && h.has_checksum);
    assert_written(s, &s->geometry[0], &f, (struct encoding){FORMAT_NERSC, 64, 3, true});
    assert_int_equal(count_files(s), 1);
    free(f.u);
}

/* A draft that is never closed is what a killed process leaves. */
static void a_killed_writer_leaves_only_a_hidden_file(void **state)
{
    const struct stage *s = *state;
    stage_clear(s);
    if (s->rank != 0)
        return;
    struct draft killed;
    struct failure why;
    file_system_imitate(file_systems[NFS].errors);
    assert_true(draft_open(s->path, false, &killed, &why));
    assert_true(fputs("half", killed.file) >= 0 && fflush(killed.file) == 0);
    assert_int_equal(file_system_refusals(), 1);
    assert_int_not_equal(access(s->path, F_OK), 0);

    char pattern[PATH_MAX];
    glob_t parts;
    snprintf(pattern, sizeof pattern, "%s/.schwarzbench-*.part", s->folder);
    assert_true(glob(pattern, 0, NULL, &parts) == 0 && parts.gl_pathc == 1);
    globfree(&parts);
    assert_true(draft_save(s->path, "whole", 5, &why));
    draft_close(&killed);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest once[] = {
        cmocka_unit_test(every_format_on_every_grid),
        cmocka_unit_test(an_ildg_file_does_not_depend_on_the_grid),
        cmocka_unit_test(a_late_failure_keeps_the_old_file),
        cmocka_unit_test(a_killed_writer_leaves_only_a_hidden_file),
    };
    const struct CMUnitTest everywhere[] = {
        cmocka_unit_test(a_new_file_is_all_that_is_left),
        cmocka_unit_test(nothing_is_replaced_unasked),
        cmocka_unit_test(nor_is_a_file_that_appears_meanwhile),
        cmocka_unit_test(a_failed_write_keeps_the_old_file),
    };
    MPI_Init(&argc, &argv);
    int failures = cmocka_run_group_tests(once, stage_set_up, stage_tear_down);
    for (int i = 0; i < FILE_SYSTEMS; i++) {
        file_system_imitate(file_systems[i].errors);
        failures += cmocka_run_group_tests_name(file_systems[i].name, everywhere, stage_set_up,
                                                stage_tear_down);
    }
    file_system_imitate(file_systems[LOCAL].errors);
    MPI_Finalize();
    return failures != 0;
}
