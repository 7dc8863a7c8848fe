#include "tests/common/unit.h"

#include "bench/placement/seating.h"

TEST(packed_ranks_are_neighbours_and_spread_ones_are_not)
{
    for (int rank = 0; rank < 4; rank++) {
        assert_int_equal(seating_core(rank, 4, 16, false), rank);
        assert_int_equal(seating_core(rank, 4, 16, true), 4 * rank);
        assert_int_equal(seating_core(rank, 4, 2, false), rank / 2);
    }
}

/* Hall's theorem: all are seated unless some ranks have fewer cores between them than they are. */
static bool hall_condition(const bool *may_use, int ranks, int cores)
{
    for (int subset = 1; subset < 1 << ranks; subset++) {
        unsigned usable = 0;
        for (int i = 0; i < ranks * cores; i++)
            if (may_use[i] && subset >> i / cores & 1)
                usable |= 1U << i % cores;
        if (__builtin_popcount(usable) < __builtin_popcount((unsigned)subset))
            return false;
    }
    return true;
}

TEST(sharing_is_found_for_any_overlap_of_bindings)
{
    uint64_t seed = 4;
    int exclusive = 0;
    for (int trial = 0; trial < 3000; trial++) {
        const int ranks = 1 + draw(&seed, 6), cores = 1 + draw(&seed, 7);
        bool may_use[6 * 7] = {false};
        for (int i = 0; i < ranks * cores; i++)
            may_use[i] = draw(&seed, 5) < 2;
        const bool expected = hall_condition(may_use, ranks, cores);
        assert_int_equal(seating_is_exclusive(may_use, ranks, cores), expected);
        exclusive += expected;
    }
    assert_in_range(exclusive, 500, 2500);
}

TEST(a_node_gets_the_tile_that_sends_least)
{
    const struct layout cube = {.lattice = {{32, 32, 32, 32}}, .grid = {{8, 8, 8, 8}}};
    assert_string_equal(shape_format(seating_tile(&cube, 1)).text, "1^4");
    assert_string_equal(shape_format(seating_tile(&cube, 16)).text, "2^4");

    /* The thin direction has the large faces, and a tile that spans it has none there. */
    const struct layout slab = {.lattice = {{4, 64, 64, 64}}, .grid = {{2, 2, 2, 2}}};
    assert_string_equal(shape_format_long(seating_tile(&slab, 2)).text, "2x1x1x1");
}

TEST(seats_fill_the_grid_tile_by_tile)
{
    const shape grid = {{4, 3, 2, 6}}, tile = {{2, 1, 2, 3}};
    bool taken[4 * 3 * 2 * 6] = {false};
    for (int seat = 0; seat < shape_volume(grid); seat++) {
        const int rank = seating_grid_rank(grid, tile, seat);
        const int first = seating_grid_rank(grid, tile, seat - seat % 12);
        assert_in_range(rank, 0, shape_volume(grid) - 1);
        assert_false(taken[rank]);
        taken[rank] = true;
        assert_true(shape_equal(shape_divide(shape_site(grid, rank), tile),
                                shape_divide(shape_site(grid, first), tile)));
    }
    assert_int_equal(seating_grid_rank(grid, tile, 0), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(packed_ranks_are_neighbours_and_spread_ones_are_not),
        cmocka_unit_test(sharing_is_found_for_any_overlap_of_bindings),
        cmocka_unit_test(a_node_gets_the_tile_that_sends_least),
        cmocka_unit_test(seats_fill_the_grid_tile_by_tile),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
