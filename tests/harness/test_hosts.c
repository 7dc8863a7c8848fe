/* Lists of hosts, allocations, and the launches that follow from them. */
#include "tests/common/unit.h"

#include "harness/machine/hosts.h"
#include "harness/machine/launcher.h"
#include "harness/util/files.h"

#include <stdlib.h>
#include <unistd.h>

static void expect_hosts(const char *list, const char *expected)
{
    SCOPED(strings_free) struct strings hosts = {0};
    struct failure why;
    const bool is_read = host_list_expand(list, &hosts, &why);
    SCOPED(string_free) char *names = strings_join(&hosts, " ");
    assert_string_equal(is_read ? names : "refused", expected);
}

TEST(ranges_are_written_out)
{
    expect_hosts("login,n[08-10,7]", "login n08 n09 n10 n7");
    expect_hosts("r[1-2]n[9-10].ib", "r1n9.ib r1n10.ib r2n9.ib r2n10.ib");
    const char *const faulty[] = {"n[1-", "n[]",  "n[3-1]",         "n[a]",
                                  "n]",   "n[1,", "n[1-999999999]", "n[1[2]]"};
    for (size_t i = 0; i < COUNT_OF(faulty); i++)
        expect_hosts(faulty[i], "refused");
}

/* Loads a machine from overrides alone, amid the variables. Both are words "NAME=VALUE". */
static void load(const char *variables, const char *settings, struct machine *machine)
{
    SCOPED(strings_free) struct strings assignments = {0}, keys = {0};
    SCOPED(ini_free) struct ini overrides = {0};
    struct failure why;
    strings_add_words(&assignments, variables);
    strings_add_words(&keys, settings);
    for (size_t i = 0; i < assignments.count; i++) {
        char *value = assignments.item[i];
        const char *name = strsep(&value, "=");
        for (char *c = strchr(value, '+'); c; c = strchr(c, '+'))
            *c = ' ';
        setenv(name, value, 1);
    }
    for (size_t i = 0; i < keys.count; i++) {
        SCOPED(string_free) char *assignment = string_format("machine.%s", keys.item[i]);
        assert_true(ini_add_override(&overrides, assignment, &why));
    }
    assert_true(machine_load(NULL, &overrides, machine, &why));
    for (size_t i = 0; i < assignments.count; i++)
        unsetenv(assignments.item[i]);
}

static void expect_nodes(const char *variables, const char *settings, const char *expected)
{
    SCOPED(machine_free) struct machine machine = {0};
    SCOPED(strings_free) struct strings hosts = {0};
    struct failure why;
    load(variables, settings, &machine);
    const bool are_named = machine_hosts(&machine, &hosts, &why);
    SCOPED(string_free) char *names = strings_join(&hosts, " ");
    SCOPED(string_free) char *found = string_format("%s: %d", names, machine.ranks_per_node);
    assert_contains(are_named ? found : why.message, expected);
}

TEST(allocations_give_the_nodes)
{
    const char *slurm = "SLURM_JOB_NODELIST=n[1-3] SLURM_JOB_CPUS_PER_NODE=8(x2),6";
    expect_nodes(slurm, "cores=4", "n1 n2 n3: 4");
    expect_nodes(slurm, "cores=4 nodes=2", "n1 n2: 4");
    expect_nodes(slurm, "cores=32 nodes=16", "n1 n2 n3: 6");
    expect_nodes(slurm, "cores=32 hosts=x[1,3],y", "x1 x3 y: 32");
    expect_nodes(slurm, "cores=4 launcher=go{ranks}", "add its option for that, with {hosts}");
    expect_nodes("LSB_MCPU_HOSTS=b+4+a+2", "cores=32", "b a: 2");
    expect_nodes("", "nodes=2", "have no names");

    char variable[] = "PBS_NODEFILE=/tmp/schwarzbench-XXXXXX", *path = strchr(variable, '/');
    struct failure why;
    close(mkstemp(path));
    assert_true(file_write_string(path, "p9\np9\np10\np10\n", &why));
    expect_nodes(variable, "cores=32", "p9 p10: 2");
    unlink(path);
}

TEST(pinned_launches_run_side_by_side)
{
    SCOPED(machine_free) struct machine machine = {0};
    load("", "hosts=a,b launcher=HOST={hosts}", &machine);
    const struct launcher launcher = launcher_find(&machine, MPI_LIBRARY_UNKNOWN);
    char folder[] = "/tmp/schwarzbench-XXXXXX";
    assert_non_null(mkdtemp(folder));

    /* Neither end of a named pipe opens without the other. */
    SCOPED(string_free)
    char *line = launcher_line(&launcher, machine_place_pinned(&machine, 1),
                               "sh -c 'mkfifo p 2>&-; if [ \"$HOST\" = a ]; then cat p; rm p; "
                               "else echo \"$HOST\" >p; exit 3; fi'");
    SCOPED(string_free)
    char *first = launcher_pin(line, "a"), *second = launcher_pin(line, "$b 'c");
    SCOPED(text_free) struct text output = {0};
    struct process process[] = {{.folder = folder, .output = &output, .time_limit = 60},
                                {.folder = folder, .time_limit = 60}};
    struct process_result result[2];
    struct failure why;
    assert_true(shell_run_all("", (char *[]){first, second}, process, result, 2, &why));
    rmdir(folder);
    assert_string_equal(text_string(&output), "$b 'c\n");
    assert_true(process_succeeded(&result[0]));
    assert_int_equal(result[1].status, 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ranges_are_written_out),
        cmocka_unit_test(allocations_give_the_nodes),
        cmocka_unit_test(pinned_launches_run_side_by_side),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
