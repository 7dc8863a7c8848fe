#include "tests/common/unit.h"

#include "bench/placement/placement.h"

#include <sched.h>

static cpu_set_t at_launch, during_init;
static cpu_list reported;

int MPI_Init(int *argc, char ***argv)
{
    sched_getaffinity(0, sizeof during_init, &during_init);
    return PMPI_Init(argc, argv);
}

/* As if the launcher had dealt the ranks out to two nodes in turn. */
TEST(ranks_of_a_node_get_neighbouring_sublattices)
{
    int rank = 0, ranks = 0, leader[64], place[64];
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    assert_in_range(ranks, 1, 64);
    for (int r = 0; r < ranks; r++)
        leader[r] = r % 2;
    struct placement p = {.leader = leader};
    const struct layout ring = {.lattice = {{4 * ranks, 4, 4, 4}}, .grid = {{ranks, 1, 1, 1}}};

    MPI_Comm arranged = placement_arrange(&p, MPI_COMM_WORLD, &ring);
    MPI_Comm_rank(arranged, &place[rank]);
    MPI_Comm_free(&arranged);
    MPI_Allgather(MPI_IN_PLACE, 1, MPI_INT, place, 1, MPI_INT, MPI_COMM_WORLD);
    for (int r = 0; r < ranks; r++)
        assert_int_equal(place[r], r / 2 + (r % 2 ? (ranks + 1) / 2 : 0));
    assert_int_equal(shape_volume(p.tile), ranks % 2 ? 1 : ranks / 2);
}

TEST(the_census_finds_every_rank)
{
    int ranks = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    struct placement p;
    assert_true(placement_create(&p, MPI_COMM_WORLD, BIND_NONE, &(struct failure){0}));
    assert_true(p.nodes == 1 && p.node_ranks == ranks && p.topology.numa_nodes >= 1);
    assert_true(ranks <= p.topology.cores || p.mode == MODE_OVERSUBSCRIBED);
    assert_true(ranks > 1 || p.mode == MODE_MEASURED);
    placement_destroy(&p);
}

TEST(a_rank_has_its_core_before_mpi_starts)
{
    cpu_set_t now;
    sched_getaffinity(0, sizeof now, &now);
    assert_true(CPU_EQUAL(&now, &at_launch));

    struct placement p;
    assert_true(placement_create(&p, MPI_COMM_WORLD, BIND_SPREAD, &(struct failure){0}));
    placement_note_start(&p, MPI_COMM_WORLD, &reported);
    sched_getaffinity(0, sizeof now, &now);
    if (p.mode == MODE_MEASURED)
        assert_true(p.bound_early && CPU_EQUAL(&now, &during_init));
    else
        assert_true(CPU_EQUAL(&at_launch, &during_init));
    placement_note_start(&p, MPI_COMM_WORLD, &(cpu_list){""});
    assert_false(p.bound_early);
    placement_destroy(&p);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ranks_of_a_node_get_neighbouring_sublattices),
        cmocka_unit_test(the_census_finds_every_rank),
        cmocka_unit_test(a_rank_has_its_core_before_mpi_starts),
    };
    sched_getaffinity(0, sizeof at_launch, &at_launch);
    reported = topology_start_mpi(BIND_SPREAD);
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    MPI_Finalize();
    return failed;
}
