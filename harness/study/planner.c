#include "harness/study/planner.h"

#include "common/footprint.h"
#include "common/number.h"
#include "harness/machine/launcher.h"
#include "harness/simulation/points.h"
#include "harness/simulation/simulate.h"
#include "harness/study/ensemble.h"
#include "harness/study/trial.h"
#include "harness/util/files.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

struct planner {
    const struct request *request;
    struct plan *plan;
    struct program program[KERNELS];
    const struct machine *real; /* the request's machine, or this host if that is simulated */
    struct launcher launcher;
    json_t *names; /* of the points so far, as a set */
    struct ensemble *ensemble;
    size_t ensemble_count;
};

static int most(int a, int b)
{
    return a > b ? a : b;
}

/* ---- What all points share ---- */

/* `parameters` holds what the result depends on, besides the machine and the build. */
static char *point_name(const struct planner *planner, enum kernel kernel, const char *label,
                        const char *parameters)
{
    static const enum machine_key influences[] = {MACHINE_LAUNCHER, MACHINE_LAUNCHER_OPTIONS,
                                                  MACHINE_SETUP, MACHINE_PARTITION, MACHINE_HOSTS};
    const struct machine *machine = planner->request->machine;
    SCOPED(text_free) struct text identity = {0};
    text_addf(&identity, "%s\n%s\n%s\n%d\n", parameters, machine->name, machine->cpu,
              machine->ranks_per_node);
    for (size_t k = 0; k < COUNT_OF(influences); k++)
        for (size_t i = 0; i < machine->setting[influences[k]].count; i++)
            text_addf(&identity, "%s\n", machine->setting[influences[k]].value[i].text);
    return string_format("%s.%08" PRIx32 ".%s", label, text_hash(&identity),
                         planner->program[kernel].build);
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

/* For a point with its kernel and ranks. `work` is in seconds on one core. */
static void launch_for_real(const struct planner *planner, struct point *point, const char *options,
                            double work)
{
    const struct machine *machine = planner->real;
    const struct placement place = machine_place(machine, point->ranks);
    SCOPED(string_free) char *path = program_path(point->kernel);
    SCOPED(text_free) struct text program = {0};
    text_add_shell_word(&program, path);
    text_addf(&program, " %s", options);
    point->command = launcher_line(&planner->launcher, place, text_string(&program));

    const double sharing = fmax(1, (double)place.ranks_per_node / machine->cores_per_node);
    point->cost = (0.5 + work / point->ranks) * sharing;
}

/* For a point that has been given its launch. */
static void complete_point(const struct planner *planner, const struct series *series,
                           struct point *point)
{
    const struct machine *machine = planner->request->machine;
    point->job = point->kernel == KERNEL_GAUGE ? string_copy(ENSEMBLE_JOB)
                                               : string_format("ranks-%d", point->ranks);
    point->time_limit = time_limit(series->setting[STUDY_TIME_LIMIT], point);
    point->fields = json_pack("{ss ss si}", "machine", machine->name, "study", planner->plan->study,
                              "cores_per_node", machine->cores_per_node);
    if (machine->is_simulated)
        simulated_add_fields(point->kernel, machine, point->fields);
}

/* ---- Ensembles ---- */

/* Its point stands before its first user, and is completed when all its users are known. */
static struct ensemble *ensemble_for(struct planner *planner, const struct trial *trial)
{
    SCOPED(string_free) char *name = ensemble_name(trial->series, trial->layout.lattice);
    for (size_t i = 0; i < planner->ensemble_count; i++)
        if (strcmp(path_name(planner->ensemble[i].folder), name) == 0)
            return &planner->ensemble[i];

    planner->ensemble =
        array_grow(planner->ensemble, planner->ensemble_count, sizeof *planner->ensemble);
    struct ensemble *ensemble = &planner->ensemble[planner->ensemble_count++];
    *ensemble = (struct ensemble){path_join(planner->request->ensembles, name), trial->series,
                                  trial->layout.lattice, .point = planner->plan->count};
    SCOPED(string_free) char *label = string_format("gauge-%s", name);
    plan_add_point(planner->plan)->name = point_name(planner, KERNEL_GAUGE, label, "");
    return ensemble;
}

static void complete_ensemble(const struct planner *planner, const struct ensemble *ensemble)
{
    const struct machine *machine = planner->real;
    struct point *point = &planner->plan->point[ensemble->point];
    point->title = ensemble_title(ensemble);
    point->kernel = KERNEL_GAUGE;
    point->ranks = ensemble_ranks(ensemble, machine);
    point->records = ensemble->configurations;
    struct layout layout = {.lattice = ensemble->lattice};
    struct failure ignored;
    if (layout_complete(&layout, point->ranks, false, &ignored))
        point->memory = footprint_per_rank(&(struct workload){KERNEL_GAUGE, layout});
    SCOPED(string_free) char *options = ensemble_options(ensemble, machine);
    launch_for_real(planner, point, options, ensemble_cost(ensemble));
    complete_point(planner, ensemble->series, point);
}

/* ---- Benchmarks ---- */

/* Completes the trial's layout, or says why it cannot run. Sets `memory` once that is known. */
static bool check_trial(const struct planner *planner, struct trial *trial, double *memory,
                        struct failure *why)
{
    const struct machine *machine = planner->request->machine;
    for (int mu = 0; mu < DIMENSIONS; mu++)
        if (trial->layout.lattice.n[mu] > SHAPE_MAX_EXTENT)
            return fail(why, STATUS_USAGE, "an extent is above %d", SHAPE_MAX_EXTENT);
    if (!layout_complete(&trial->layout, trial->ranks, kernel_has_blocks(trial->kernel), why))
        return false;

    const char *kernel = kernel_name(trial->kernel);
    const struct workload workload = trial_workload(trial);
    *memory = footprint_per_rank(&workload);
    if (trial->ranks > machine_capacity(machine) &&
        setting_number(trial->series->setting[STUDY_OVERSUBSCRIBE]) == 0) {
        planner->plan->lacks_cores = true;
        return fail(why, STATUS_USAGE, "needs %d cores, but %s offers %d", trial->ranks,
                    machine->name, machine_capacity(machine));
    }
    const double per_node = *memory * machine_place(machine, trial->ranks).ranks_per_node;
    if (machine->memory_per_node > 0 && per_node > machine->memory_per_node)
        return fail(why, STATUS_USAGE, "%s needs %s of memory per node, but %s has %s", kernel,
                    number_format_bytes(per_node).text, machine->name,
                    number_format_bytes(machine->memory_per_node).text);
    if (machine->is_simulated)
        *memory = simulated_memory(trial);
    return simulated_check(trial, machine, planner->real, why);
}

static void add_benchmark(struct planner *planner, const struct trial *trial, double memory)
{
    const struct machine *machine = planner->request->machine;
    const struct setting *const *setting = trial->series->setting;
    struct ensemble *ensemble = trial_generates_gauge(trial) ? ensemble_for(planner, trial) : NULL;
    const char *field = trial->file ? trial->file->identity : setting_text(setting[STUDY_GAUGE]);
    SCOPED(text_free) struct text options = {0};
    SCOPED(string_free) char *label = trial_label(trial);
    SCOPED(string_free) char *fixed = trial_options(trial, machine);
    SCOPED(json_release) json_t *fields = json_object();
    trial_add_fields(trial, fields);
    SCOPED(string_free) char *labels = json_dumps(fields, JSON_COMPACT | JSON_SORT_KEYS);
    SCOPED(string_free)
    char *cluster = machine->is_simulated ? simulated_machine_options(trial, machine) : NULL;
    SCOPED(string_free)
    char *parameters =
        string_format("%s\n%s\n%s\n%s\n%d%s", trial->series->name, fixed, labels,
                      ensemble ? path_name(ensemble->folder) : field,
                      machine_place(machine, trial->ranks).nodes, cluster ? cluster : "");
    SCOPED(string_free) char *name = point_name(planner, trial->kernel, label, parameters);
    if (json_object_get(planner->names, name))
        return; /* listed twice, as by "ranks = all, 2" */
    json_object_set_new(planner->names, name, json_true());

    struct point *point = plan_add_point(planner->plan);
    *point = (struct point){.name = string_copy(name),
                            .title = trial_title(trial),
                            .kernel = trial->kernel,
                            .ranks = trial->ranks,
                            .records = trial_records(trial),
                            .memory = memory,
                            .is_tuning = setting_number(setting[STUDY_TUNE]) != 0};
    if (ensemble) {
        ensemble->configurations = most(ensemble->configurations, trial->configuration);
        ensemble->most_ranks = most(ensemble->most_ranks, trial->ranks);
        point->ensemble = string_copy(planner->plan->point[ensemble->point].name);
        point->gauge = ensemble_file(ensemble, trial->configuration);
    } else if (trial->file) {
        point->gauge = string_copy(trial->file->path);
    }
    text_addf(&options, "%s --gauge", fixed);
    text_add_shell_word(&options, point->gauge ? point->gauge : field);
    if (cluster) {
        point->command = simulate_line(trial->kernel, trial->ranks, cluster, text_string(&options));
        point->cost = simulated_cost(trial);
    } else {
        launch_for_real(planner, point, text_string(&options), trial_cost(trial));
    }
    complete_point(planner, trial->series, point);
    json_object_update(point->fields, fields);
}

static void plan_trial(const struct trial *asked, void *context)
{
    struct planner *planner = context;
    struct trial trial = *asked;
    struct failure why;
    double memory = 0;
    if (check_trial(planner, &trial, &memory, &why)) {
        add_benchmark(planner, &trial, memory);
        return;
    }
    SCOPED(string_free)
    char *reason = string_format("%s: %s on %d rank%s: %s", trial.series->name,
                                 shape_format(trial.layout.lattice).text, trial.ranks,
                                 plural(trial.ranks), why.message);
    plan_skip(planner->plan, reason, 1, memory * trial.ranks);
}

/* On up to two nodes, to see the network, and in an allocation that the study has anyway. */
static void add_probe(const struct planner *planner)
{
    const struct machine *machine = planner->request->machine;
    const int limit = machine->ranks_per_node * (machine->nodes > 1 ? 2 : 1);
    int ranks = 0;
    for (size_t i = 0; i < planner->plan->count; i++) {
        const struct point *point = &planner->plan->point[i];
        if (point->kernel != KERNEL_GAUGE && point->ranks <= limit)
            ranks = most(ranks, point->ranks);
    }
    if (ranks == 0)
        ranks = machine->ranks_per_node;
    SCOPED(string_free) char *label = string_format("probe-np%d", ranks);
    SCOPED(string_free)
    char *options =
        string_format("--bind %s --json", setting_text(&machine->setting[MACHINE_BINDING]));
    struct point *point = plan_add_point(planner->plan);
    *point = (struct point){
        .name = point_name(planner, KERNEL_PROBE, label, options),
        .title = string_format("probe: the machine's limits on %d rank%s", ranks, plural(ranks)),
        .kernel = KERNEL_PROBE,
        .ranks = ranks,
        .records = 1};
    launch_for_real(planner, point, options, 4.0 * ranks);
    complete_point(planner, &planner->request->study->common, point);
}

/* ---- The whole study ---- */

static bool check_size(const struct request *request, const struct gauge_files *files,
                       struct failure *why)
{
    double points = 0;
    for (size_t i = 0; i < request->study->count; i++) {
        const struct series *series = &request->study->series[i];
        const struct setting *kappas = series->setting[STUDY_KAPPA];
        if (kappas->count > PLAN_MAX_KAPPAS)
            return fail(why, STATUS_USAGE, "%s: a section has at most %d kappas; split it",
                        kappas->origin, PLAN_MAX_KAPPAS);
        points += sweep_size(
            &(struct sweep){.series = series, .machine = request->machine, .files = &files[i]});
    }
    if (points <= PLAN_MAX_POINTS)
        return true;
    return fail(why, STATUS_USAGE,
                "the study %s has %.15g points, and the limit is %d; shorten its lists, lower "
                "repetitions or configurations, or split it",
                request->study->name, points, PLAN_MAX_POINTS);
}

static bool inspect_programs(struct planner *planner, struct failure *why)
{
    const struct study *study = planner->request->study;
    const struct machine *machine = planner->request->machine;
    const bool simulates_now = machine->is_simulated && planner->request->runs_now;
    bool is_used[KERNELS] = {[KERNEL_PROBE] =
                                 setting_number(study->common.setting[STUDY_PROBE]) != 0};
    for (size_t i = 0; i < study->count; i++) {
        const struct series *series = &study->series[i];
        for (size_t k = 0; k < series->setting[STUDY_KERNELS]->count; k++)
            is_used[(int)series->setting[STUDY_KERNELS]->value[k].number] = true;
        if (series_has_gauge_files(series) || setting_is(series->setting[STUDY_GAUGE], "generate"))
            is_used[KERNEL_GAUGE] = true;
    }
    enum mpi_library library = MPI_LIBRARY_UNKNOWN;
    for (enum kernel kernel = 0; kernel < (enum kernel)KERNELS; kernel++) {
        if (is_used[kernel] && !program_inspect(kernel, &planner->program[kernel], why))
            return false;
        if (is_used[kernel] && simulates_now && (int)kernel < TIMED_KERNELS &&
            !simulate_is_installed(machine, kernel, why))
            return false;
        if (library == MPI_LIBRARY_UNKNOWN)
            library = planner->program[kernel].library;
    }
    planner->launcher = launcher_find(planner->real, library);
    if (planner->launcher.is_missing && planner->request->runs_now)
        return fail(why, STATUS_USAGE,
                    "mpirun is not in PATH; install MPI (Debian: openmpi-bin), load its module, or "
                    "name a launcher in a machine file");
    return true;
}

static bool plan_series(struct planner *planner, struct gauge_files *files, struct failure *why)
{
    const struct request *request = planner->request;
    const struct study *study = request->study;
    for (size_t i = 0; i < study->count; i++)
        if (series_has_gauge_files(&study->series[i]) &&
            !gauge_files_find(study, &study->series[i], request->machine, &files[i], why))
            return false;
    if (!check_size(request, files, why))
        return false;
    for (size_t i = 0; i < study->count; i++) {
        for (size_t f = 0; f < files[i].count; f++) {
            const struct gauge_file *file = &files[i].file[f];
            SCOPED(string_free)
            char *reason = string_format("%s: %s: %s", study->series[i].name, path_name(file->path),
                                         file->problem ? file->problem : "");
            if (file->problem)
                plan_skip(planner->plan, reason, 1, 0);
        }
        sweep_run(
            &(struct sweep){&study->series[i], request->machine, &files[i], plan_trial, planner});
    }
    return true;
}

bool plan_make(const struct request *request, struct plan *plan, struct failure *why)
{
    const struct study *study = request->study;
    plan->study = string_copy(study->name);
    plan->machine = string_copy(request->machine->name);
    plan->command = string_copy(request->command);

    SCOPED(machine_free) struct machine host = {0};
    const bool is_simulated = request->machine->is_simulated;
    if (is_simulated && !machine_load(NULL, &(struct ini){0}, &host, why))
        return false;

    struct planner planner = {.request = request,
                              .plan = plan,
                              .real = is_simulated ? &host : request->machine,
                              .names = json_object()};
    struct gauge_files *files = allocate(study->count, sizeof *files);
    const bool planned = check_size(request, files, why) && inspect_programs(&planner, why) &&
                         plan_series(&planner, files, why);
    for (size_t i = 0; i < planner.ensemble_count; i++) {
        complete_ensemble(&planner, &planner.ensemble[i]);
        free(planner.ensemble[i].folder);
    }
    if (planned && plan->count > 0 && setting_number(study->common.setting[STUDY_PROBE]) != 0)
        add_probe(&planner);

    for (size_t i = 0; i < study->count; i++)
        gauge_files_free(&files[i]);
    free(files);
    free(planner.ensemble);
    json_decref(planner.names);
    return planned;
}
