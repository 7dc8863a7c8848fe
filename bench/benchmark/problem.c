#include "bench/benchmark/problem.h"

#include "bench/placement/simulation.h"
#include "kernels/clover.h"

#include <stdlib.h>

/* 16^4, lengthened in time if the number of ranks is all that stands against it. */
static shape default_lattice(const struct layout *wanted, int ranks)
{
    const shape paper = {{16, 16, 16, 16}};
    if (shape_volume(wanted->grid) > 0 || shape_volume(wanted->block) > 0)
        return paper;
    for (struct layout trial = {.lattice = paper}; trial.lattice.n[0] <= 256;
         trial.lattice.n[0] += 4)
        if (layout_complete(&trial, ranks, true, &(struct failure){STATUS_OK, ""}))
            return trial.lattice;
    return paper;
}

static bool lay_out(struct problem *p, struct failure *why)
{
    struct session *const session = p->session;
    const struct settings *const s = p->settings;
    struct workload w = {s->kernel, s->layout, .clover = s->csw != 0, .nkv = s->nkv};
    if (!fields_inspect(&p->fields, session->comm, &w.layout.lattice, why))
        return false;
    if (shape_volume(w.layout.lattice) == 0)
        w.layout.lattice = default_lattice(&w.layout, session->ranks);
    p->subspace = s->subspace;
    if (kernel_takes(s->kernel, TAKES_SUBSPACE) &&
        !subspace_lay_out(&w.layout, &p->subspace.aggregate, session->ranks, why))
        return false;
    w.vectors = p->subspace.vectors;
    w.aggregate = p->subspace.aggregate;
    if (!session_lay_out(session, w, why))
        return false;

    session->geometry.transport = (struct transport){
        .overlap = !s->no_overlap,
        .needs_progress = !simulation_is_running(),
        .shared = s->halo == HALO_SHARED && !simulation_is_running(),
        .split = s->split_all ? ALL_DIMENSIONS : 0,
    };
    if (session->geometry.transport.shared)
        session->geometry.transport.instant = geometry_within_nodes(&session->geometry);
    p->sap = (struct sap_parameters){session->layout.block, s->nmr, s->ncy};
    return model_start(p->model, &session->geometry, &w, s->precision, why);
}

static bool make_fields(struct problem *p, su3 *u, struct failure *why)
{
    const struct settings *const s = p->settings;
    const struct geometry *const g = &p->session->geometry;
    if (!fields_make_links(&p->fields, g, u, why))
        return false;
    if (p->fields.findings.warning[0] != '\0')
        session_warn(p->session, "%s", p->fields.findings.warning);
    p->background = (struct background){g, u, p->fields.antiperiodic && !s->replicate, s->csw};

    p->eta = plain_new_spinors(g, why);
    p->psi = p->eta ? plain_new_spinors(g, why) : NULL;
    if (p->psi)
        fields_make_source(&p->fields, g, s->source == SOURCE_POINT ? 0 : RANDOM_SOURCE, p->eta);
    return p->psi != NULL;
}

static bool make_clover(struct problem *p, struct failure *why)
{
    struct background *const b = &p->background;
    if (b->csw == 0)
        return true;
    const double start = MPI_Wtime();
    b->clover = clover_create(b->geometry, b->u, b->csw, why);
    p->clover_seconds = timing_slowest_since(b->geometry->comm, start);
    return b->clover != NULL;
}

static bool all_valid(const struct problem *p, struct failure *why)
{
    if (p->failures > 1)
        return fail(why, STATUS_FAILED, "%d of %d results are invalid; the first: %s", p->failures,
                    p->measurements, p->first_failure.message);
    return p->failures == 0 || fail(why, STATUS_FAILED, "%s", p->first_failure.message);
}

bool problem_run(struct session *session, const struct settings *settings,
                 bool (*run)(struct problem *problem, struct failure *why), struct failure *why)
{
    struct counters counters = {.sets = NULL};
    struct model model = {0};
    struct problem p = {
        .session = session,
        .settings = settings,
        .fields = {settings->gauge, (uint64_t)settings->seed, settings->replicate,
                   settings->boundary == BOUNDARY_ANTIPERIODIC},
        .counters = &counters,
        .model = &model,
    };
    if (!counters_parse(settings->events, settings->precision, &counters.list, why) ||
        !lay_out(&p, why))
        return false;

    su3 *const u = plain_new_links(&session->geometry, why);
    bool ok = u && make_fields(&p, u, why) && make_clover(&p, why);
    if (ok) {
        counters_open(&counters, session->geometry.comm, &session->meter);
        ok = run(&p, why) && all_valid(&p, why);
        counters_close(&counters);
    }
    free((void *)p.background.clover);
    free(p.psi);
    free(p.eta);
    free(u);
    model_stop(&model);
    return ok;
}

static struct sampling sampling_for(const struct settings *s)
{
    if (!kernel_is_solver(s->kernel))
        return (struct sampling){s->samples, .warm_up = true, .sample_seconds = s->sample_seconds};
    return s->repeat > 0 ? (struct sampling){.samples = s->repeat}
                         : (struct sampling){.samples = 5, .total_seconds = 1};
}

struct timing problem_time(const struct problem *p, void (*run)(void *context), void *context)
{
    const struct geometry *const g = p->background.geometry;
    const struct task task = {run, context, g->comm, g->meter, p->counters};
    model_reset(p->model);
    return timing_measure(&task, sampling_for(p->settings));
}
