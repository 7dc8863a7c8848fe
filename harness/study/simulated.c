#include "harness/study/simulated.h"

#include "common/footprint.h"
#include "common/number.h"
#include "harness/simulation/simulate.h"
#include "harness/study/cost.h"

#include <string.h>

static const struct {
    enum study_key swept;
    enum machine_key replaced;
} link_keys[] = {
    {STUDY_LINK_BANDWIDTH_MBS, MACHINE_LINK_BANDWIDTH_MBS},
    {STUDY_LINK_LATENCY_US, MACHINE_LINK_LATENCY_US},
};

static enum machine_key speed_of(const struct trial *trial, const struct machine *machine)
{
    const struct value *precision = trial->value[STUDY_PRECISION];
    return cluster_speed_key(machine, trial->kernel,
                             precision && strcmp(precision->text, "32") == 0);
}

/* As `simulate` will decide. */
static struct fold fold_of(const struct trial *trial, const struct machine *machine)
{
    const struct field *field = &trial->field;
    if (!field_is_replicated(field) || !field->word || strcmp(field->word, "thermalised") != 0)
        return (struct fold){0};
    return folding_of(machine, trial->kernel, &trial->layout, trial_placement(trial, machine));
}

/* The trial as this host carries it out. */
static struct trial as_simulated(const struct trial *trial, const struct machine *machine)
{
    const struct fold fold = fold_of(trial, machine);
    struct trial simulated = *trial;
    if (fold.ranks) {
        simulated.layout = fold.layout;
        simulated.size.ranks = fold.ranks;
        simulated.size.memory = 0;
    }
    return simulated;
}

/* The ranks share one process, and with it what a real rank needs for an empty lattice. In its
 * place each has a stack and buffers, for which runs on 288 ranks took 4 to 6 MiB. */
static double host_memory(const struct trial *simulated)
{
    const struct workload workload = trial_workload(simulated);
    const double simulated_rank = 6.0 * 1024 * 1024;
    return simulated->size.ranks * (simulated_rank + footprint_of_fields(&workload));
}

double simulated_memory(const struct trial *trial, const struct machine *machine)
{
    const struct trial simulated = as_simulated(trial, machine);
    return host_memory(&simulated) / trial->size.ranks;
}

/* A curve over nodes grows until it meets this limit, so it leaves the host some room. Under strong
 * scaling all its kernels stop where the hungriest does. */
static bool fits_host(const struct trial *trial, const struct machine *host, struct failure *why)
{
    const struct size size = trial->size;
    double bytes = host_memory(trial);
    if (size.memory > 0)
        bytes += size.memory * size.nodes - trial_memory(trial) * size.ranks;
    const double limit = size.nodes ? curve_usable_memory(host) : host->memory_per_node;
    if (host->memory_per_node == 0 || bytes <= limit)
        return true;
    return fail(why, STATUS_USAGE, "simulating %s needs %s of memory, but this host %s %s",
                size.memory > 0 ? "it" : kernel_name(trial->kernel),
                number_format_bytes(bytes).text, size.nodes ? "can spare" : "has",
                number_format_bytes(limit).text);
}

bool simulated_check(const struct trial *trial, const struct machine *machine,
                     const struct machine *host, struct failure *why)
{
    if (machine->is_simulated) {
        const struct trial simulated = as_simulated(trial, machine);
        return cluster_check(machine, speed_of(trial, machine), simulated.size.ranks, why) &&
               fits_host(&simulated, host, why);
    }
    for (size_t i = 0; i < COUNT_OF(link_keys); i++)
        if (trial->value[link_keys[i].swept])
            return fail(why, STATUS_USAGE,
                        "only a simulated machine can change its %s; try --machine zen5-100g",
                        machine_key_name(link_keys[i].replaced).text);
    return true;
}

char *simulated_machine_options(const struct trial *trial, const struct machine *machine)
{
    struct machine variant = *machine; /* it owns nothing */
    if (trial->size.nodes)
        variant.ranks_per_node = trial_placement(trial, machine).ranks_per_node;
    struct value values[COUNT_OF(link_keys)];
    for (size_t i = 0; i < COUNT_OF(link_keys); i++)
        if (trial->value[link_keys[i].swept]) {
            values[i] = *trial->value[link_keys[i].swept];
            variant.setting[link_keys[i].replaced].value = &values[i];
        }
    return simulate_machine_options(&variant, speed_of(trial, machine));
}

char *simulated_speed_note(const struct trial *trial, const struct machine *machine)
{
    const enum machine_key own = cluster_own_speed_key(trial->kernel, false),
                           used = cluster_speed_key(machine, trial->kernel, false);
    if (used == own)
        return NULL;
    return string_format("%s states no %s, so its %s is assumed for %s.", machine->name,
                         machine_key_name(own).text, machine_key_name(used).text,
                         kernel_name(trial->kernel));
}

/* One core does the work of all ranks. On top of that, the simulator takes about as long over a
 * rank's messages as the solver over this many sites. */
static double sites_per_rank(enum kernel kernel)
{
    return kernel_has_blocks(kernel) ? 4000 : 8000;
}

double simulated_cost(const struct trial *trial, const struct machine *machine)
{
    struct trial alone = as_simulated(trial, machine);
    const double sites = (double)shape_volume(alone.layout.lattice);
    const double messages = kernel_is_solver(trial->kernel)
                                ? alone.size.ranks * sites_per_rank(trial->kernel) / sites
                                : 0;
    alone.size.ranks = 1;
    return cost_of_trial(&alone) * (1 + messages);
}

void simulated_add_fields(enum kernel kernel, const struct machine *machine, json_t *fields)
{
    json_object_set_new(fields, "mode", json_string(schema_mode_name(MODE_SIMULATED)));
    if (kernel == KERNEL_GAUGE) {
        json_object_set_new(fields, "seconds", json_null());
        json_object_set_new(fields, "us_per_site", json_null());
        return;
    }
    if (*machine->cpu)
        json_object_set_new(fields, "cpu", json_string(machine->cpu));
    const enum machine_key speed = cluster_speed_key(machine, kernel, false);
    if (speed != cluster_own_speed_key(kernel, false))
        json_object_set_new(fields, "assumed_speed", json_string(machine_key_name(speed).text));
}
