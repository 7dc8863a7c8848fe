/* GCR with a preconditioner whose answer is orthogonal to the residue. The operator is 1, the
 * fields have one packet, and the source has only an upper half. */
#define PRECISION 32
#include "kernels/vector/arithmetic.h"
#include "solvers/gcr.h"
#include "tests/kernels/stage.h"

#include <math.h>
#include <stdlib.h>

static double norm_of(const packet *rho)
{
    return sqrt(lanes_sum(packet_norm2(*rho)));
}

static double start(void *context)
{
    packet *rho = context;
    *rho = (packet){0};
    rho->half[0].c[0].re = splat(1);
    return norm_of(rho);
}

static void residue(void *context, double factor, packet *rho)
{
    *rho = packet_scale(splat((real)factor), *(const packet *)context);
}

static double correct(void *context, double factor, const packet *delta)
{
    packet *rho = context;
    *rho = packet_axpy(splat_complex(-factor), *delta, *rho);
    return norm_of(rho);
}

static void swap_halves(void *context, const packet *rho, packet *xi, packet *chi)
{
    (void)context;
    *xi = *chi = (packet){{rho->half[1], rho->half[0]}};
}

static struct outcome solve(double least_gain)
{
    const shape one = {{1, 1, 1, 1}};
    struct meter meter = {0};
    const struct geometry g = geometry_make(MPI_COMM_SELF, one, one, &meter);
    struct fields32 workspace;
    assert_true(fields32_allocate(&workspace, &g, 1, 9));
    struct gcr *gcr = gcr_create(&workspace, 4);
    packet rho;
    const struct outcome outcome =
        gcr_solve(gcr, &(struct gcr_operator){&rho, start, residue, correct},
                  &(struct gcr_preconditioner){NULL, swap_halves, least_gain},
                  &(struct stopping){1e-5, 9, NULL});
    gcr_destroy(gcr);
    free(workspace.storage);
    return outcome;
}

static void only_the_step_of_gmres_gets_on(void **state)
{
    (void)state;
    assert_false(solve(0).converged);
    assert_true(solve(0.3).converged);
    assert_int_equal(solve(0.3).iterations, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(only_the_step_of_gmres_gets_on)};
    return RUN_WITH_MPI(tests);
}
