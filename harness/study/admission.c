#include "harness/study/admission.h"

#include "common/number.h"
#include "common/subspace.h"
#include "harness/study/simulated.h"

static bool divides(const struct trial *trial, int nodes, int ranks_per_node)
{
    const int64_t ranks = (int64_t)nodes * ranks_per_node;
    return ranks <= INT32_MAX &&
           layout_fits(trial->layout, (int)ranks, kernel_has_blocks(trial->kernel));
}

/* The nearest node count on which the lattice divides, going down (step -1) or up (1); or 0. */
static int next_node_count(const struct trial *trial, int step, int most)
{
    const int ranks_per_node = trial->size.ranks / trial->size.nodes;
    for (int nodes = trial->size.nodes + step; nodes >= 1 && nodes <= most; nodes += step)
        if (divides(trial, nodes, ranks_per_node))
            return nodes;
    return 0;
}

/* Adds to the layout's refusal, which speaks of processes. */
static bool offer_node_counts(const struct trial *trial, const struct machine *machine,
                              struct failure *why)
{
    const char *heading = "; node counts that fit: ";
    for (int step = -1; step <= 1; step += 2) {
        const int nodes = next_node_count(trial, step, machine->nodes);
        if (nodes) {
            failure_set(why, STATUS_USAGE, "%s%s%d", why->message, heading, nodes);
            heading = ", ";
        }
    }
    int fewer = trial->size.ranks / trial->size.nodes;
    while (fewer > 0 && !divides(trial, trial->size.nodes, fewer))
        fewer--;
    if (fewer)
        failure_set(why, STATUS_USAGE, "%s; or --set machine.ranks_per_node=%d", why->message,
                    fewer);
    return false;
}

static bool check_aggregate(const struct trial *trial, struct failure *why)
{
    shape aggregate = trial_workload(trial).aggregate;
    return !trial->value[STUDY_AGGREGATE] || aggregate_complete(&aggregate, &trial->layout, why);
}

static bool check_layout(struct trial *trial, const struct machine *machine, struct failure *why)
{
    for (int mu = 0; mu < DIMENSIONS; mu++)
        if (trial->layout.lattice.n[mu] > SHAPE_MAX_EXTENT)
            return fail(why, STATUS_USAGE,
                        "an extent is above %d; take a shorter local lattice, or a count with "
                        "smaller factors",
                        SHAPE_MAX_EXTENT);
    const bool is_weak = trial->series->setting[STUDY_LOCAL_LATTICE]->count > 0;
    if (!field_fills(&trial->field, trial->layout.lattice, why))
        return is_weak && field_is_replicated(&trial->field)
                   ? fail(why, STATUS_USAGE,
                          "copies of the %s field do not fill it; give a local lattice whose "
                          "extents are multiples of those",
                          shape_format(trial->field.period).text)
                   : false;
    if (layout_complete(&trial->layout, trial->size.ranks, kernel_has_blocks(trial->kernel), why))
        return check_aggregate(trial, why);
    return trial->size.nodes && !is_weak && offer_node_counts(trial, machine, why);
}

static bool check_cores(const struct trial *trial, const struct machine *machine,
                        struct failure *why)
{
    const struct size size = trial->size;
    const bool is_screened = series_says(trial->series, STUDY_EACH_NODE);
    if (is_screened && (size.nodes > 1 || size.ranks > machine->ranks_per_node))
        return fail(why, STATUS_USAGE,
                    "with each_node a point has one node of %d cores; set nodes=1, and "
                    "machine.nodes or machine.hosts for those to try",
                    machine->ranks_per_node);
    if (series_says(trial->series, STUDY_OVERSUBSCRIBE))
        return true;
    if (size.nodes > machine->nodes)
        return fail(why, STATUS_USAGE, "needs %d nodes, but %s has %d", size.nodes, machine->name,
                    machine->nodes);
    if (size.ranks > machine_capacity(machine))
        return fail(why, STATUS_USAGE, "needs %d cores, but %s offers %d", size.ranks,
                    machine->name, machine_capacity(machine));
    return true;
}

static bool check_memory(const struct trial *trial, const struct machine *machine, double per_rank,
                         struct failure *why)
{
    const double usable = curve_usable_memory(machine);
    if (trial->size.memory > usable)
        return fail(why, STATUS_USAGE, "needs %s of memory per node, but %s %s %s%s",
                    number_format_bytes(trial->size.memory).text, machine->name,
                    machine->memory_per_node > 0 ? "can spare" : "is assumed to spare",
                    number_format_bytes(usable).text,
                    machine->memory_per_node > 0 ? "" : "; state its memory_per_node");
    const double per_node = per_rank * trial_placement(trial, machine).ranks_per_node;
    if (machine->memory_per_node > 0 && per_node > machine->memory_per_node)
        return fail(why, STATUS_USAGE, "%s needs %s of memory per node, but %s has %s",
                    kernel_name(trial->kernel), number_format_bytes(per_node).text, machine->name,
                    number_format_bytes(machine->memory_per_node).text);
    return true;
}

bool trial_admit(struct trial *trial, const struct machine *machine, const struct machine *host,
                 struct admission *admission, struct failure *why)
{
    if ((trial->size.nodes && !check_cores(trial, machine, why)) ||
        !check_layout(trial, machine, why))
        return false;
    admission->memory = trial_memory(trial);
    if (!check_cores(trial, machine, why)) {
        admission->lacks_cores = trial->size.kind == CURVE_RANKS;
        return false;
    }
    if (!check_memory(trial, machine, admission->memory, why))
        return false;
    if (machine->is_simulated)
        admission->memory = simulated_memory(trial, machine);
    return simulated_check(trial, machine, host, why);
}
