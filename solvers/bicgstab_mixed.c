#include "solvers/bicgstab_mixed.h"

#define PRECISION 32
#include "kernels/dirac/operator.h"
#include "kernels/vector/denormals.h"
#include "solvers/bicgstab_recursion.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* An update is due when the residue has fallen by this much from its peak since the last one. The
 * recursion is then off by about that peak times the rounding of a float. */
static const double reliable_fall = 1e-3;

/* A solve stagnates if so many iterations have not halved its lowest residue. It then begins anew,
 * and keeps omega bounded to its end. */
enum { PATIENCE = 500 };

struct progress {
    double mark; /* the relative residue at the last halving */
    int marked;  /* and the iteration */
    enum omega omega;
};

struct mixed {
    const struct equation *equation;
    dirac *d;
    packet *x, *r; /* in units of the residue's norm at the last update */
    int64_t *map;  /* from the equation's fields to these */
    struct bicgstab32 *recursion;
};

static bool allocate(struct mixed *m)
{
    m->x = dirac32_new_field(m->d);
    m->r = dirac32_new_field(m->d);
    m->map = equation_map(m->equation, m->d->box.site);
    m->recursion = bicgstab32_create(m->d, m->x, m->r);
    return m->x && m->r && m->map && m->recursion;
}

struct mixed *mixed_create(const struct background *b, const struct equation *e,
                           struct failure *why)
{
    struct mixed made = {.equation = e, .d = dirac32_create(b, why)};
    if (!made.d)
        return NULL;
    struct mixed *m = malloc(sizeof *m);
    if (m)
        *m = made;
    else
        dirac32_destroy(made.d);
    if (ranks_allocated(b->geometry->comm, m && allocate(m), "the solver's workspace", why))
        return m;
    mixed_destroy(m);
    return NULL;
}

void mixed_destroy(struct mixed *m)
{
    if (!m)
        return;
    bicgstab32_destroy(m->recursion);
    free(m->map);
    free(m->r);
    free(m->x);
    dirac32_destroy(m->d);
    free(m);
}

bool mixed_set_kappa(struct mixed *m, double kappa, struct failure *why)
{
    return dirac32_set_kappa(m->d, kappa, why);
}

/* True once in a solve at most. */
static bool starts_to_stagnate(struct progress *p, int iteration, double residue)
{
    if (residue < p->mark / 2) {
        p->mark = residue;
        p->marked = iteration;
    }
    if (p->omega == OMEGA_BOUNDED || iteration - p->marked < PATIENCE)
        return false;
    p->omega = OMEGA_BOUNDED;
    return true;
}

/* Iterates from a residue of norm 1 until an update is due. */
static struct stride iterate(const struct mixed *m, const struct stopping *stop,
                             struct progress *progress, struct outcome *outcome)
{
    const float_mode mode = flush_denormals();
    struct stride stride;
    double due = fmax(stop->tolerance / outcome->residual, reliable_fall);
    do {
        stride = bicgstab32_iterate(m->recursion);
        const double residue = stride.norm * outcome->residual;
        count_iteration(stop, outcome, residue);
        if (starts_to_stagnate(progress, outcome->iterations, residue))
            stride.sound = false;
        due = fmax(due, reliable_fall * stride.norm);
    } while (stride.norm >= due && stride.sound && may_iterate(stop, outcome));
    bicgstab32_settle(m->recursion);
    float_mode_set(mode);
    return stride;
}

struct outcome mixed_solve(struct mixed *m, const struct stopping *stop)
{
    const struct equation *e = m->equation;
    const double source_norm = equation_start(e);
    if (source_norm == 0)
        return (struct outcome){.converged = true};

    struct outcome outcome = {0};
    struct stride stride = {.sound = false};
    struct progress progress = {.mark = 1, .omega = OMEGA_MINIMAL_RESIDUE};
    double unit = INFINITY;
    for (int updates = 0;; outcome.restarts = updates++) {
        const double norm = equation_even_residue(e);
        judge_residue(stop, &outcome, norm / source_norm);
        const bool drifted = norm > 2 * stride.norm * unit,
                   stalled = drifted && stride.sound && stride.norm < 1 && norm >= unit;
        if (outcome.converged || stalled || !may_iterate(stop, &outcome))
            return outcome;

        equation_export_residue(e, m->map, EVEN_HALF, 1 / norm, m->r);
        memset(m->x, 0, (size_t)m->d->box.packets * sizeof *m->x);
        if (stride.sound && !drifted)
            bicgstab32_resume(m->recursion, unit / norm);
        else
            bicgstab32_begin(m->recursion, 1, progress.omega);
        unit = norm;
        stride = iterate(m, stop, &progress, &outcome);
        equation_correct(e, m->map, EVEN_HALF, unit, m->x);
    }
}
