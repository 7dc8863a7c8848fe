/* The solvers, judged by the reference operator. */
#include "tests/kernels/stage.h"

#include "solvers/solver.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Random links are critical near kappa = 0.25. */
static const double kappa = 0.18;

static struct stage *open_on(bool all_ranks)
{
    shape grid;
    grid_number(0, &grid);
    shape lattice = {{8, 4, 4, 4}};
    lattice.n[0] = grid.n[0] == 3 ? 12 : 8;
    return stage_open(
        (struct setting){lattice, all_ranks ? grid : (shape){{1, 1, 1, 1}}, true, 11});
}

static const enum kernel solvers[] = {KERNEL_GCR, KERNEL_BICGSTAB, KERNEL_BICGSTAB_MIXED};
enum { SOLVERS = sizeof solvers / sizeof *solvers };

static struct solver_parameters parameters_of(int m)
{
    return (struct solver_parameters){solvers[m], {{{2, 2, 2, 2}}, 3, 2}, 6};
}

static struct outcome solve(struct stage *s, struct solver_parameters p, struct stopping stop,
                            spinor *psi)
{
    struct solver *solver = solver_create(&s->background, &p, &s->why);
    assert_non_null(solver);
    assert_true(solver_load(solver, kappa, s->eta, &s->why));
    const struct outcome outcome = solver_run(solver, &stop);
    solver_store(solver, psi);
    solver_destroy(solver);
    return outcome;
}

static double residual(struct stage *s, const spinor *psi)
{
    double value = NAN;
    assert_true(reference_residual(&s->background, kappa, s->eta, psi, &value, &s->why));
    return value;
}

static void all_reach(struct stage *s, double tolerance)
{
    for (int m = 0; m < SOLVERS; m++) {
        const struct outcome outcome =
            solve(s, parameters_of(m), (struct stopping){tolerance, 500, NULL}, s->field[m]);
        assert_true(outcome.converged);
        assert_below(residual(s, s->field[m]), tolerance);
        assert_below(fabs(residual(s, s->field[m]) - outcome.residual), 1e-15);
        assert_below(deviation(s, s->field[m], s->field[0]), 50 * tolerance);
    }
}

static void all_reach_1e_13_and_agree(void **state)
{
    (void)state;
    struct stage *s = open_on(true);
    all_reach(s, 1e-13);
    stage_close(s);
}

/* On one site, the shadow residue is orthogonal to BiCGstab's later residues. */
static void all_solve_for_point_sources(void **state)
{
    (void)state;
    struct stage *s = open_on(true);
    plain_point_source(&s->geometry, 4, s->eta);
    all_reach(s, 1e-10);
    stage_close(s);
}

static void the_scale_of_the_source_does_not_matter(void **state)
{
    (void)state;
    struct stage *s = open_on(true);
    for (int64_t x = 0; x < s->geometry.volume; x++)
        for (int k = 0; k < 12; k++)
            s->eta[x].c[k / 3][k % 3] *= 1e-60;
    all_reach(s, 1e-6);

    memset(s->eta, 0, (size_t)s->geometry.volume * sizeof *s->eta);
    for (int m = 0; m < SOLVERS; m++) {
        assert_true(
            solve(s, parameters_of(m), (struct stopping){1e-8, 9, NULL}, s->field[0]).converged);
        assert_true(plain_norm(&s->geometry, s->field[0]) == 0);
    }
    stage_close(s);
}

static void grids_and_overlap_change_neither_count_nor_solution(void **state)
{
    (void)state;
    struct stage *whole = open_on(false), *s = open_on(true);
    const struct stopping stop = {1e-8, 500, NULL};
    for (int m = 0; m < SOLVERS; m++) {
        const struct solver_parameters p = parameters_of(m);
        const struct outcome expected = solve(whole, p, stop, whole->field[0]);
        s->geometry.transport.overlap = false;
        assert_int_equal(solve(s, p, stop, s->field[0]).iterations, expected.iterations);
        assert_below(deviation_from_whole(s, s->field[0], whole->field[0]), 1e-9);
    }
    stage_close(s);
    stage_close(whole);
}

/* The recursion's residue is that of the solution which back-substitution gives. */
static void the_history_is_the_true_residue(void **state)
{
    (void)state;
    struct stage *s = open_on(true);
    for (int m = 0; m < SOLVERS; m++) {
        double history[4];
        const struct outcome outcome =
            solve(s, parameters_of(m), (struct stopping){1e-12, 4, history}, s->field[0]);
        assert_false(outcome.converged);
        assert_int_equal(outcome.iterations, 4);
        assert_below(fabs(history[3] / residual(s, s->field[0]) - 1), 1e-3);
    }
    stage_close(s);
}

static void hopeless_solves_end_early(void **state)
{
    (void)state;
    struct stage *s = open_on(false);
    for (int poisoned = 0; poisoned <= 1; poisoned++) {
        for (int m = 0; m < SOLVERS; m++) {
            const struct outcome outcome =
                solve(s, parameters_of(m), (struct stopping){1e-20, 100000, NULL}, s->field[0]);
            assert_false(outcome.converged);
            assert_in_range(outcome.iterations, 0, 1000);
        }
        s->u[5].c[1][1] = NAN;
    }
    stage_close(s);
}

static void a_diverging_solve_says_so_early(void **state)
{
    (void)state;
    struct stage *s = stage_open((struct setting){{{4, 4, 4, 4}}, {{1, 1, 1, 1}}, false, 1});
    for (int m = 1; m < SOLVERS; m++) {
        const struct solver_parameters p = parameters_of(m);
        struct solver *solver = solver_create(&s->background, &p, &s->why);
        assert_true(solver_load(solver, 0.9, s->eta, &s->why));
        const struct outcome outcome = solver_run(solver, &(struct stopping){1e-8, 100000, NULL});
        assert_true(outcome.diverged && !outcome.converged && isfinite(outcome.residual));
        assert_in_range(outcome.iterations, 1, 5000);
        solver_destroy(solver);
    }
    stage_close(s);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_reach_1e_13_and_agree),
        cmocka_unit_test(all_solve_for_point_sources),
        cmocka_unit_test(the_scale_of_the_source_does_not_matter),
        cmocka_unit_test(grids_and_overlap_change_neither_count_nor_solution),
        cmocka_unit_test(the_history_is_the_true_residue),
        cmocka_unit_test(hopeless_solves_end_early),
        cmocka_unit_test(a_diverging_solve_says_so_early),
    };
    return RUN_WITH_MPI(tests);
}
