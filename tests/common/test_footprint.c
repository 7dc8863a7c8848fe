#include "tests/common/unit.h"

#include "common/footprint.h"

static double bytes_per_site(enum kernel kernel, shape lattice, int nkv)
{
    const struct layout layout = {
        .lattice = lattice, .grid = {{1, 1, 1, 1}}, .block = {{8, 4, 4, 4}}};
    return footprint_per_rank(&(struct workload){kernel, layout, .nkv = nkv}) /
           (double)shape_volume(lattice);
}

TEST(a_krylov_vector_costs_two_fields_of_24_floats)
{
    const shape lattice = {{16, 16, 16, 16}};
    assert_float_equal(bytes_per_site(KERNEL_GCR, lattice, 24) -
                           bytes_per_site(KERNEL_GCR, lattice, 16),
                       8 * 2 * 24 * 4, 0.01);
}

/* 34^4 has a single tile, which takes all 16 lanes of 4 links of 12 floats. */
TEST(idle_lanes_of_the_heat_bath_count)
{
    const double plain = 4 * 18 * 8, one_tile = 16 * 4 * 12 * 4;
    assert_true(bytes_per_site(KERNEL_GAUGE, (shape){{34, 34, 34, 34}}, 0) > plain + one_tile);
    assert_true(bytes_per_site(KERNEL_GAUGE, (shape){{32, 32, 32, 32}}, 0) < one_tile);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_krylov_vector_costs_two_fields_of_24_floats),
        cmocka_unit_test(idle_lanes_of_the_heat_bath_count),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
