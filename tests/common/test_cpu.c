#include "tests/common/unit.h"

#include "common/cpu.h"

TEST(a_core_has_the_model_of_its_package_without_padding)
{
    hwloc_topology_t topology = NULL;
    assert_false(hwloc_topology_init(&topology) ||
                 hwloc_topology_set_synthetic(topology, "package:2 core:1 pu:1") ||
                 hwloc_topology_load(topology));
    hwloc_obj_add_info(hwloc_get_obj_by_type(topology, HWLOC_OBJ_PACKAGE, 0), "CPUModel",
                       "   Xeon 2.4 GHz  ");
    assert_string_equal(cpu_model(hwloc_get_obj_by_type(topology, HWLOC_OBJ_CORE, 0)).text,
                        "Xeon 2.4 GHz");
    assert_string_equal(cpu_model(hwloc_get_obj_by_type(topology, HWLOC_OBJ_CORE, 1)).text, "");
    assert_string_equal(cpu_model(NULL).text, "");
    hwloc_topology_destroy(topology);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_core_has_the_model_of_its_package_without_padding),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
