#include "harness/study/planner.h"

#include "harness/machine/hosts.h"
#include "harness/machine/launcher.h"
#include "harness/simulation/points.h"
#include "harness/simulation/simulate.h"
#include "harness/study/admission.h"
#include "harness/study/cost.h"
#include "harness/study/ensemble.h"
#include "harness/study/sweep.h"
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
    json_t *names;        /* of the points so far, as a set */
    struct strings hosts; /* with each_node; empty if a batch job has yet to get them */
    int host_count;       /* with each_node; 0 otherwise */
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

/* For a point with its kernel. `work` is in seconds on one core. */
static void launch_for_real(const struct planner *planner, struct point *point,
                            struct placement place, const char *options, double work)
{
    SCOPED(string_free) char *path = program_path(point->kernel);
    SCOPED(text_free) struct text program = {0};
    text_add_shell_word(&program, path);
    text_addf(&program, " %s", options);
    point->command = launcher_line(&planner->launcher, place, text_string(&program));
    point->cost = cost_of_launch(planner->real, place, work);
}

/* For a point that has been given its launch. */
static void complete_point(const struct planner *planner, const struct series *series,
                           struct placement place, struct point *point)
{
    const struct machine *machine = planner->request->machine;
    point->ranks = place.ranks;
    point->nodes = place.nodes;
    point->ranks_per_node = place.ranks_per_node;
    point->time_limit = time_limit(series->setting[STUDY_TIME_LIMIT], point);
    point->fields = json_pack("{ss ss si}", "machine", machine->name, "study", planner->plan->study,
                              "cores_per_node", machine->cores_per_node);
    if (point->kernel != KERNEL_GAUGE)
        plan_describe_nodes(point->fields, place.ranks, place.nodes);
    if (machine->is_simulated)
        simulated_add_fields(point->kernel, machine, point->fields);
}

/* ---- Ensembles ---- */

/* Its point stands before its first user, and is completed when all its users are known. */
static struct ensemble *ensemble_for(struct planner *planner, const struct trial *trial)
{
    const shape lattice =
        field_is_replicated(&trial->field) ? trial->field.period : trial->layout.lattice;
    SCOPED(string_free) char *name = ensemble_name(trial->series, lattice);
    for (size_t i = 0; i < planner->ensemble_count; i++)
        if (strcmp(path_name(planner->ensemble[i].folder), name) == 0)
            return &planner->ensemble[i];

    planner->ensemble =
        array_grow(planner->ensemble, planner->ensemble_count, sizeof *planner->ensemble);
    struct ensemble *ensemble = &planner->ensemble[planner->ensemble_count++];
    *ensemble = (struct ensemble){path_join(planner->request->ensembles, name), trial->series,
                                  lattice, .point = planner->plan->count};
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
    point->job = string_copy(ENSEMBLE_JOB);
    point->records = ensemble->configurations;
    point->disk = ensemble_missing_bytes(ensemble);
    const struct placement place = machine_place(machine, ensemble_ranks(ensemble, machine));
    struct layout layout = {.lattice = ensemble->lattice};
    struct failure ignored;
    if (layout_complete(&layout, place.ranks, false, &ignored))
        point->memory = footprint_per_rank(&(struct workload){KERNEL_GAUGE, layout});
    SCOPED(string_free) char *options = ensemble_options(ensemble, machine);
    launch_for_real(planner, point, place, options, ensemble_cost(ensemble));
    complete_point(planner, ensemble->series, place, point);
}

/* ---- Benchmarks ---- */

static char *job_of(const struct trial *trial, int host)
{
    if (host)
        return string_copy("each-node");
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

static void launch_benchmark(const struct planner *planner, const struct trial *trial,
                             struct point *point)
{
    const struct machine *machine = planner->request->machine;
    const struct placement place = trial_placement(trial, machine);
    SCOPED(string_free) char *fixed = trial_options(trial, machine);
    SCOPED(text_free) struct text options = {0};
    text_addf(&options, "%s --gauge", fixed);
    text_add_shell_word(&options, point->gauge ? point->gauge : trial->field.word);
    if (machine->is_simulated) {
        SCOPED(string_free) char *cluster = simulated_machine_options(trial, machine);
        point->command = simulate_line(trial->kernel, place.ranks, cluster, text_string(&options));
        point->cost = simulated_cost(trial);
    } else {
        launch_for_real(planner, point, place, text_string(&options), cost_of_trial(trial));
    }
    complete_point(planner, trial->series, place, point);
}

/* `host` counts from 1 with each_node, and is 0 otherwise. */
static void add_benchmark(struct planner *planner, const struct trial *trial, double memory,
                          int host)
{
    const struct machine *machine = planner->request->machine;
    struct ensemble *ensemble = trial->field.is_generated ? ensemble_for(planner, trial) : NULL;
    const char *field = ensemble      ? path_name(ensemble->folder)
                        : trial->file ? trial->file->identity
                                      : trial->field.word;
    const char *host_name = planner->hosts.count ? planner->hosts.item[host - 1] : NULL;
    SCOPED(json_release) json_t *fields = json_object();
    trial_add_fields(trial, fields);
    if (host_name)
        json_object_set_new(fields, "screened", json_string(host_name));
    SCOPED(string_free) char *own_label = trial_label(trial);
    SCOPED(string_free)
    char *label = string_format("%s%s%.0d", own_label, host ? "-host" : "", host);
    SCOPED(string_free) char *parameters = parameters_of(trial, machine, fields, field);
    SCOPED(string_free) char *name = point_name(planner, trial->kernel, label, parameters);
    if (json_object_get(planner->names, name))
        return; /* listed twice, as by "ranks = all, 2" */
    json_object_set_new(planner->names, name, json_true());

    SCOPED(string_free) char *title = trial_title(trial);
    struct point *point = plan_add_point(planner->plan);
    *point = (struct point){.name = string_copy(name),
                            .title = host_name ? string_format("%s, %s", host_name, title)
                                     : host    ? string_format("node %d, %s", host, title)
                                               : string_copy(title),
                            .job = job_of(trial, host),
                            .kernel = trial->kernel,
                            .host = host,
                            .records = trial_records(trial),
                            .memory = memory,
                            .is_tuning = series_says(trial->series, STUDY_TUNE)};
    if (ensemble) {
        ensemble->configurations = most(ensemble->configurations, trial->configuration);
        ensemble->most_ranks = most(ensemble->most_ranks, trial->size.ranks);
        point->ensemble = string_copy(planner->plan->point[ensemble->point].name);
        point->gauge = ensemble_file(ensemble, trial->configuration);
    } else if (trial->file) {
        point->gauge = string_copy(trial->file->path);
    }
    launch_benchmark(planner, trial, point);
    json_object_update(point->fields, fields);
    if (host)
        point->nodes = planner->host_count;
}

static void add_notes(struct plan *plan, const struct trial *trial, const struct machine *machine)
{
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

static void plan_trial(const struct trial *asked, void *context)
{
    struct planner *planner = context;
    const struct machine *machine = planner->request->machine;
    struct trial trial = *asked;
    struct admission admission = {0};
    struct failure why;
    if (trial_admit(&trial, machine, planner->real, &admission, &why)) {
        for (int host = planner->host_count > 0; host <= planner->host_count; host++)
            add_benchmark(planner, &trial, admission.memory, host);
        add_notes(planner->plan, &trial, machine);
        return;
    }
    SCOPED(string_free) char *where = trial_whereabouts(&trial);
    SCOPED(string_free)
    char *reason = string_format("%s: %s: %s", trial.series->name, where, why.message);
    plan_skip(planner->plan, reason, most(planner->host_count, 1),
              admission.memory * trial.size.ranks);
    planner->plan->lacks_cores = planner->plan->lacks_cores || admission.lacks_cores;
}

/* On up to two nodes, to see the network, and in an allocation that the study has anyway. */
static void add_probe(const struct planner *planner)
{
    const struct machine *machine = planner->request->machine;
    struct point largest = {0};
    for (size_t i = 0; i < planner->plan->count; i++) {
        const struct point *point = &planner->plan->point[i];
        if (point->kernel != KERNEL_GAUGE && !point->host && point->nodes <= 2 &&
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
    struct point *point = plan_add_point(planner->plan);
    *point = (struct point){
        .name = point_name(planner, KERNEL_PROBE, label, options),
        .title = string_format("probe: the machine's limits on %d rank%s", ranks, plural(ranks)),
        .job = largest.job ? string_copy(largest.job) : string_format("ranks-%d", ranks),
        .kernel = KERNEL_PROBE,
        .records = 1};
    launch_for_real(planner, point, place, options, 4.0 * ranks);
    complete_point(planner, &planner->request->study->common, place, point);
}

/* ---- The whole study ---- */

/* A machine that submits jobs learns its hosts only in the job. */
static bool find_hosts(struct planner *planner, struct failure *why)
{
    const struct machine *machine = planner->request->machine;
    if (!series_says(&planner->request->study->common, STUDY_EACH_NODE))
        return true;
    if (machine->is_simulated)
        return fail(why, STATUS_USAGE,
                    "the nodes of a simulated machine are all alike; run %s on a real one",
                    planner->request->study->name);
    const bool found = machine->uses_scheduler ? launcher_check_pinning(machine, why)
                                               : machine_hosts(machine, &planner->hosts, why);
    planner->host_count = planner->hosts.count ? (int)planner->hosts.count : machine->nodes;
    return found;
}

static bool check_size(const struct planner *planner, const struct gauge_files *files,
                       struct failure *why)
{
    const struct request *request = planner->request;
    double points = 0;
    for (size_t i = 0; i < request->study->count; i++) {
        const struct series *series = &request->study->series[i];
        const struct setting *masses = series->setting[series_mass_key(series)];
        if (masses->count > PLAN_MAX_KAPPAS)
            return fail(why, STATUS_USAGE, "%s: a section has at most %d kappas; split it",
                        masses->origin, PLAN_MAX_KAPPAS);
        if (!field_check(series, why))
            return false;
        points += most(planner->host_count, 1) *
                  sweep_size(&(struct sweep){
                      .series = series, .machine = request->machine, .files = &files[i]});
    }
    if (points <= PLAN_MAX_POINTS)
        return true;
    return fail(why, STATUS_USAGE,
                "the study %s has %.15g points, and the limit is %d; shorten its lists, lower "
                "%s, or split it",
                request->study->name, points, PLAN_MAX_POINTS,
                planner->host_count > 1 ? "machine.nodes" : "repetitions or configurations");
}

static bool inspect_programs(struct planner *planner, struct failure *why)
{
    const struct study *study = planner->request->study;
    const struct machine *machine = planner->request->machine;
    const bool simulates_now = machine->is_simulated && planner->request->runs_now;
    bool is_used[KERNELS] = {[KERNEL_PROBE] = series_says(&study->common, STUDY_PROBE)};
    for (size_t i = 0; i < study->count; i++) {
        const struct series *series = &study->series[i];
        for (size_t k = 0; k < series->setting[STUDY_KERNELS]->count; k++)
            is_used[(int)series->setting[STUDY_KERNELS]->value[k].number] = true;
        if (series_has_gauge_files(series) || series_generates_gauge(series))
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

static bool find_files(struct planner *planner, struct gauge_files *files, struct failure *why)
{
    const struct study *study = planner->request->study;
    for (size_t i = 0; i < study->count; i++) {
        if (series_has_gauge_files(&study->series[i]) &&
            !gauge_files_find(study, &study->series[i], planner->request->machine, &files[i], why))
            return false;
        for (size_t f = 0; f < files[i].count; f++) {
            const struct gauge_file *file = &files[i].file[f];
            SCOPED(string_free)
            char *reason = string_format("%s: %s: %s", study->series[i].name, path_name(file->path),
                                         file->problem ? file->problem : "");
            if (file->problem)
                plan_skip(planner->plan, reason, 1, 0);
        }
    }
    return true;
}

/* Every section has its turn before any is repeated, so a drift of the machine meets them alike. */
static void plan_repetitions(struct planner *planner, const struct gauge_files *files)
{
    const struct study *study = planner->request->study;
    bool goes_on = true;
    for (int repetition = 1; goes_on; repetition++) {
        goes_on = false;
        for (size_t i = 0; i < study->count; i++) {
            const struct sweep sweep = {&study->series[i], planner->request->machine, &files[i],
                                        plan_trial, planner};
            if (repetition > setting_number(sweep.series->setting[STUDY_REPETITIONS]))
                continue;
            sweep_run(&sweep, repetition);
            goes_on = true;
        }
    }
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
    const bool planned = find_hosts(&planner, why) && check_size(&planner, files, why) &&
                         inspect_programs(&planner, why) && find_files(&planner, files, why) &&
                         check_size(&planner, files, why);
    if (planned)
        plan_repetitions(&planner, files);
    for (size_t i = 0; i < planner.ensemble_count; i++) {
        complete_ensemble(&planner, &planner.ensemble[i]);
        free(planner.ensemble[i].folder);
    }
    if (planned && plan->count > 0 && series_says(&study->common, STUDY_PROBE))
        add_probe(&planner);

    for (size_t i = 0; i < study->count; i++)
        gauge_files_free(&files[i]);
    free(files);
    free(planner.ensemble);
    strings_free(&planner.hosts);
    json_decref(planner.names);
    return planned;
}
