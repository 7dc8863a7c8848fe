#include "tests/common/unit.h"

#include "common/layout.h"

static shape parsed(const char *text)
{
    shape s = {{0}};
    assert_true(!text || shape_parse(text, &s, &(struct failure){0}));
    return s;
}

static struct layout completed(const char *lattice, const char *block, int ranks)
{
    struct layout layout = {.lattice = parsed(lattice), .block = parsed(block)};
    assert_true(layout_complete(&layout, ranks, true, &(struct failure){0}));
    return layout;
}

static shape_name local_name(struct layout layout)
{
    return shape_format(shape_divide(layout.lattice, layout.grid));
}

TEST(chooses_the_local_lattices_of_table_1)
{
    static const char *const local[] = {"16^4", "16^3x8", "16^2x8^2", "16x8^3",
                                        "8^4",  "8^3x4",  "8^2x4^2"};
    for (int row = 0; row < 7; row++) {
        const struct layout layout = completed("16^4", NULL, 1 << row);
        assert_string_equal(local_name(layout).text, local[row]);
        assert_string_equal(shape_format(layout.block).text, "8x4^3");

        struct layout without_blocks = {.lattice = layout.lattice};
        assert_true(layout_complete(&without_blocks, 1 << row, false, &(struct failure){0}));
        assert_true(shape_equal(without_blocks.grid, layout.grid));
    }
}

TEST(chooses_the_local_lattice_of_figure_6)
{
    assert_string_equal(local_name(completed("48x24^3", NULL, 16)).text, "24x12^3");
    assert_string_equal(local_name(completed("48x24^3", "6^2x4^2", 16)).text, "24x12^3");
}

TEST(the_grid_makes_room_for_a_given_block)
{
    assert_string_equal(local_name(completed("16^4", "4^2x8^2", 64)).text, "4^2x8^2");
}

TEST(finds_the_nearest_block)
{
    assert_string_equal(shape_format(completed("8^4", NULL, 1).block).text, "4^4");
    assert_string_equal(shape_format(completed("4^4", NULL, 1).block).text, "2^4");
    assert_string_equal(shape_format(completed("12^4", NULL, 1).block).text, "6^4");
    assert_string_equal(shape_format(completed("10x4x6x8", NULL, 1).block).text, "10x2x6x4");
    assert_string_equal(shape_format(completed("10x4x6x8", NULL, 2).block).text, "10x2x6x4");
}

TEST(a_lattice_without_a_chessboard_still_serves_dhat)
{
    struct layout layout = {.lattice = parsed("6^4")};
    assert_true(layout_complete(&layout, 3, false, &(struct failure){0}));
    assert_int_equal(shape_volume(layout.block), 0);
}

TEST(refusals_list_what_fits)
{
    static const struct {
        const char *lattice, *grid, *block;
        int ranks;
        const char *offer;
    } cases[] = {
        {"15x16^3", NULL, NULL, 1, "lattices that fit: 12x16^3, 16^4"},
        {"6^4", NULL, NULL, 1, "lattices that fit: 4^4, 8^4"},
        {"16^4", NULL, NULL, 3, "process counts that fit: 1, 2, 4, 8, 16;"},
        {"16^4", NULL, NULL, 3, "lattices that fit: 12x16^3, 24x16^3"},
        {"16^4", NULL, NULL, 24, "lattices that fit: 12x16^3, 24x16^3"},
        {"32^4", NULL, NULL, 112, "lattices that fit: 28x32^3, 56x32^3"},
        {"24^3x48", NULL, "8x4^3", 1, "order is t, x, y, z: did you mean the lattice 48x24^3?"},
        {"48x16^3", "1x1x1x3", NULL, 3, "did you mean the grid 3x1x1x1?"},
        {"48x24^3", NULL, "4^3x8", 1, "did you mean the block 8x4^3?"},
        {"16^4", "1x1x2x2", NULL, 2, "grids that fit: 1x1x1x2"},
        {"4^4", "4x1x1x1", NULL, 4, "grids that fit: 1x1x2x2"},
        {"6x4^3", "3x1x1x1", NULL, 3, "process counts that fit"},
        {"16^4", NULL, "6x4^3", 1, "blocks that fit: 8x4^3"},
        {"16^4", NULL, "16x4^3", 1, "number of blocks must be even"},
        {"16^4", NULL, "3x4^3", 1, "edges must be even"},
        {"16^4", "4x1x1x1", "8x4^3", 4, "grids that fit this block: 1x1x2x2"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct layout layout = {parsed(cases[i].lattice), parsed(cases[i].grid),
                                parsed(cases[i].block)};
        struct failure why = {0};
        assert_false(layout_complete(&layout, cases[i].ranks, true, &why));
        assert_int_equal(why.status, STATUS_USAGE);
        assert_contains(why.message, cases[i].offer);
    }
}

/* The rules once more, by brute force. */
static bool edge_is_legal(int extent, int parts, int edge)
{
    const bool chessboard = extent % (2 * edge) == 0, closed = edge == extent && extent % 4 == 2;
    return edge % 2 == 0 && extent % (parts * edge) == 0 && (chessboard || closed);
}

static double surface_if_legal(shape lattice, shape grid)
{
    double surface = 0;
    bool two_blocks = false;
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        int edge = 2;
        while (edge <= lattice.n[mu] && !edge_is_legal(lattice.n[mu], grid.n[mu], edge))
            edge++;
        if (edge > lattice.n[mu])
            return INFINITY;
        two_blocks = two_blocks || edge < lattice.n[mu];
        surface += (double)grid.n[mu] / lattice.n[mu];
    }
    return two_blocks ? surface : INFINITY;
}

static double least_surface(shape lattice, int ranks)
{
    double least = INFINITY;
    const shape all = {{ranks + 1, ranks + 1, ranks + 1, ranks + 1}};
    for (int64_t i = 0; i < shape_volume(all); i++)
        if (shape_volume(shape_site(all, i)) == ranks)
            least = fmin(least, surface_if_legal(lattice, shape_site(all, i)));
    return least;
}

TEST(agrees_with_brute_force)
{
    uint64_t seed = 2;
    int fitted = 0;
    for (int trial = 0; trial < 400; trial++) {
        struct layout layout = {0};
        for (int mu = 0; mu < DIMENSIONS; mu++)
            layout.lattice.n[mu] = 2 + 2 * draw(&seed, 12);
        const int ranks = 1 + draw(&seed, 12);
        const double least = least_surface(layout.lattice, ranks);
        assert_int_equal(layout_complete(&layout, ranks, true, &(struct failure){0}),
                         least < INFINITY);
        assert_int_equal(layout_fits((struct layout){layout.lattice}, ranks, true),
                         least < INFINITY);
        if (least == INFINITY)
            continue;
        fitted++;
        assert_int_equal(shape_volume(layout.grid), ranks);
        assert_near(surface_if_legal(layout.lattice, layout.grid), least, 1e-12);
        for (int mu = 0; mu < DIMENSIONS; mu++)
            assert_true(edge_is_legal(layout.lattice.n[mu], layout.grid.n[mu], layout.block.n[mu]));
    }
    assert_in_range(fitted, 100, 390);
}

TEST(the_quick_test_agrees_with_the_full_one)
{
    uint64_t seed = 3;
    int fitted = 0;
    for (int trial = 0; trial < 3000; trial++) {
        struct layout layout = {0};
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            layout.lattice.n[mu] = 4 + 4 * draw(&seed, 4) - (draw(&seed, 8) ? 0 : draw(&seed, 3));
            layout.grid.n[mu] = trial % 2 ? 1 + draw(&seed, 2) : 0;
            layout.block.n[mu] = trial % 3 ? 0 : 2 + 2 * draw(&seed, 2);
        }
        const int ranks = trial % 4 == 1 ? (int)shape_volume(layout.grid) : 1 + draw(&seed, 8);
        const bool needs_blocks = draw(&seed, 2), fits = layout_fits(layout, ranks, needs_blocks);
        assert_int_equal(layout_complete(&layout, ranks, needs_blocks, &(struct failure){0}), fits);
        fitted += fits;
    }
    assert_in_range(fitted, 300, 2700);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(chooses_the_local_lattices_of_table_1),
        cmocka_unit_test(chooses_the_local_lattice_of_figure_6),
        cmocka_unit_test(the_grid_makes_room_for_a_given_block),
        cmocka_unit_test(finds_the_nearest_block),
        cmocka_unit_test(a_lattice_without_a_chessboard_still_serves_dhat),
        cmocka_unit_test(refusals_list_what_fits),
        cmocka_unit_test(agrees_with_brute_force),
        cmocka_unit_test(the_quick_test_agrees_with_the_full_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
