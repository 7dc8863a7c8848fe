/* Every process grid gives the bits that one rank gives. */
#include "tests/common/unit.h"

#include "kernels/heatbath/heatbath.h"
#include "kernels/random.h"

#include <stdlib.h>

/* The links after an update of a random field. */
static su3 *updated_links(const struct geometry *g, double *plaquette)
{
    struct failure why;
    su3 *u = plain_new_links(g, &why);
    struct heatbath *h = heatbath_create(g, &why);
    assert_true(u && h);
    random_links(g, 9, u);
    heatbath_import(h, u);
    heatbath_sweep(h, 5.9, 7, 1);
    heatbath_overrelax(h);
    *plaquette = heatbath_plaquette(h);
    heatbath_export(h, u);
    heatbath_destroy(h);
    return u;
}

static void expect_serial_result(shape local, shape grid)
{
    shape lattice;
    for (int mu = 0; mu < DIMENSIONS; mu++)
        lattice.n[mu] = local.n[mu] * grid.n[mu];
    struct meter meter = {0};
    const shape alone = {{1, 1, 1, 1}};
    const struct geometry whole = geometry_make(MPI_COMM_SELF, lattice, alone, &meter);
    const struct geometry part = geometry_make(MPI_COMM_WORLD, lattice, grid, &meter);
    double serial_plaquette, plaquette;
    su3 *serial = updated_links(&whole, &serial_plaquette);
    su3 *u = updated_links(&part, &plaquette);

    int wrong = !(fabs(plaquette - serial_plaquette) < 1e-12);
    for (int64_t i = 0; i < part.volume; i++) {
        const int64_t site = shape_index(lattice, geometry_global_site(&part, i));
        wrong += memcmp((char *)&u[4 * i], (char *)&serial[4 * site], 4 * sizeof *u) != 0;
    }
    free(serial);
    free(u);
    MPI_Allreduce(MPI_IN_PLACE, &wrong, 1, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
    if (wrong)
        print_error("%d sites of %s differ on the grid %s\n", wrong, shape_format(lattice).text,
                    shape_format(grid).text);
    assert_int_equal(wrong, 0);
}

/* All grids of up to 4 ranks; of larger ones, those that split every direction. */
static void expect_on_grids(shape local)
{
    int ranks;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    const shape choices = {{ranks, ranks, ranks, ranks}};
    for (int64_t i = 0; i < shape_volume(choices); i++) {
        const shape below = shape_site(choices, i);
        const shape grid = {{below.n[0] + 1, below.n[1] + 1, below.n[2] + 1, below.n[3] + 1}};
        if (shape_volume(grid) == ranks && (ranks < 16 || shape_volume(below) > 0))
            expect_serial_result(local, grid);
    }
}

TEST(one_lane)
{
    expect_on_grids((shape){{2, 2, 2, 2}});
}

TEST(lanes_cut_every_direction)
{
    expect_on_grids((shape){{4, 4, 4, 4}});
}

TEST(lanes_left_over)
{
    expect_on_grids((shape){{6, 2, 2, 6}});
    expect_on_grids((shape){{2, 10, 4, 2}});
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_lane),
        cmocka_unit_test(lanes_cut_every_direction),
        cmocka_unit_test(lanes_left_over),
    };
    MPI_Init(&argc, &argv);
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    MPI_Finalize();
    return failures;
}
