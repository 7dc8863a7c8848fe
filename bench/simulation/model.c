#include "bench/simulation/model.h"

#include "bench/placement/simulation.h"
#include "bench/program/record.h"

#include <math.h>

/* ---- The costs ---- */

/* Between the two local lattices that were measured, linear in the logarithm of the volume. */
static double seconds_per_flop(double sites)
{
    const double large = 1e-9 / simulation_number("gflops");
    if (!simulation_text("cached_gflops"))
        return large;
    const double small = 1e-9 / simulation_number("cached_gflops");
    const double fewest = simulation_number("cached_sites");
    const double place = log(sites / fewest) / log(simulation_number("uncached_sites") / fewest);
    return small + fmin(1, fmax(0, place)) * (large - small);
}

/* Of the links and fields that an iteration goes through: on average, half of GCR's. */
static double working_set(const struct workload *w, int precision, double sites)
{
    enum { SPINOR32 = 96, LINKS32 = 288, CLOVER32 = 288 };
    const struct kernel_row *const row = kernel_row(w->kernel);
    const int operators =
        2 * row->holds.dirac64 + row->holds.dirac32 + kernel_has_blocks(w->kernel);
    const int spinors = 2 * row->holds.spinors64 + row->holds.spinors32 +
                        (kernel_takes(w->kernel, TAKES_NKV) ? w->nkv : 0);
    const double scale = kernel_takes(w->kernel, TAKES_PRECISION) ? precision / 64.0 : 1;
    return scale * sites * (operators * (LINKS32 + w->clover * CLOVER32) + spinors * SPINOR32);
}

/* The ranks of a node share its caches, and the memory bandwidth for what does not fit into them.
 */
static double seconds_per_memory_byte(double working_set)
{
    const double ranks = simulation_number("node_ranks");
    const double bandwidth = 1e9 * simulation_number("memory_bandwidth_gbs");
    const double missing = fmax(0, 1 - simulation_number("cache_per_node") / (ranks * working_set));
    return bandwidth > 0 ? missing * ranks / bandwidth : 0;
}

static unsigned leaving_directions(const struct model *model)
{
    const struct geometry *const g = model->geometry;
    const int node = (int)simulation_number("node");
    unsigned leaving = 0;
    for (int mu = 0; mu < DIMENSIONS; mu++)
        for (int side = FORWARD; side <= BACKWARD; side++) {
            int theirs = node;
            MPI_Sendrecv_replace(&theirs, 1, MPI_INT, g->neighbour[mu][!side], 0,
                                 g->neighbour[mu][side], 0, g->comm, MPI_STATUS_IGNORE);
            const int direction = 2 * mu + side;
            if (model->fold.traffic ? fold_leaves_node(&model->fold, direction) : theirs != node)
                leaving |= 1U << direction;
        }
    return leaving;
}

/* ---- The clock ---- */

/* The speeds are averages over a whole benchmark, so the memory limits the sum and not each piece.
 */
static void spend_on_work(struct model *model, int64_t flops, int64_t bytes)
{
    const double spent = fmax(model->arithmetic_seconds, model->memory_seconds);
    model->arithmetic_seconds += (double)flops * model->per_flop;
    model->memory_seconds += (double)bytes * model->per_memory_byte;
    simulation_spend(fmax(model->arithmetic_seconds, model->memory_seconds) - spent);
}

static void spend_on_package(const struct model *model, int direction, double bytes)
{
    if (model->fold.traffic)
        fold_send(&model->fold, model->geometry, direction, bytes);
    if (model->leaving >> direction & 1)
        simulation_spend(model->per_message + bytes * model->per_message_byte);
}

static void observe(void *context, struct occurrence what)
{
    struct model *const model = context;
    const bool is_folded = model->fold.traffic != NULL, is_calibrated = model->per_flop > 0;
    if (what.kind == WORKED && is_calibrated)
        spend_on_work(model, what.flops, what.bytes);
    else if (what.kind == GATHERED && is_calibrated)
        simulation_spend((double)what.bytes * model->per_surface_byte);
    else if (what.kind == SENT)
        spend_on_package(model, what.direction, (double)what.bytes);
    else if (what.kind == RECEIVED && is_folded)
        fold_receive(&model->fold, model->geometry, what.direction);
    else if (what.kind == SUMMED && is_folded)
        fold_sum(&model->fold, (double)what.bytes);
}

bool model_start(struct model *model, struct geometry *g, const struct workload *w, int precision,
                 struct failure *why)
{
    if (!simulation_is_running())
        return true;
    if (!fold_create(&model->fold, g, why))
        return false;
    const double sites = (double)g->volume;
    model->geometry = g;
    model->per_flop = simulation_is_calibrated() ? seconds_per_flop(sites) : 0;
    model->per_memory_byte = seconds_per_memory_byte(working_set(w, precision, sites));
    model->per_surface_byte = 1e-9 * simulation_number("surface_cost_ns");
    model->per_message = 1e-6 * simulation_number("message_cost_us");
    model->per_message_byte = 1e-9 * simulation_number("byte_cost_ns");
    model->leaving = leaving_directions(model);
    g->meter->observer = observe;
    g->meter->context = model;
    return true;
}

void model_stop(struct model *model)
{
    if (!model->geometry)
        return;
    model->geometry->meter->observer = NULL;
    fold_destroy(&model->fold, model->geometry);
}

void model_reset(struct model *model)
{
    model->arithmetic_seconds = model->memory_seconds = 0;
}

void model_amend_record(const struct model *model, json_t *record)
{
    if (model->per_flop > 0) {
        record_set_real(record, "compute_gflops", 1e-9 / model->per_flop);
        record_set_flag(record, "memory_bound", model->memory_seconds > model->arithmetic_seconds);
    }
    if (model->checked_cycles > 0)
        record_set_integer(record, "checked_cycles", model->checked_cycles);
    fold_amend_record(&model->fold, model->geometry, record);
}
