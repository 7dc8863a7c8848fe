/* What a process learns from /sys and from its environment. */
#include "tests/common/unit.h"

#include "bench/placement/launch.h"
#include "bench/program/system.h"
#include "tests/bench/imitation.h"

#include <stdlib.h>

static void forget_environment(void)
{
    const bool tap = getenv("CMOCKA_MESSAGE_OUTPUT") != NULL;
    clearenv();
    if (tap)
        setenv("CMOCKA_MESSAGE_OUTPUT", "TAP", 1);
}

TEST(the_state_of_the_system_is_read)
{
    const struct imitation folder = imitation_create((const struct file[]){
        {"proc/sys/kernel/osrelease", "6.1.0-18-amd64\n"},
        {"sys/devices/system/cpu/cpu0/cpufreq/scaling_governor", "performance\n"},
        {"sys/devices/system/cpu/cpu7/cpufreq/scaling_governor", "powersave\n"},
        {"sys/devices/system/cpu/smt/active", "1\n"},
        {"sys/kernel/mm/transparent_hugepage/enabled", "always [madvise] never\n"},
        {"proc/cpuinfo", "model name\t: no hypervisor\nflags\t: fpu avx2\n"},
        {0}});
    forget_environment();
    setenv("SLURM_JOB_ID", "", 1);
    setenv("PBS_JOBID", "17.head", 1);
    setenv("LOADEDMODULES", "gcc/12:openmpi/4", 1);
    const struct system system = system_describe(folder.root, 7);
    assert_string_equal(system.kernel.text, "6.1.0-18-amd64");
    assert_string_equal(system.governor.text, "powersave");
    assert_string_equal(system.smt.text, "on");
    assert_string_equal(system.huge_pages.text, "madvise");
    assert_string_equal(system.job_id, "17.head");
    assert_string_equal(system.modules, "gcc/12:openmpi/4");

    imitation_write(&folder, (struct file){"sys/devices/system/cpu/smt/active", "0\n"});
    assert_string_equal(system_describe(folder.root, 0).smt.text, "off");
    assert_false(system.is_virtual);
    imitation_write(&folder, (struct file){"proc/cpuinfo", "cpu\t: 0\nflags\t: fpu hypervisor\n"});
    assert_true(system_describe(folder.root, 0).is_virtual);
    imitation_remove(&folder);

    forget_environment();
    const struct system unknown = system_describe(folder.root, 0);
    assert_true(!unknown.governor.text[0] && !unknown.smt.text[0] && !unknown.huge_pages.text[0]);
    assert_true(!unknown.job_id && !unknown.modules);
}

/* The local rank times 100, plus the number of local ranks; -1 if they are not known. */
static int seat(void)
{
    int rank = 0, ranks = 0;
    return launch_local_rank(&rank, &ranks) ? 100 * rank + ranks : -1;
}

static int seat_under_srun(const char *node, const char *tasks)
{
    setenv("SLURM_NODEID", node, 1);
    setenv("SLURM_STEP_TASKS_PER_NODE", tasks, 1);
    return seat();
}

TEST(the_launcher_tells_the_local_rank)
{
    forget_environment();
    assert_int_equal(seat(), -1);
    setenv("SLURM_LOCALID", "2", 1);
    assert_int_equal(seat(), -1); /* a batch script, outside any step */
    assert_int_equal(seat_under_srun("0", "8"), 208);
    assert_int_equal(seat_under_srun("2", "8(x3),7,5(x2)"), 208);
    assert_int_equal(seat_under_srun("3", "8(x3),7,5(x2)"), 207);
    assert_int_equal(seat_under_srun("5", "8(x3),7,5(x2)"), 205);
    assert_int_equal(seat_under_srun("6", "8(x3),7,5(x2)"), -1);
    assert_int_equal(seat_under_srun("0", "2"), -1);
    assert_int_equal(seat_under_srun("0", "many"), -1);

    assert_int_equal(seat_under_srun("0", "3"), 203);
    setenv("MPI_LOCALRANKID", "5", 1);
    assert_int_equal(seat(), -1);
    setenv("MPI_LOCALNRANKS", "6", 1);
    assert_int_equal(seat(), 506);
    setenv("OMPI_COMM_WORLD_LOCAL_RANK", "0", 1);
    setenv("OMPI_COMM_WORLD_LOCAL_SIZE", "4", 1);
    assert_int_equal(seat(), 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_state_of_the_system_is_read),
        cmocka_unit_test(the_launcher_tells_the_local_rank),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
