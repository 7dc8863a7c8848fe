#include "harness/study/sweep.h"

#include "harness/study/axes.h"

#include <math.h>
#include <stdlib.h>

static int configuration_count(const struct sweep *sweep)
{
    const struct setting *configurations = sweep->series->setting[STUDY_CONFIGURATIONS];
    if (series_has_gauge_files(sweep->series))
        return (int)sweep->files->count;
    return series_generates_gauge(sweep->series) && configurations->count
               ? (int)setting_number(configurations)
               : 1;
}

/* NULL if each file's own holds. */
static const struct setting *lattices_of(const struct series *series)
{
    const struct setting *local = series->setting[STUDY_LOCAL_LATTICE];
    const struct setting *lattices = local->count ? local : series->setting[STUDY_LATTICE];
    const bool fills_them = series_says(series, STUDY_REPLICATE) && lattices->origin;
    return !series_has_gauge_files(series) || fills_them ? lattices : NULL;
}

double sweep_size(const struct sweep *sweep)
{
    const struct series *series = sweep->series;
    const struct setting *kernels = series->setting[STUDY_KERNELS], *lattices = lattices_of(series);
    double per_layout = 0;
    for (size_t k = 0; k < kernels->count; k++) {
        const enum kernel kernel = (enum kernel)kernels->value[k].number;
        double size = kernel_is_solver(kernel) ? configuration_count(sweep) : 1;
        for (int axis = 0; axis < AXES; axis++)
            size *= fmax(1, (double)axis_length(axis_at(axis), series, kernel));
        per_layout += size;
    }
    return per_layout * curve_length(series, sweep->machine) *
           (lattices ? (double)lattices->count : 1) *
           setting_number(series->setting[STUDY_REPETITIONS]);
}

static void sweep_parameters(const struct sweep *sweep, struct trial *trial, int axis)
{
    if (axis == AXES) {
        const struct value *block = trial->value[STUDY_BLOCK];
        trial->layout.block = block ? block->shape : (shape){{0}};
        sweep->visit(trial, sweep->context);
        return;
    }
    const enum study_key key = axis_at(axis)->key;
    const size_t length = axis_length(axis_at(axis), sweep->series, trial->kernel);
    for (size_t i = 0; i < length || i == 0; i++) {
        trial->value[key] = length ? &sweep->series->setting[key]->value[i] : NULL;
        sweep_parameters(sweep, trial, axis + 1);
    }
}

/* `trial.layout` holds the lattice as the study gives it: the local one under weak scaling. */
static void sweep_kernels(const struct sweep *sweep, struct trial trial, struct size size)
{
    trial.size = size;
    trial.layout.grid = size.grid;
    if (sweep->series->setting[STUDY_LOCAL_LATTICE]->count) {
        if (shape_volume(size.grid) == 0)
            trial.layout.grid = weak_grid(trial.layout.lattice, size.ranks, trial.field.period);
        for (int mu = 0; mu < DIMENSIONS; mu++)
            trial.layout.lattice.n[mu] =
                (int)fmin((double)trial.layout.lattice.n[mu] * trial.layout.grid.n[mu], INT32_MAX);
    }
    /* The time of one application does not depend on the field: one configuration is enough. */
    const bool is_first = trial.file ? trial.file->is_first : trial.configuration == 1;
    const struct setting *kernels = sweep->series->setting[STUDY_KERNELS];
    for (size_t k = 0; k < kernels->count; k++) {
        trial.kernel = (enum kernel)kernels->value[k].number;
        if (is_first || kernel_is_solver(trial.kernel))
            sweep_parameters(sweep, &trial, 0);
    }
}

static void note_memory(const struct trial *asked, void *most)
{
    struct trial trial = *asked;
    struct failure ignored;
    const bool has_blocks = kernel_has_blocks(trial.kernel);
    if (layout_fits(trial.layout, trial.size.ranks, has_blocks) &&
        layout_complete(&trial.layout, trial.size.ranks, has_blocks, &ignored))
        *(double *)most = fmax(*(double *)most, trial_memory(&trial));
}

/* The same for every configuration, so that all of them run on the same nodes. */
static double hungriest(struct size size, const void *context)
{
    struct trial trial = *(const struct trial *)context;
    double most = 0;
    trial.file = NULL;
    trial.configuration = 1;
    sweep_kernels(&(struct sweep){trial.series, .visit = note_memory, .context = &most}, trial,
                  size);
    return most;
}

static void sweep_lattices(const struct sweep *sweep, struct trial trial)
{
    const struct setting *lattices = lattices_of(sweep->series);
    for (size_t i = 0; i < (lattices ? lattices->count : trial.file != NULL); i++) {
        trial.layout.lattice = lattices ? lattices->value[i].shape : trial.file->lattice;
        trial.field = field_of(sweep->series, trial.file, trial.layout.lattice);
        struct sizes sizes = {0};
        curve_sizes(
            &(struct curve){sweep->series, sweep->machine, trial.layout.lattice, hungriest, &trial},
            &sizes);
        for (size_t k = 0; k < sizes.count; k++)
            sweep_kernels(sweep, trial, sizes.size[k]);
        free(sizes.size);
    }
}

void sweep_run(const struct sweep *sweep, int repetition)
{
    struct trial trial = {.series = sweep->series, .repetition = repetition};
    for (int i = 0; i < configuration_count(sweep); i++) {
        trial.file = sweep->files->count ? &sweep->files->file[i] : NULL;
        if (trial.file && trial.file->problem)
            continue;
        trial.configuration++;
        sweep_lattices(sweep, trial);
    }
}
