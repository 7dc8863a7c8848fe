/* However the halos travel, the results are the same. */
#include "tests/kernels/stage.h"

#include "kernels/vector/segment.h"
#include "solvers/solver.h"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static const double kappa = 0.17;

/* A solve sends different numbers through the same buffers hundreds of times, so that a package
 * which is read early or overwritten changes its last bits. */
static void solve(struct stage *s, enum kernel kernel, struct transport transport, spinor *psi)
{
    s->geometry.transport = transport;
    const struct solver_parameters p = {kernel, {{{2, 2, 2, 2}}, 2, 3}, 4};
    struct solver *solver = solver_create(&s->background, &p, &s->why);
    assert_true(solver_load(solver, kappa, s->eta, &s->why));
    assert_true(solver_run(solver, &(struct stopping){1e-9, 200, NULL}).converged);
    solver_store(solver, psi);
    solver_destroy(solver);
}

static struct stage *open_with(shape local)
{
    shape grid;
    grid_number(0, &grid);
    return stage_open((struct setting){shape_times(local, grid), grid, true, 4});
}

/* `split` and `instant` set the order of the work, and with it the rounding. */
static void assert_same_bits(struct stage *s, enum kernel kernel, unsigned split, unsigned instant)
{
    solve(s, kernel, (struct transport){.split = split, .instant = instant}, s->field[0]);
    assert_int_equal(s->meter.shared_halos, 0);
    for (int shared = 0; shared <= 1; shared++) {
        solve(s, kernel,
              (struct transport){.overlap = true, .needs_progress = true, shared, split, instant},
              s->field[1]);
        assert_true(deviation(s, s->field[1], s->field[0]) == 0);
    }
    assert_true((s->meter.shared_halos > 0) == (split || s->geometry.ranks > 1));
    s->meter.shared_halos = 0;

    double residual = 1;
    assert_true(reference_residual(&s->background, kappa, s->eta, s->field[0], &residual, &s->why));
    assert_below(residual, 1e-9);
}

static void every_transport_gives_the_same_bits(void **state)
{
    (void)state;
    struct stage *s = open_with((shape){{4, 8, 4, 4}});
    assert_same_bits(s, KERNEL_GCR, 0, 0);
    assert_same_bits(s, KERNEL_GCR, ALL_DIMENSIONS, ALL_DIMENSIONS);
    const unsigned orders[][2] = {{0, 0}, {0xf, 0}, {0xf, 0xf}, {0xf, 0xc}, {0xa, 0x3}};
    for (size_t k = 0; k < sizeof orders / sizeof *orders; k++)
        assert_same_bits(s, KERNEL_BICGSTAB, orders[k][0], orders[k][1]);
    assert_int_equal(geometry_within_nodes(&s->geometry), ALL_DIMENSIONS);
    stage_close(s);
}

/* Rank 0 can make no segment, so it receives messages, and writes into the others' memory. */
static void a_rank_without_shared_memory_falls_back(void **state)
{
    (void)state;
    struct stage *s = open_with((shape){{4, 4, 4, 4}});
    solve(s, KERNEL_GCR, (struct transport){.overlap = true}, s->field[0]);
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    if (s->geometry.rank == 0)
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){1, before.rlim_max});
    solve(s, KERNEL_GCR, (struct transport){.overlap = true, .shared = true}, s->field[1]);
    setrlimit(RLIMIT_FSIZE, &before);
    assert_true(deviation(s, s->field[1], s->field[0]) == 0);
    assert_true(s->geometry.rank > 0 || (s->meter.shared_halos > 0) == (s->geometry.ranks > 1));
    stage_close(s);
}

static void strangers_and_the_dead_are_recognised(void **state)
{
    (void)state;
    struct segment own, other;
    assert_true(segment_create(&own, 4096));
    struct ticket forged = own.ticket;
    forged.descriptor = STDOUT_FILENO;
    assert_false(segment_map(&other, forged));
    segment_release(&own);

    const pid_t child = fork();
    if (child == 0)
        _exit(0);
    assert_int_equal(waitid(P_PID, (id_t)child, &(siginfo_t){0}, WEXITED | WNOWAIT), 0);
    assert_false(process_is_alive(child));
    assert_true(process_is_alive(getpid()));
    waitpid(child, NULL, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_transport_gives_the_same_bits),
        cmocka_unit_test(a_rank_without_shared_memory_falls_back),
        cmocka_unit_test(strangers_and_the_dead_are_recognised),
    };
    return RUN_WITH_MPI(tests);
}
