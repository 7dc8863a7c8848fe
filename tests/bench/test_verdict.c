/* A benchmark must not take a solver's word: here a stand-in claims success with psi = c eta. */
#include "tests/common/unit.h"

#include "bench/benchmark/result.h"
#include "bench/benchmark/solve.h"
#include "bench/placement/placement.h"
#include "solvers/solver.h"

static struct solver {
    const struct geometry *geometry;
    const spinor *eta;
    double factor;
} pretender;

struct solver *solver_create(const struct background *b, const struct solver_parameters *p,
                             struct failure *why)
{
    (void)p, (void)why;
    pretender.geometry = b->geometry;
    return &pretender;
}

void solver_destroy(struct solver *solver)
{
    solver->geometry = NULL;
}

bool solver_deflate(struct solver *solver, const struct background *b, double kappa,
                    struct failure *why)
{
    (void)solver, (void)b, (void)kappa, (void)why;
    return false;
}

struct deflation_account *solver_account(const struct solver *solver)
{
    (void)solver;
    return NULL;
}

bool solver_load(struct solver *solver, double kappa, const spinor *eta, struct failure *why)
{
    (void)kappa, (void)why;
    solver->eta = eta;
    return true;
}

struct outcome solver_run(struct solver *solver, const struct stopping *stop)
{
    (void)solver;
    return (struct outcome){.converged = true, .iterations = 1, .residual = stop->tolerance / 2};
}

void solver_store(const struct solver *solver, spinor *psi)
{
    for (int64_t x = 0; x < solver->geometry->volume; x++)
        for (int c = 0; c < 12; c++)
            psi[x].c[c / 3][c % 3] = solver->factor * solver->eta[x].c[c / 3][c % 3];
}

/* At this kappa, psi = 2 kappa eta leaves a residue of a few kappa. */
static const double kappa = 1e-6;

static bool passes(double factor, double tolerance, struct failure *why)
{
    pretender.factor = factor;
    struct placement placement;
    assert_true(placement_create(&placement, MPI_COMM_SELF, BIND_NONE, why));
    struct session session = {"test", MPI_COMM_SELF, .ranks = 1, .placement = &placement};
    const struct settings settings = {.kernel = KERNEL_BICGSTAB,
                                      .precision = 64,
                                      .layout.lattice = {{2, 2, 2, 2}},
                                      .gauge = "random",
                                      .events = "none",
                                      .kappas = {1, {kappa}},
                                      .tolerance = tolerance,
                                      .max_iterations = 10,
                                      .repeat = 1};
    const bool ok = problem_run(&session, &settings, solve_run, why);
    MPI_Comm_free(&session.geometry.comm);
    placement_destroy(&placement);
    return ok;
}

TEST(the_reference_decides_whether_a_solve_is_valid)
{
    struct failure why = {0};
    assert_true(passes(2 * kappa, 1e-4, &why));
    assert_false(passes(2 * kappa, 1e-6, &why));
    assert_int_equal(why.status, STATUS_FAILED);
    assert_contains(why.message, "the check failed");
    assert_false(passes(NAN, 1e-4, &why));
}

TEST(a_deviation_that_is_no_number_fails)
{
    struct result r = {.kappa = 0.1};
    result_judge(&r, 0.9e-5, 1e-5);
    assert_true(r.valid);
    result_judge(&r, 1.1e-5, 1e-5);
    assert_false(r.valid);
    result_judge(&r, NAN, 1e-5);
    assert_false(r.valid);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_reference_decides_whether_a_solve_is_valid),
        cmocka_unit_test(a_deviation_that_is_no_number_fails),
    };
    MPI_Init(NULL, NULL);
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    MPI_Finalize();
    return failed;
}
