#include "harness/study/builder.h"

#include "harness/simulation/simulate.h"
#include "harness/study/admission.h"
#include "harness/study/cost.h"
#include "harness/study/simulated.h"
#include "harness/util/files.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

static int most(int a, int b)
{
    return a > b ? a : b;
}

/* ---- What all points share ---- */

/* `parameters` holds what the result depends on, besides the machine and the build. */
static char *point_name(const struct builder *builder, enum kernel kernel, const char *label,
                        const char *parameters)
{
    static const enum machine_key influences[] = {MACHINE_LAUNCHER, MACHINE_LAUNCHER_OPTIONS,
                                                  MACHINE_SETUP, MACHINE_PARTITION, MACHINE_HOSTS};
    const struct machine *machine = builder->machine;
    SCOPED(text_free) struct text identity = {0};
    text_addf(&identity, "%s\n%s\n%s\n%d\n", parameters, machine->name, machine->cpu,
              machine->ranks_per_node);
    for (size_t k = 0; k < COUNT_OF(influences); k++)
        for (size_t i = 0; i < machine->setting[influences[k]].count; i++)
            text_addf(&identity, "%s\n", machine->setting[influences[k]].value[i].text);
    return string_format("%s.%08" PRIx32 ".%s", label, text_hash(&identity),
                         builder->program[kernel].build);
}

/* A limit that the user has chosen for solves must not end an ensemble that takes hours. */
static double time_limit(const struct setting *limit, const struct point *point)
{
    if (setting_is(limit, "none"))
        return 0;
    if (setting_is(limit, "auto"))
        return fmax(600, 100 * point->cost);
    const bool is_benchmark = point->kernel != KERNEL_GAUGE && point->kernel != KERNEL_PROBE;
    return fmax(setting_number(limit), is_benchmark ? 0 : 30 * point->cost);
}

/* For a point with its kernel. `work` is in seconds on one core. */
static void launch_for_real(const struct builder *builder, struct point *point,
                            struct placement place, const char *options, double work)
{
    SCOPED(string_free) char *path = program_path(point->kernel);
    SCOPED(text_free) struct text program = {0};
    text_add_shell_word(&program, path);
    text_addf(&program, " %s", options);
    point->command = launcher_line(&builder->launcher, place, text_string(&program));
    point->cost = cost_of_launch(builder->real, place, work);
}

/* For a point that has been given its launch. */
static void complete_point(const struct builder *builder, const struct series *series,
                           struct placement place, struct point *point)
{
    const struct machine *machine = builder->machine;
    point->ranks = place.ranks;
    point->nodes = place.nodes;
    point->ranks_per_node = place.ranks_per_node;
    point->time_limit = time_limit(series->setting[STUDY_TIME_LIMIT], point);
    point->fields = json_pack("{ss ss si}", "machine", machine->name, "study", builder->plan->study,
                              "cores_per_node", machine->cores_per_node);
    if (point->kernel != KERNEL_GAUGE)
        plan_describe_nodes(point->fields, place.ranks, place.nodes);
    if (machine->is_simulated)
        simulated_add_fields(point->kernel, machine, point->fields);
}

/* ---- Ensembles ---- */

/* Its point stands before its first user, and is completed when all its users are known. */
static struct ensemble *ensemble_for(struct builder *builder, const struct trial *trial)
{
    const shape lattice =
        field_is_replicated(&trial->field) ? trial->field.period : trial->layout.lattice;
    SCOPED(string_free) char *name = ensemble_name(trial->series, lattice);
    for (size_t i = 0; i < builder->ensemble_count; i++)
        if (strcmp(path_name(builder->ensemble[i].folder), name) == 0)
            return &builder->ensemble[i];

    builder->ensemble =
        array_grow(builder->ensemble, builder->ensemble_count, sizeof *builder->ensemble);
    struct ensemble *ensemble = &builder->ensemble[builder->ensemble_count++];
    *ensemble = (struct ensemble){path_join(builder->ensembles, name), trial->series, lattice,
                                  .point = builder->plan->count};
    SCOPED(string_free) char *label = string_format("gauge-%s", name);
    plan_add_point(builder->plan)->name = point_name(builder, KERNEL_GAUGE, label, "");
    return ensemble;
}

static void complete_ensemble(const struct builder *builder, const struct ensemble *ensemble)
{
    const struct machine *machine = builder->real;
    struct point *point = &builder->plan->point[ensemble->point];
    point->title = ensemble_title(ensemble);
    point->kernel = KERNEL_GAUGE;
    point->job = string_copy(ENSEMBLE_JOB);
    point->records = ensemble->configurations;
    point->disk = ensemble_missing_bytes(ensemble);
    const struct placement place = machine_place(machine, ensemble_ranks(ensemble, machine));
    struct layout layout = {.lattice = ensemble->lattice};
    struct failure ignored;
    if (layout_complete(&layout, place.ranks, false, &ignored))
        point->memory = footprint_per_rank(&(struct workload){KERNEL_GAUGE, layout});
    SCOPED(string_free) char *options = ensemble_options(ensemble, machine);
    launch_for_real(builder, point, place, options, ensemble_cost(ensemble));
    complete_point(builder, ensemble->series, place, point);
}

/* ---- Benchmarks ---- */

static char *job_of(const struct trial *trial)
{
    if (trial->size.kind == CURVE_RANKS)
        return string_format("ranks-%d", trial->size.ranks);
    return string_format("nodes-%d", most(trial->size.nodes, 1));
}

/* What the result depends on, besides the machine and the build. */
static char *parameters_of(const struct trial *trial, const struct machine *machine,
                           const json_t *fields, const char *field)
{
    SCOPED(string_free) char *options = trial_options(trial, machine);
    SCOPED(string_free) char *labels = json_dumps(fields, JSON_COMPACT | JSON_SORT_KEYS);
    SCOPED(string_free)
    char *cluster = machine->is_simulated ? simulated_machine_options(trial, machine) : NULL;
    return string_format("%s\n%s\n%s\n%s\n%d%s", trial->series->name, options, labels, field,
                         trial_placement(trial, machine).nodes, cluster ? cluster : "");
}

static void launch_benchmark(const struct builder *builder, const struct trial *trial,
                             struct point *point)
{
    const struct machine *machine = builder->machine;
    const struct placement place = trial_placement(trial, machine);
    SCOPED(string_free) char *fixed = trial_options(trial, machine);
    SCOPED(text_free) struct text options = {0};
    text_addf(&options, "%s --gauge", fixed);
    text_add_shell_word(&options, point->gauge ? point->gauge : trial->field.word);
    if (machine->is_simulated) {
        SCOPED(string_free) char *cluster = simulated_machine_options(trial, machine);
        point->command = simulate_line(trial->kernel, place.ranks, cluster, text_string(&options));
        point->cost = simulated_cost(trial, machine);
    } else {
        launch_for_real(builder, point, place, text_string(&options), cost_of_trial(trial));
    }
    complete_point(builder, trial->series, place, point);
}

static void add_benchmark(struct builder *builder, const struct trial *trial, double memory)
{
    const struct machine *machine = builder->machine;
    struct ensemble *ensemble = trial->field.is_generated ? ensemble_for(builder, trial) : NULL;
    const char *field = ensemble      ? path_name(ensemble->folder)
                        : trial->file ? trial->file->identity
                                      : trial->field.word;
    SCOPED(json_release) json_t *fields = json_object();
    trial_add_fields(trial, fields);
    SCOPED(string_free) char *label = trial_label(trial);
    SCOPED(string_free) char *parameters = parameters_of(trial, machine, fields, field);
    SCOPED(string_free) char *name = point_name(builder, trial->kernel, label, parameters);
    if (json_object_get(builder->names, name))
        return; /* listed twice, as by "ranks = all, 2" */
    if (!builder->names)
        builder->names = json_object();
    json_object_set_new(builder->names, name, json_true());

    struct point *point = plan_add_point(builder->plan);
    *point = (struct point){.name = string_copy(name),
                            .title = trial_title(trial),
                            .job = job_of(trial),
                            .kernel = trial->kernel,
                            .records = trial_records(trial),
                            .memory = memory,
                            .is_tuning = series_says(trial->series, STUDY_TUNE)};
    if (ensemble) {
        ensemble->configurations = most(ensemble->configurations, trial->configuration);
        ensemble->most_ranks = most(ensemble->most_ranks, trial->size.ranks);
        point->ensemble = string_copy(builder->plan->point[ensemble->point].name);
        point->gauge = ensemble_file(ensemble, trial->configuration);
    } else if (trial->file) {
        point->gauge = string_copy(trial->file->path);
    }
    launch_benchmark(builder, trial, point);
    json_object_update(point->fields, fields);
}

/* What the report would say only after the allocation is spent. */
static void note_placement(struct plan *plan, const struct trial *trial,
                           const struct machine *machine)
{
    const struct placement place = trial_placement(trial, machine);
    const struct setting *series = trial->series->setting[STUDY_SERIES];
    SCOPED(text_free) struct text note = {0};
    if (place.oversubscribed && !series_says(trial->series, STUDY_OVERSUBSCRIBE))
        text_addf(&note,
                  "Warning: ranks_per_node is %d, but cores_per_node %d. Points whose ranks share "
                  "cores give no real timings.",
                  machine->ranks_per_node, machine->cores_per_node);
    else if (strcmp(setting_text(series), "rating") == 0 &&
             place.ranks != (int64_t)place.nodes * machine->cores_per_node)
        text_addf(&note,
                  "Warning: a rating needs one rank on each of the %d cores_per_node, so this "
                  "run will give timings but no rating.",
                  machine->cores_per_node);
    if (note.length)
        plan_note(plan, text_string(&note));
}

static void add_notes(struct plan *plan, const struct trial *trial, const struct machine *machine)
{
    note_placement(plan, trial, machine);
    SCOPED(string_free)
    char *speed = machine->is_simulated ? simulated_speed_note(trial, machine) : NULL;
    if (speed)
        plan_note(plan, speed);
    if (!trial->field.is_fallback)
        return;
    SCOPED(string_free)
    char *note =
        string_format("%s: %s links stand in where an extent is no multiple of 8. Their times per "
                      "site are true; their iteration counts are not a real field's.",
                      trial->series->name, trial->field.word);
    plan_note(plan, note);
}

void builder_add_trial(const struct trial *asked, void *context)
{
    struct builder *builder = context;
    const struct machine *machine = builder->machine;
    struct trial trial = *asked;
    struct admission admission = {0};
    struct failure why;
    if (trial_admit(&trial, machine, builder->real, &admission, &why)) {
        add_benchmark(builder, &trial, admission.memory);
        add_notes(builder->plan, &trial, machine);
        return;
    }
    SCOPED(string_free) char *where = trial_whereabouts(&trial);
    SCOPED(string_free)
    char *reason = string_format("%s: %s: %s", trial.series->name, where, why.message);
    plan_skip(builder->plan, reason, 1, admission.memory * trial.size.ranks);
    builder->plan->lacks_cores = builder->plan->lacks_cores || admission.lacks_cores;
}

/* On up to two nodes, to see the network, and in an allocation that the study has anyway. The
 * points of ensembles have no nodes yet. */
void builder_add_probe(const struct builder *builder, const struct series *common)
{
    const struct machine *machine = builder->machine;
    struct point largest = {0};
    for (size_t i = 0; i < builder->plan->count; i++) {
        const struct point *point = &builder->plan->point[i];
        if (point->nodes >= 1 && point->nodes <= 2 &&
            point->ranks_per_node <= machine->ranks_per_node && point->ranks > largest.ranks)
            largest = *point;
    }
    const struct placement place = largest.job
                                       ? machine_place_on(machine, largest.ranks, largest.nodes)
                                       : machine_place(machine, machine->ranks_per_node);
    const int ranks = place.ranks;
    SCOPED(string_free) char *label = string_format("probe-np%d", ranks);
    SCOPED(string_free)
    char *options =
        string_format("--bind %s --json", setting_text(&machine->setting[MACHINE_BINDING]));
    struct point *point = plan_add_point(builder->plan);
    *point = (struct point){
        .name = point_name(builder, KERNEL_PROBE, label, options),
        .title = string_format("probe: the machine's limits on %d rank%s", ranks, plural(ranks)),
        .job = largest.job ? string_copy(largest.job) : string_format("ranks-%d", ranks),
        .kernel = KERNEL_PROBE,
        .records = 1};
    launch_for_real(builder, point, place, options, 4.0 * ranks);
    complete_point(builder, common, place, point);
}

void builder_finish(struct builder *builder)
{
    for (size_t i = 0; i < builder->ensemble_count; i++) {
        complete_ensemble(builder, &builder->ensemble[i]);
        free(builder->ensemble[i].folder);
    }
    free(builder->ensemble);
    json_decref(builder->names);
}
