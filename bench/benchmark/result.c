#include "bench/benchmark/result.h"

#include "bench/placement/placement.h"
#include "bench/program/record.h"
#include "common/number.h"
#include "kernels/isa.h"

#include <math.h>

void result_judge(struct result *r, double deviation, double tolerance)
{
    r->error = deviation;
    r->valid = deviation < tolerance ||
               fail(&r->failure, STATUS_FAILED,
                    "the check failed at kappa %s: the result deviates from the reference by "
                    "%.1e, and %.0e is allowed; if kappa is far above its critical value lower it, "
                    "otherwise try a build with ISA=generic and default flags",
                    number_format(r->kappa).text, deviation, tolerance);
}

/* The applications of Dhat that one application or solve counts for in Table 1. */
static double equivalent_dhats(const struct settings *s, const struct result *r)
{
    const double iterations = r->outcome.iterations > 0 ? r->outcome.iterations : 1;
    return iterations * kernel_equivalent_dhats(s->kernel, s->nmr, s->ncy);
}

static double us_per_site(const struct problem *p, const struct result *r)
{
    return 1e6 * r->timing.seconds.median /
           ((double)p->background.geometry->volume * equivalent_dhats(p->settings, r));
}

static double gflops(const struct result *r)
{
    return 1e-9 * r->timing.flops / r->timing.seconds.median;
}

/* ---- The record ---- */

static void record_parameters(const struct problem *p, double kappa, json_t *record)
{
    const struct settings *const s = p->settings;
    record_set_real(record, "kappa", kappa);
    if (s->csw != 0)
        record_set_real(record, "csw", s->csw);
    record_set_integer(record, "precision", s->precision);
    if (kernel_has_blocks(s->kernel)) {
        record_set_integer(record, "nmr", s->nmr);
        record_set_integer(record, "ncy", s->ncy);
    }
    if (kernel_takes(s->kernel, TAKES_NKV))
        record_set_integer(record, "nkv", s->nkv);
    if (kernel_is_solver(s->kernel)) {
        record_set_real(record, "tol", s->tolerance);
        record_set_integer(record, "max_iter", s->max_iterations);
    }
    record_set_text(record, "gauge", s->gauge);
    record_set_real(record, "plaquette", p->fields.findings.plaquette);
    if (s->replicate)
        json_object_set_new(record, "replicated", schema_shape_to_json(p->fields.header.lattice));
    record_set_text(record, "boundary", boundary_names[s->boundary]);
    record_set_text(record, "source", source_names[s->source]);
    record_set_integer(record, "seed", s->seed);
    record_set_flag(record, "overlap", !s->no_overlap);
    if (s->split_all)
        record_set_flag(record, "split_all", true);
}

/* Shared, if any two ranks have found that they can. Collective. */
static void record_halo(const struct geometry *g, bool split_all, json_t *record)
{
    int shared = g->meter->shared_halos > 0;
    MPI_Allreduce(MPI_IN_PLACE, &shared, 1, MPI_INT, MPI_MAX, g->comm);
    if (g->ranks > 1 || split_all)
        record_set_text(record, "halo", halo_names[shared ? HALO_SHARED : HALO_MESSAGES]);
}

static void record_timing(const struct timing *t, json_t *record)
{
    record_set_real(record, "seconds", t->seconds.median);
    record_set_real(record, "seconds_min", t->seconds.least);
    record_set_real(record, "seconds_max", t->seconds.most);
    record_set_real(record, "spread", t->seconds.spread);
    record_set_integer(record, "samples", t->samples);
    record_set_integer(record, "calls_per_sample", t->calls);
    record_set_real(record, "comm_share", t->comm_share);
    record_set_integer(record, "flops", llround(t->flops));
    record_set_integer(record, "bytes", llround(t->bytes));
    record_set_integer(record, "messages", llround(t->messages));
    record_set_integer(record, "message_bytes", llround(t->message_bytes));
    record_set_integer(record, "reductions", llround(t->reductions));
}

static void record_solve(const struct problem *p, const struct result *r, json_t *record)
{
    record_set_integer(record, "iterations", r->outcome.iterations);
    record_set_real(record, "residual", r->error);
    record_set_flag(record, "converged", r->outcome.converged);
    record_set_flag(record, "diverged", r->outcome.diverged);
    record_set_integer(record, "restarts", r->outcome.restarts);
    if (r->phases)
        phases_record(r->phases, &p->subspace, record);
    if (r->history)
        record_set_reals(record, "history", r->history, r->outcome.iterations);
    if (r->pion) {
        record_set_reals(record, "pion", r->pion, p->session->layout.lattice.n[0]);
        json_t *const iterations = json_array();
        for (int i = 0; i < POINT_SOURCES; i++)
            json_array_append_new(iterations, json_integer(r->pion_iterations[i]));
        json_object_set_new(record, "pion_iterations", iterations);
    }
}

static json_t *make_record(const struct problem *p, const struct result *r)
{
    json_t *const record = record_new(p->session, p->settings->kernel, r->valid);
    record_set_real(record, "us_per_site", us_per_site(p, r));
    record_set_real(record, "gflops", gflops(r));
    if (kernel_is_solver(p->settings->kernel))
        record_solve(p, r, record);
    else
        record_set_real(record, "deviation", r->error);
    if (!r->valid)
        record_set_text(record, "error", r->failure.message);
    record_timing(&r->timing, record);
    record_set_real(record, "setup_seconds", p->clover_seconds + r->setup_seconds);
    record_parameters(p, r->kappa, record);
    record_halo(p->background.geometry, p->settings->split_all, record);
    const double sites = (double)shape_volume(p->session->layout.lattice);
    counters_record(p->counters, sites * equivalent_dhats(p->settings, r), record);
    return record;
}

/* ---- The table ---- */

void result_print_heading(const struct problem *p)
{
    const struct session *const session = p->session;
    const struct settings *const s = p->settings;
    session_print(session, "%s, %d bit, %s, %s: lattice %s on %d rank%s (grid %s, local %s)\n",
                  kernel_name(s->kernel), s->precision, kernels_isa(),
                  schema_mode_name(session->placement->mode),
                  shape_format(session->layout.lattice).text, session->ranks,
                  session->ranks == 1 ? "" : "s", shape_format_long(session->layout.grid).text,
                  shape_format(session->geometry.local).text);
    const struct fold *const fold = &p->model->fold;
    if (fold->is_partial)
        session_print(session, "folded: timed as %s on %lld ranks, which hold no real fields\n",
                      shape_format(fold->lattice).text, (long long)shape_volume(fold->grid));
    session_print(session, "gauge %s (plaquette %.6f), ", s->gauge, p->fields.findings.plaquette);
    if (s->replicate)
        session_print(session, "replicated from %s, ", shape_format(p->fields.header.lattice).text);
    if (s->csw != 0)
        session_print(session, "csw %s, ", number_format(s->csw).text);
    session_print(session, "%s, %s source\n", boundary_names[s->boundary], source_names[s->source]);
    const bool has_nkv = kernel_takes(s->kernel, TAKES_NKV);
    if (kernel_has_blocks(s->kernel))
        session_print(session, "block %s, nmr %d, ncy %d%s%.0d\n", shape_format(p->sap.block).text,
                      s->nmr, s->ncy, has_nkv ? ", nkv " : "", has_nkv ? s->nkv : 0);
    if (kernel_takes(s->kernel, TAKES_SUBSPACE))
        session_print(session,
                      "%d vectors, aggregate %s, %d set-up iterations, coarse tolerance %s\n",
                      p->subspace.vectors, shape_format(p->subspace.aggregate).text,
                      p->subspace.setup_iterations, number_format(p->subspace.coarse_tol).text);
    const bool solver = kernel_is_solver(s->kernel);
    session_print(session, "\n%9s%s %10s %7s %9s %8s %6s %9s  check\n", "kappa",
                  solver ? "   iter" : "", "seconds", "spread", "us/site", "Gflop/s", "comm",
                  solver ? "residual" : "deviation");
}

static void print_row(const struct problem *p, const struct result *r)
{
    char iterations[16] = "", spread[16] = "-";
    if (kernel_is_solver(p->settings->kernel))
        snprintf(iterations, sizeof iterations, " %6d", r->outcome.iterations);
    if (r->timing.samples > 1)
        snprintf(spread, sizeof spread, "%.1f%%", 100 * r->timing.seconds.spread);
    session_print(p->session, "%9.7g%s %10.4g %7s %9.4g %8.2f %5.1f%% %9.1e  %s\n", r->kappa,
                  iterations, r->timing.seconds.median, spread, us_per_site(p, r), gflops(r),
                  100 * r->timing.comm_share, r->error, r->valid ? "passed" : "FAILED");
}

/* What a record holds in arrays and objects. */
static void print_details(const struct problem *p, const struct result *r)
{
    const struct session *const session = p->session;
    if (r->phases)
        phases_print(r->phases, session);
    for (int i = 0; r->history && i < r->outcome.iterations; i++)
        session_print(session, "    iteration %5d  residue %.3e\n", i + 1, r->history[i]);
    for (int t = 0; r->pion && t < session->layout.lattice.n[0]; t++)
        session_print(session, "    t %3d  C(t) %.10e\n", t, r->pion[t]);
    const struct event_list *const list = &p->counters->list;
    for (int i = 0; p->settings->events && i < list->count; i++) {
        const struct event *const event = &list->events[i];
        if (event->reason[0] == '\0')
            session_print(session, "    %s  %.6g%s%s\n", event->name, event->count,
                          event->unit[0] ? " " : "", event->unit);
        else
            session_print(session, "    %s  not counted: %s\n", event->name, event->reason);
    }
    if (isfinite(p->counters->energy.joules))
        session_print(session, "    energy  %.3g J\n", p->counters->energy.joules);
}

bool result_publish(struct problem *p, const struct result *r, struct failure *why)
{
    p->measurements++;
    if (!r->valid && p->failures++ == 0)
        p->first_failure = r->failure;
    print_row(p, r);
    if (!p->session->json)
        print_details(p, r);

    json_t *const record = make_record(p, r);
    record_add_origin(p->session, record);
    model_amend_record(p->model, record);
    const bool printed = record_print(p->session, record, why);
    json_decref(record);
    return printed;
}
