/* The limits of a node, read from imitations of /proc and /sys. */
#include "tests/common/unit.h"

#include "bench/program/memory.h"
#include "tests/bench/imitation.h"

#include <stdio.h>
#include <stdlib.h>

static struct memory_room room_with(const struct file *files)
{
    const struct imitation folder = imitation_create(files);
    const struct memory_room room = memory_room_on_node(folder.root);
    imitation_remove(&folder);
    return room;
}

static const struct file meminfo = {"proc/meminfo", "MemFree: 1 kB\nMemAvailable:    1000 kB\n"};

TEST(without_limits_the_free_memory_counts)
{
    const struct file files[] = {
        meminfo, {"proc/self/cgroup", "0::/\n"}, {"sys/fs/cgroup/memory.max", "max\n"}, {0}};
    assert_true(room_with(files).bytes == 1024000);
    assert_true(isinf(room_with(&(struct file){0}).bytes));
}

TEST(a_job_limits_its_steps_and_cached_files_give_way)
{
    const struct file files[] = {
        meminfo,
        {"proc/self/cgroup", "0::/job/step\n"},
        {"sys/fs/cgroup/job/step/memory.max", "max\n"},
        {"sys/fs/cgroup/job/memory.max", "9000\n"},
        {"sys/fs/cgroup/job/memory.current", "5000\n"},
        {"sys/fs/cgroup/job/memory.stat", "anon 2000\ninactive_file 2000\nactive_file 1000\n"},
        {0}};
    const struct memory_room room = room_with(files);
    assert_true(room.bytes == 7000);
    assert_contains(room.limit, "control group");
}

TEST(version_1_control_groups_count_too)
{
    const struct file files[] = {
        meminfo,
        {"proc/self/cgroup", "5:cpuset:/other\n4:memory:/slurm/job\n0::/\n"},
        {"sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"},
        {"sys/fs/cgroup/memory/slurm/job/memory.limit_in_bytes", "8000\n"},
        {"sys/fs/cgroup/memory/slurm/job/memory.usage_in_bytes", "500\n"},
        {0}};
    assert_true(room_with(files).bytes == 7500);
}

TEST(the_ranks_of_a_node_add_up)
{
    struct failure why = {0};
    assert_true(memory_check(1 << 20, 1, "mend", &why));
    assert_false(memory_check(1 << 20, 1 << 30, "mend", &why));
    assert_int_equal(why.status, STATUS_USAGE);
    assert_contains(why.message, "needs 1 PiB");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(without_limits_the_free_memory_counts),
        cmocka_unit_test(a_job_limits_its_steps_and_cached_files_give_way),
        cmocka_unit_test(version_1_control_groups_count_too),
        cmocka_unit_test(the_ranks_of_a_node_add_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
