#include "bench/benchmark/problem.h"

#include "bench/benchmark/result.h"
#include "bench/gaugefile/gaugefile.h"
#include "kernels/random.h"
#include "kernels/reference/reference.h"

#include <stdlib.h>
#include <string.h>

static bool names_file(const char *gauge)
{
    return strcmp(gauge, "unit") != 0 && strcmp(gauge, "random") != 0;
}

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

static bool lay_out(struct session *session, const struct settings *s, struct gauge_header *header,
                    struct failure *why)
{
    struct layout wanted = s->layout;
    if (names_file(s->gauge)) {
        if (!gaugefile_inspect(session->comm, s->gauge, wanted.lattice, header, why))
            return false;
        wanted.lattice = header->lattice;
    } else if (shape_volume(wanted.lattice) == 0) {
        wanted.lattice = default_lattice(&wanted, session->ranks);
    }
    return session_lay_out(session, (struct workload){s->kernel, wanted, .nkv = s->nkv}, why);
}

static bool fill_links(struct problem *p, const struct gauge_header *header, su3 *u,
                       struct failure *why)
{
    const struct geometry *const g = p->background.geometry;
    const struct settings *const s = p->settings;
    if (names_file(s->gauge)) {
        struct gauge_findings findings;
        if (!gaugefile_read(g, s->gauge, header, u, &findings, why))
            return false;
        if (findings.warning[0] != '\0')
            session_warn(p->session, "%s", findings.warning);
        p->plaquette = findings.plaquette;
        return true;
    }
    if (strcmp(s->gauge, "unit") == 0)
        plain_unit_links(g, u);
    else
        random_links(g, (uint64_t)s->seed, u);
    return reference_plaquette(g, u, &p->plaquette, why);
}

static bool make_fields(struct problem *p, struct failure *why)
{
    const struct geometry *const g = p->background.geometry;
    p->eta = plain_new_spinors(g, why);
    p->psi = p->eta ? plain_new_spinors(g, why) : NULL;
    if (!p->psi)
        return false;
    if (p->settings->source == SOURCE_POINT)
        plain_point_source(g, 0, p->eta);
    else
        random_spinors(g, (uint64_t)p->settings->seed, p->eta);
    return true;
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
    struct gauge_header header = {.precision = 0};
    if (!counters_parse(settings->events, settings->precision, &counters.list, why) ||
        !lay_out(session, settings, &header, why))
        return false;

    su3 *const u = plain_new_links(&session->geometry, why);
    struct problem p = {
        .session = session,
        .settings = settings,
        .background = {&session->geometry, u, settings->boundary == BOUNDARY_ANTIPERIODIC},
        .sap = {session->layout.block, settings->nmr, settings->ncy},
        .counters = &counters,
    };
    bool ok = u && fill_links(&p, &header, u, why) && make_fields(&p, why);
    if (ok) {
        result_print_heading(&p);
        counters_open(&counters, session->geometry.comm, &session->meter);
        ok = run(&p, why) && all_valid(&p, why);
        counters_close(&counters);
    }
    free(p.psi);
    free(p.eta);
    free(u);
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
    return timing_measure(&task, sampling_for(p->settings));
}
