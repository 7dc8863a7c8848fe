#include "bench/benchmark/solve.h"

#include "bench/benchmark/result.h"
#include "common/number.h"
#include "kernels/reference/reference.h"
#include "solvers/solver.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { WARM_UP_ITERATIONS = 2 };

struct solve {
    struct solver *solver;
    struct stopping stop;
    struct outcome outcome; /* of the latest run */
    double *pion;           /* NULL, or [time extent] */
    double setup_seconds;
    struct phases phases; /* of the deflated solver */
};

static void run_solver(void *context)
{
    struct solve *const s = context;
    const double start = MPI_Wtime();
    s->outcome = solver_run(s->solver, &s->stop);
    s->phases.runs++;
    s->phases.run_seconds += MPI_Wtime() - start;
}

static bool explain_failure(const struct solve *s, double kappa, double residual,
                            struct failure *why)
{
    if (s->outcome.diverged)
        return fail(why, STATUS_FAILED,
                    "the solver diverged at kappa %s: the residue has grown to %.1e after %d "
                    "iterations; kappa is probably above its critical value, so lower it",
                    number_format(kappa).text, residual, s->outcome.iterations);
    const char *advice = "it makes no more progress; lower kappa if it is near or above critical";
    if (s->outcome.iterations >= s->stop.max_iterations)
        advice = "raise --max-iter, or lower kappa if it is near or above critical";
    else if (residual < 1e-10)
        advice = "it makes no more progress so near rounding, so raise --tol";
    return fail(why, STATUS_FAILED,
                "the solver did not converge at kappa %s: the residue is %.1e after %d "
                "iterations, and --tol is %s; %s",
                number_format(kappa).text, residual, s->outcome.iterations,
                number_format(s->stop.tolerance).text, advice);
}

/* The solver has tested the residue with the tuned operator. The reference adds its terms in
 * another order, and may differ by that rounding only. */
static bool is_solved(const struct solve *s, double kappa, double residual, struct failure *why)
{
    const double tolerance = s->stop.tolerance, rounding = fmin(1e-14, tolerance / 10);
    if (!s->outcome.converged)
        return explain_failure(s, kappa, residual, why);
    return residual < tolerance + rounding ||
           fail(why, STATUS_FAILED,
                "the check failed at kappa %s: the reference operator finds the residue %.3e, "
                "above --tol %s; raise --tol if it is near rounding, otherwise try a build with "
                "ISA=generic and default flags",
                number_format(kappa).text, residual, number_format(tolerance).text);
}

/* Fetches the latest solution into p->psi and takes its check into the result. */
static bool check_solution(const struct problem *p, const struct solve *s, struct result *r,
                           struct failure *why)
{
    double residual = NAN;
    solver_store(s->solver, p->psi);
    if (!reference_residual(&p->background, r->kappa, p->eta, p->psi, &residual, why))
        return false;
    if (isnan(residual) || residual > r->error)
        r->error = residual;
    r->outcome.converged = r->outcome.converged && s->outcome.converged;
    r->valid = r->valid && is_solved(s, r->kappa, residual, &r->failure);
    return true;
}

/* Goes on from the solution for the first point source, and leaves that source in place. */
static bool measure_pion(const struct problem *p, struct solve s, struct result *r,
                         struct failure *why)
{
    const struct geometry *const g = p->background.geometry;
    memset(s.pion, 0, (size_t)g->lattice.n[0] * sizeof *s.pion);
    s.stop.history = NULL;
    for (int component = 0; component < POINT_SOURCES; component++) {
        if (component > 0) {
            fields_make_source(&p->fields, g, component, p->eta);
            if (!solver_load(s.solver, r->kappa, p->eta, why))
                return false;
            run_solver(&s);
            if (!check_solution(p, &s, r, why))
                return false;
        }
        plain_add_correlator(g, p->psi, s.pion);
        r->pion_iterations[component] = s.outcome.iterations;
    }
    fields_make_source(&p->fields, g, 0, p->eta);

    /* A replicated slice holds the original's several times over. */
    const shape copies =
        shape_divide(g->lattice, p->settings->replicate ? p->fields.header.lattice : g->lattice);
    for (int t = 0; t < g->lattice.n[0]; t++)
        s.pion[t] *= copies.n[0] / (double)shape_volume(copies);
    r->pion = s.pion;
    return true;
}

static bool measure(struct problem *p, struct solve *s, double kappa, struct failure *why)
{
    const struct geometry *const g = p->background.geometry;
    struct deflation_account *const account = solver_account(s->solver);
    const double start = MPI_Wtime();
    if (!solver_load(s->solver, kappa, p->eta, why))
        return false;
    s->phases.mass_seconds = timing_slowest_since(g->comm, start);
    solver_run(s->solver, &(struct stopping){s->stop.tolerance, WARM_UP_ITERATIONS, NULL});
    if (account)
        phases_begin(&s->phases, account);
    struct result r = {.kappa = kappa,
                       .timing = problem_time(p, run_solver, s),
                       .setup_seconds = s->setup_seconds,
                       .valid = true,
                       .history = s->stop.history};
    r.outcome = s->outcome;
    if (account) {
        phases_end(&s->phases, account, g->comm, r.timing.seconds.median);
        r.phases = &s->phases;
    }
    return check_solution(p, s, &r, why) && (!s->pion || measure_pion(p, *s, &r, why)) &&
           result_publish(p, &r, why);
}

/* At the lightest mass, whose low modes matter most. */
static bool deflate(const struct problem *p, struct solve *s, struct failure *why)
{
    const struct real_list *const kappas = &p->settings->kappas;
    for (int i = 0; i < kappas->count; i++)
        s->phases.subspace_kappa = fmax(s->phases.subspace_kappa, kappas->values[i]);
    const double start = MPI_Wtime();
    const bool ok = solver_deflate(s->solver, &p->background, s->phases.subspace_kappa, why);
    s->phases.subspace_seconds = timing_slowest_since(p->background.geometry->comm, start);
    return ok;
}

bool solve_run(struct problem *p, struct failure *why)
{
    const struct settings *const settings = p->settings;
    const struct geometry *const g = p->background.geometry;
    const struct solver_parameters parameters = {settings->kernel, p->sap, settings->nkv,
                                                 p->subspace};
    result_print_heading(p);
    const double start = MPI_Wtime();
    struct solve s = {.solver = solver_create(&p->background, &parameters, why),
                      .stop = {settings->tolerance, settings->max_iterations, NULL}};
    if (!s.solver)
        return false;
    s.setup_seconds = timing_slowest_since(g->comm, start);

    if (settings->history)
        s.stop.history = calloc((size_t)settings->max_iterations, sizeof(double));
    if (settings->pion)
        s.pion = calloc((size_t)g->lattice.n[0], sizeof(double));
    const bool allocated = (s.stop.history || !settings->history) && (s.pion || !settings->pion);
    bool ok = ranks_allocated(g->comm, allocated, "the history (see --max-iter)", why);
    ok = ok && (!kernel_takes(settings->kernel, TAKES_SUBSPACE) || deflate(p, &s, why));
    for (int i = 0; ok && i < settings->kappas.count; i++)
        ok = measure(p, &s, settings->kappas.values[i], why);
    free(s.pion);
    free(s.stop.history);
    solver_destroy(s.solver);
    return ok;
}
