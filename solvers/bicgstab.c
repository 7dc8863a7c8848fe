#include "solvers/bicgstab.h"

#include <math.h>

struct outcome bicgstab_solve(struct bicgstab64 *recursion, const struct equation *e,
                              const struct stopping *stop)
{
    const double source_norm = equation_start(e), target = stop->tolerance * source_norm;
    if (source_norm == 0)
        return (struct outcome){.converged = true};

    struct outcome outcome = {0};
    struct stride stride = {INFINITY};
    double before = INFINITY;
    for (int cycles = 0;; outcome.restarts = cycles++) {
        const double norm = equation_even_residue(e);
        judge_residue(stop, &outcome, norm / source_norm);
        const bool stalled = stride.norm < target && norm >= before;
        if (outcome.converged || stalled || !may_iterate(stop, &outcome))
            return outcome;
        before = norm;

        bicgstab64_begin(recursion, norm, OMEGA_MINIMAL_RESIDUE);
        do {
            stride = bicgstab64_iterate(recursion);
            count_iteration(stop, &outcome, stride.norm / source_norm);
        } while (stride.norm >= target && stride.sound && may_iterate(stop, &outcome));
        bicgstab64_settle(recursion);
    }
}
