/* Study and machine files as people save them, and what is said about their mistakes. */
#include "tests/common/unit.h"

#include "harness/machine/machine.h"
#include "harness/study/study.h"
#include "harness/util/encoding.h"
#include "harness/util/files.h"
#include "harness/util/quantity.h"

#include <iconv.h>
#include <stdlib.h>
#include <unistd.h>

static const char clean[] = "[study]\nname = Z\xc3\xbcrich\nlattice = 16^4\n"
                            "[a]\nkernels = gcr, dhat\nkappa = 0.1566, 0.1574\nranks = 1, 2\n";
static const char clean_meaning[] = "Z\xc3\xbcrich [a] gcr dhat 16^4 1 2 0.1566 0.1574";

/* Loads the bytes as a study or a machine. Returns the error, or else the study's main values. */
static char *load(const char *bytes, size_t length, const char *override, bool is_machine)
{
    char path[] = "/tmp/schwarzbench-XXXXXX";
    struct failure why = {0};
    close(mkstemp(path));
    assert_true(file_write(path, bytes, length, &why));
    SCOPED(ini_free) struct ini overrides = {0};
    SCOPED(study_free) struct study study = {0};
    SCOPED(machine_free) struct machine machine = {0};
    const bool loaded = (!override || ini_add_override(&overrides, override, &why)) &&
                        (is_machine ? machine_load(path, &overrides, &machine, &why)
                                    : study_load(path, &overrides, &study, &why));
    unlink(path);
    if (!loaded) {
        assert_int_equal(why.status, STATUS_USAGE);
        return string_copy(why.message);
    }
    if (is_machine)
        return machine_setup(&machine);
    struct text text = {0};
    text_add(&text, study.name);
    for (size_t s = 0; s < study.count; s++) {
        text_addf(&text, " [%s]", study.series[s].name);
        for (int key = STUDY_KERNELS; key <= STUDY_KAPPA; key++)
            for (size_t i = 0; key != STUDY_BLOCK && i < study.series[s].setting[key]->count; i++)
                text_addf(&text, " %s", study.series[s].setting[key]->value[i].text);
    }
    return text_take(&text);
}

static void expect_study(const char *text, const char *override, const char *part)
{
    SCOPED(string_free) char *result = load(text, strlen(text), override, false);
    assert_contains(result, part);
}

static void expect_machine(const char *text, const char *part)
{
    SCOPED(string_free) char *result = load(text, strlen(text), NULL, true);
    assert_contains(result, part);
}

TEST(encodings_read_alike)
{
    const char *const encodings[] = {"UTF-8",    "UTF-16LE", "UTF-16BE",
                                     "UTF-32LE", "UTF-32BE", "ISO-8859-1"};
    for (size_t i = 0; i < COUNT_OF(encodings); i++)
        for (int mark = 0; mark <= (encodings[i][0] == 'U'); mark++) {
            SCOPED(string_free)
            char *text = string_format("%s%s", mark ? "\xef\xbb\xbf" : "", clean);
            char bytes[1024], *in = text, *out = bytes;
            size_t in_left = strlen(text), out_left = sizeof bytes;
            iconv_t converter = iconv_open(encodings[i], "UTF-8");
            assert_int_equal(iconv(converter, &in, &in_left, &out, &out_left), 0);
            iconv_close(converter);
            SCOPED(string_free) char *result = load(bytes, (size_t)(out - bytes), NULL, false);
            assert_string_equal(result, clean_meaning);
        }
}

/* The lines are as Windows saves them; a UTF-8 line beside them stays what it is. */
TEST(code_pages_are_named)
{
    static const char *const cases[][2] = {
        {"Windows-1251", "Дубна"}, {"Windows-1251", "Москва, кластер 2"},
        {"GBK", "北京"},           {"GBK", "高能物理研究所A集群"},
        {"Windows-1252", "Größe"}, {"Windows-1252", "à São João – 5 €"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        SCOPED(string_free) char *line = string_format("name = %s\n", cases[i][1]);
        SCOPED(string_free) char *expected = string_format("# Zürich\n%s", line);
        char bytes[256] = "# Zürich\n", *in = line, *out = bytes + strlen(bytes);
        size_t in_left = strlen(line), out_left = 200;
        iconv_t converter = iconv_open(cases[i][0], "UTF-8");
        assert_int_equal(iconv(converter, &in, &in_left, &out, &out_left), 0);
        iconv_close(converter);
        const char *assumed = NULL;
        SCOPED(string_free) char *text = encoding_to_utf8(bytes, strlen(bytes), &assumed);
        assert_string_equal(assumed, cases[i][0]);
        assert_string_equal(text, expected);
    }
}

TEST(semicolons_start_only_comments)
{
    static const char *const lists[] = {
        "kernels = gcr; bicgstab",  "kernels = gcr ;BiCGstab, dhat # three",
        "kernels = gcr;dhat;msap",  "block = 4^4; auto",
        "ranks = 1; all",           "lattice = 8^4; 16X8^3",
        "kappa = 0.12; 1.3e-1",     "overlap = yes; no",
        "binding = packed; spread", "events = PAPI_TOT_CYC, PAPI_TOT_INS; PAPI_L3_TCM"};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        expect_study(lists[i], NULL, "';' is ambiguous");
    expect_machine("hosts = alpha; beta", "';' is ambiguous");
    expect_machine("hosts = n1; n2 n3", "';' is ambiguous");
    expect_study("kernels = gcr; bicgstab is slower\nranks = 2 ; all that we have", NULL,
                 "] gcr 16^4 2 0.1566");
    expect_machine("hosts = a, b; fast\nsetup = read", "\nread\n");
    expect_machine("hosts = n1 ; fast\nsetup = read", "\nread\n");
    expect_machine("hosts = a ; the first of 2\nsetup = read", "\nread\n");
}

TEST(spellings_read_alike)
{
    expect_study(
        "[ Study ] ; all\r\nNAME: \"Z\xc3\xbcrich\" # town\r\n\tLattices=16 X 16x16^2\r"
        "[A]\r\nKernel = GCR Dhat;two\r\nkappas = .1566,\r\n# between\r\n1.574e-1 ; 2 of them\r\n"
        "processes =\xc2\xa0"
        "1\n   2,",
        NULL, clean_meaning);
    SCOPED(string_free)
    char *wide = string_format("# %100000s\n%sgauge = %50000s", "x", clean, "unit");
    expect_study(wide, NULL, clean_meaning);
}

TEST(mistakes_name_line_and_mend)
{
    static const char *const cases[][2] = {
        {"[a]\n\nkapa = 0.1", ":3: unknown key 'kapa'; did you mean 'kappa'?"},
        {"kernels = gcr, bicgstap",
         ":1: kernels: 'bicgstap' is not known; did you mean 'bicgstab'?"},
        {"nmr = 4\nNMR = 5", ":2: duplicate key 'nmr', first at"},
        {"kappa = 0.12, 0.120", "duplicate value 0.12"},
        {"[a]\n[b]\n[A]", ":3: duplicate section [a]"},
        {"kappa = 0,1566", "0.1566"},
        {"kappa = 0,1566, 0,1574", ":1: kappa:"},
        {"kappa = 0.1566; 0.1574", "separate values with commas"},
        {"kappa = 0.1566 ; 0.1574", "separate values with commas"},
        {"beta = 5,9", ":1: beta:"},
        {"ranks = 1,024", "write 1024"},
        {"ranks = 0", ":1: ranks:"},
        {"ranks =", "the value is missing"},
        {"lattice = 16^3", ":1: lattice:"},
        {"ranks = 2\ngrids = 1^3x2", ":2: 'grids' contradicts"},
        {"[a]\nprobe = yes", "move it to [study]"},
        {"[a\n", ":1: write a heading"},
        {"lattice 16^4", ":1: cannot read"},
        {"# nothing", "holds no settings"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_study(cases[i][0], NULL, cases[i][1]);
}

TEST(overrides_win)
{
    const char *text = "kernels = gcr\nranks = 4\n[a]\ngrids = 1^3x2\n[b]\nlocal_lattice = 8^4";
    expect_study(text, NULL, "[a] gcr 16^4 1^3x2 0.1566 [b] gcr 8^4 4 0.1566");
    expect_study(text, "ranks=8", "[a] gcr 16^4 8 0.1566 [b] gcr 8^4 8 0.1566");
    expect_study(text, "B.Lattice=4^4", "[a] gcr 16^4 1^3x2 0.1566 [b] gcr 4^4 4 0.1566");
    expect_study(text, "c.ranks=1", "no section [c]");
    expect_study(text, "ranks", "write KEY=VALUE");
}

TEST(machine_files)
{
    expect_machine("setup = a; b 'c #d' # e\nsetup = f\n  export G=1",
                   "a; b 'c #d'\nf\nexport G=1\n");
    expect_machine("[lanch]", ":1: unknown section [lanch]; did you mean 'launch'?");
    expect_machine("launcher = mpirnu", "did you mean 'mpirun'?");
    expect_machine("launcher = go -n {np}", "unknown placeholder {np}");
    expect_machine("memory_per_node = 256", "give a unit");
    expect_machine("hosts = n[1-3], n2", "duplicate value n2");
    expect_machine("submit = qsub {script}", "needs submit with {script} and {after}");
    expect_machine("submit = qsub {walltime}", "unknown placeholder {walltime}");
    expect_machine("submit = q {account} {after} {script}\nsubmit_after = {id}\nqueue = q",
                   "{account} has no value");
    expect_machine("nodes = 3\nhosts = a b", ":2: 2 hosts are too few");
}

/* Files that version 1.0.0 shipped, wrote or read. */
TEST(released_machine_files_open_whole)
{
    static const char *const cases[][2] = {
        {"cluster", "cluster: 4 x 32 of 32, 128 GiB, 14400 s, 2 set-up lines, Slurm"},
        {"described", "zen5-vm: 1 x 2 of 2, 23.5 GiB, 0 s, 0 set-up lines, at hand"},
        {"simulated", "bern-2003: 32 x 2 of 2, 1 GiB, 0 s, 0 set-up lines, simulated"},
        {"hosts", "Lab #2: 3 x 12 of 16, 64 GiB, 0 s, 1 set-up lines, at hand"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        SCOPED(string_free)
        char *path = string_format("%s/tests/harness/released/%s.ini",
                                   getenv("ROOT") ? getenv("ROOT") : ".", cases[i][0]);
        SCOPED(machine_free) struct machine m = {0};
        struct failure why;
        assert_true(machine_load(path, &(struct ini){0}, &m, &why));
        const char *kind = m.uses_slurm ? "Slurm" : m.is_simulated ? "simulated" : "at hand";
        SCOPED(string_free)
        char *found = string_format(
            "%s: %d x %d of %d, %g GiB, %g s, %zu set-up lines, %s", m.name, m.nodes,
            m.ranks_per_node, m.cores_per_node, m.memory_per_node / 0x1p30,
            setting_number(&m.setting[MACHINE_TIME_LIMIT]), m.setting[MACHINE_SETUP].count, kind);
        assert_string_equal(found, cases[i][1]);
    }
}

TEST(durations)
{
    static const struct {
        const char *text;
        double seconds;
    } cases[] = {{"30", 1800},      {"1.5 H", 5400}, {"90s", 90},        {"10:30", 630},
                 {"2:00:01", 7201}, {"1-2", 93600},  {"1-0:1:2", 86462}, {"1:2:3:4", -1},
                 {"-5", -1},        {"1,5 h", -1},   {"0", 0},           {"3 weeks", -1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct failure why;
        double seconds = 0;
        const bool parsed = duration_parse(cases[i].text, 60, &seconds, &why);
        assert_near(parsed ? seconds : -1, cases[i].seconds, 0);
    }
}

/* Under the sanitizers this finds what a damaged file could do to the reader. */
TEST(damaged_files_are_read_or_refused)
{
    static const char symbols[] = "[]=:,;#\"'\\\n\r \t^x.-0\xff\xc3";
    uint64_t seed = 1;
    for (int round = 0; round < 300; round++) {
        char bytes[sizeof clean];
        memcpy(bytes, clean, sizeof clean);
        for (int edit = draw(&seed, 4); edit >= 0; edit--)
            bytes[draw(&seed, sizeof clean)] = symbols[draw(&seed, sizeof symbols)];
        SCOPED(string_free)
        char *result = load(bytes, (size_t)draw(&seed, sizeof clean), NULL, false);
        assert_true(strstr(result, "/tmp/schwarzbench-") || strstr(result, " ["));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(encodings_read_alike),
        cmocka_unit_test(code_pages_are_named),
        cmocka_unit_test(semicolons_start_only_comments),
        cmocka_unit_test(spellings_read_alike),
        cmocka_unit_test(mistakes_name_line_and_mend),
        cmocka_unit_test(overrides_win),
        cmocka_unit_test(machine_files),
        cmocka_unit_test(released_machine_files_open_whole),
        cmocka_unit_test(durations),
        cmocka_unit_test(damaged_files_are_read_or_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
