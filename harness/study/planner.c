#include "harness/study/planner.h"

#include "harness/simulation/simulate.h"
#include "harness/study/builder.h"
#include "harness/study/each_node.h"
#include "harness/study/sweep.h"
#include "harness/util/files.h"

#include <stdlib.h>

static bool check_size(const struct request *request, const struct gauge_files *files, int hosts,
                       struct failure *why)
{
    double points = 0;
    for (size_t i = 0; i < request->study->count; i++) {
        const struct series *series = &request->study->series[i];
        const struct setting *masses = series->setting[series_mass_key(series)];
        if (masses->count > PLAN_MAX_KAPPAS)
            return fail(why, STATUS_USAGE, "%s: a section has at most %d kappas; split it",
                        masses->origin, PLAN_MAX_KAPPAS);
        if (!field_check(series, why))
            return false;
        points += sweep_size(
            &(struct sweep){.series = series, .machine = request->machine, .files = &files[i]});
    }
    if (points > PLAN_MAX_POINTS)
        return fail(why, STATUS_USAGE,
                    "the study %s has %.15g points, and the limit is %d; shorten its lists, lower "
                    "repetitions or configurations, or split it",
                    request->study->name, points, PLAN_MAX_POINTS);
    if (points * hosts > PLAN_MAX_HOST_POINTS)
        return fail(why, STATUS_USAGE,
                    "the study %s has %.15g points over %d hosts, and the limit is %d; try fewer "
                    "at once, with --set machine.nodes=%d",
                    request->study->name, points * hosts, hosts, PLAN_MAX_HOST_POINTS,
                    (int)(PLAN_MAX_HOST_POINTS / points));
    return true;
}

static bool inspect_programs(const struct request *request, struct builder *builder,
                             struct failure *why)
{
    const struct study *study = request->study;
    const struct machine *machine = request->machine;
    const bool simulates_now = machine->is_simulated && request->runs_now;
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
        if (is_used[kernel] && !program_inspect(kernel, &builder->program[kernel], why))
            return false;
        if (is_used[kernel] && simulates_now && (int)kernel < TIMED_KERNELS &&
            !simulate_is_installed(machine, kernel, why))
            return false;
        if (library == MPI_LIBRARY_UNKNOWN)
            library = builder->program[kernel].library;
    }
    builder->launcher = launcher_find(builder->real, library);
    if (builder->launcher.is_missing && request->runs_now)
        return fail(why, STATUS_USAGE,
                    "mpirun is not in PATH; install MPI (Debian: openmpi-bin), load its module, or "
                    "name a launcher in a machine file");
    return true;
}

static bool find_files(const struct request *request, struct plan *plan, struct gauge_files *files,
                       struct failure *why)
{
    const struct study *study = request->study;
    for (size_t i = 0; i < study->count; i++) {
        if (series_has_gauge_files(&study->series[i]) &&
            !gauge_files_find(study, &study->series[i], request->machine, &files[i], why))
            return false;
        for (size_t f = 0; f < files[i].count; f++) {
            const struct gauge_file *file = &files[i].file[f];
            SCOPED(string_free)
            char *reason = string_format("%s: %s: %s", study->series[i].name, path_name(file->path),
                                         file->problem ? file->problem : "");
            if (file->problem)
                plan_skip(plan, reason, 1, 0);
        }
    }
    return true;
}

/* Every section has its turn before any is repeated, so a drift of the machine meets them alike. */
static void plan_repetitions(const struct request *request, struct builder *builder,
                             const struct gauge_files *files)
{
    const struct study *study = request->study;
    bool goes_on = true;
    for (int repetition = 1; goes_on; repetition++) {
        goes_on = false;
        for (size_t i = 0; i < study->count; i++) {
            const struct sweep sweep = {&study->series[i], request->machine, &files[i],
                                        builder_add_trial, builder};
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

    SCOPED(each_node_free) struct each_node each = {0};
    if (series_says(&study->common, STUDY_EACH_NODE) &&
        !each_node_find(request->machine, &each, why))
        return false;

    struct builder builder = {plan, request->machine, is_simulated ? &host : request->machine,
                              request->ensembles};
    struct gauge_files *files = allocate(study->count, sizeof *files);
    const bool planned =
        check_size(request, files, each.count, why) && inspect_programs(request, &builder, why) &&
        find_files(request, plan, files, why) && check_size(request, files, each.count, why);
    if (planned)
        plan_repetitions(request, &builder, files);
    if (planned && plan->count > 0 && series_says(&study->common, STUDY_PROBE))
        builder_add_probe(&builder, &study->common);
    builder_finish(&builder);
    if (each.count)
        each_node_spread(&each, plan);

    for (size_t i = 0; i < study->count; i++)
        gauge_files_free(&files[i]);
    free(files);
    return planned;
}
