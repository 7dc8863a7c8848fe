#include "harness/study/trial.h"

#include "harness/study/axes.h"

#include <ctype.h>

double trial_kappa_c(const struct trial *trial)
{
    const struct setting *kappa_c = trial->series->setting[STUDY_KAPPA_C];
    return kappa_c->origin || trial_number(trial, STUDY_CSW, 0) == 0 ? setting_number(kappa_c) : 0;
}

struct placement trial_placement(const struct trial *trial, const struct machine *machine)
{
    const struct size size = trial->size;
    if (series_says(trial->series, STUDY_EACH_NODE))
        return machine_place_pinned(machine, size.ranks);
    return size.nodes && size.nodes <= machine->nodes
               ? machine_place_on(machine, size.ranks, size.nodes)
               : machine_place(machine, size.ranks);
}

struct workload trial_workload(const struct trial *trial)
{
    const struct value *aggregate = trial->value[STUDY_AGGREGATE];
    return (struct workload){
        .kernel = trial->kernel,
        .layout = trial->layout,
        .clover = trial_number(trial, STUDY_CSW, 0) != 0,
        .nkv = (int)trial_number(trial, STUDY_NKV, kernel_row(trial->kernel)->defaults.nkv),
        .vectors = (int)trial_number(trial, STUDY_VECTORS, 0),
        .aggregate = aggregate ? aggregate->shape : (shape){{0}},
    };
}

double trial_memory(const struct trial *trial)
{
    const struct workload workload = trial_workload(trial);
    return footprint_per_rank(&workload);
}

/* ---- For its program ---- */

/* The idle cores of a whole node are shared out, or one socket would have them all. */
static const char *binding_of(const struct trial *trial, const struct machine *machine)
{
    const struct setting *usual = &machine->setting[MACHINE_BINDING];
    if (trial->value[STUDY_BINDING])
        return trial->value[STUDY_BINDING]->text;
    const bool has_idle_cores =
        trial->size.ranks < (int64_t)trial->size.nodes * machine->ranks_per_node;
    return has_idle_cores && !usual->origin ? "spread" : setting_text(usual);
}

/* Up to `most` values, joined by commas. */
static void add_setting(struct text *line, const char *option, const struct setting *setting,
                        size_t most)
{
    SCOPED(text_free) struct text list = {0};
    for (size_t i = 0; i < setting->count && i < most; i++)
        text_addf(&list, "%s%s", i ? "," : "", setting->value[i].text);
    if (list.length == 0)
        return;
    text_add_shell_word(line, option);
    text_add_shell_word(line, text_string(&list));
}

char *trial_options(const struct trial *trial, const struct machine *machine)
{
    const struct setting *const *setting = trial->series->setting;
    struct text line = {0};
    text_addf(&line, "--lattice %s --grid %s", shape_format(trial->layout.lattice).text,
              shape_format_long(trial->layout.grid).text);
    if (kernel_row(trial->kernel)->flag)
        text_add_shell_word(&line, kernel_row(trial->kernel)->flag);
    if (field_is_replicated(&trial->field))
        text_add(&line, " --replicate");
    if (trial->value[STUDY_BLOCK])
        text_addf(&line, " --block %s", shape_format(trial->layout.block).text);
    for (int i = 0; i < AXES; i++) {
        const struct axis *axis = axis_at(i);
        if (axis->option && trial->value[axis->key])
            text_addf(&line, " %s %s", axis->option, trial->value[axis->key]->text);
    }
    if (trial_number(trial, STUDY_CSW, 0) != 0)
        text_addf(&line, " --csw %s", trial->value[STUDY_CSW]->text);
    add_setting(&line, "--kappa", setting[STUDY_KAPPA],
                setting[STUDY_M0]->count ? 0 : (size_t)trial_records(trial));
    add_setting(&line, "--m0", setting[STUDY_M0], (size_t)trial_records(trial));
    if (kernel_is_solver(trial->kernel)) {
        add_setting(&line, "--tol", setting[STUDY_TOL], 1);
        add_setting(&line, "--max-iter", setting[STUDY_MAX_ITER], 1);
        add_setting(&line, "--repeat", setting[STUDY_SOLVES], 1);
        add_setting(&line, "--source", setting[STUDY_SOURCE], 1);
        if (series_says(trial->series, STUDY_HISTORY) && trial->configuration == 1)
            text_add(&line, " --history");
    } else {
        add_setting(&line, "--samples", setting[STUDY_SAMPLES], 1);
        add_setting(&line, "--sample-time", setting[STUDY_SAMPLE_TIME], 1);
    }
    add_setting(&line, "--boundary", setting[STUDY_BOUNDARY], 1);
    add_setting(&line, "--seed", setting[STUDY_SEED], 1);
    add_setting(&line, "--events", setting[STUDY_EVENTS], SETTING_MAX_VALUES);
    if (trial->value[STUDY_OVERLAP]->number == 0)
        text_add(&line, " --no-overlap");
    text_addf(&line, " --bind %s --json", binding_of(trial, machine));
    return text_take(&line);
}

/* ---- For files and people ---- */

/* The keys that tell this trial from its neighbours, as `before` NAME `between` VALUE. */
static void add_distinctions(struct text *text, const struct trial *trial, const char *before,
                             const char *between)
{
    const bool is_label = *between == '\0';
    const shape_name block = (is_label ? shape_format_long : shape_format)(trial->layout.block);
    for (int key = 0; key < STUDY_KEYS; key++) {
        /* A label must not change when a list grows, or results would not be found again. */
        const bool is_shown = is_label ? key <= STUDY_NKV : trial->series->setting[key]->count > 1;
        if (trial->value[key] && is_shown)
            text_addf(text, "%s%s%s%s", before, study_key_name(key).text, between,
                      key == STUDY_BLOCK ? block.text : trial->value[key]->text);
    }
}

/* Whether the number of ranks alone does not tell which of the study's grids it is. */
static bool shares_its_ranks(const struct trial *trial)
{
    const struct setting *grids = trial->series->setting[STUDY_GRIDS];
    int count = 0;
    for (size_t i = 0; i < grids->count; i++)
        count += shape_volume(grids->value[i].shape) == trial->size.ranks;
    return count > 1;
}

static bool has_configurations(const struct trial *trial)
{
    return trial->file || trial->field.is_generated;
}

char *trial_label(const struct trial *trial)
{
    struct text label = {0};
    text_addf(&label, "%.32s", trial->series->name);
    for (char *c = label.data; *c; c++)
        if (!isalnum((unsigned char)*c))
            *c = '_';
    text_addf(&label, "-%s-%s-np%d", kernel_name(trial->kernel),
              shape_format_long(trial->layout.lattice).text, trial->size.ranks);
    add_distinctions(&label, trial, "-", "");
    if (has_configurations(trial))
        text_addf(&label, "-c%d", trial->configuration);
    if (trial->repetition > 1)
        text_addf(&label, "-r%d", trial->repetition);
    return text_take(&label);
}

char *trial_whereabouts(const struct trial *trial)
{
    const shape_name lattice = shape_format(trial->layout.lattice);
    const int ranks = trial->size.ranks, nodes = trial->size.nodes;
    if (nodes)
        return string_format("%s on %d node%s x %d", lattice.text, nodes, plural(nodes),
                             ranks / nodes);
    return string_format("%s on %d rank%s", lattice.text, ranks, plural(ranks));
}

char *trial_title(const struct trial *trial)
{
    struct text title = {0};
    SCOPED(string_free) char *where = trial_whereabouts(trial);
    text_addf(&title, "%s: %s, %s", trial->series->name, kernel_name(trial->kernel), where);
    if (shares_its_ranks(trial))
        text_addf(&title, ", grid %s", shape_format_long(trial->layout.grid).text);
    add_distinctions(&title, trial, ", ", " ");
    if (has_configurations(trial) && kernel_is_solver(trial->kernel))
        text_addf(&title, ", configuration %d", trial->configuration);
    if (setting_number(trial->series->setting[STUDY_REPETITIONS]) > 1)
        text_addf(&title, ", repetition %d", trial->repetition);
    return text_take(&title);
}

void trial_add_fields(const struct trial *trial, json_t *fields)
{
    const struct setting *const *setting = trial->series->setting;
    const enum curve_kind curve = trial->size.kind;
    SCOPED(string_free)
    char *series = string_format("%s%s",
                                 setting[STUDY_SERIES]->count ? setting_text(setting[STUDY_SERIES])
                                                              : trial->series->name,
                                 curve == CURVE_CORES ? "-cores" : "");
    json_object_set_new(fields, "series", json_string(series));
    if (curve != CURVE_RANKS)
        json_object_set_new(fields, "curve", json_string(curve == CURVE_NODES ? "nodes" : "cores"));
    json_object_set_new(fields, "scaling",
                        json_string(setting[STUDY_LOCAL_LATTICE]->count ? "weak" : "strong"));

    json_object_set_new(fields, "repetition", json_integer(trial->repetition));
    if (trial_kappa_c(trial) > 0)
        json_object_set_new(fields, "kappa_c", json_real(trial_kappa_c(trial)));
    if (has_configurations(trial))
        json_object_set_new(fields, "configuration", json_integer(trial->configuration));
    if (trial->field.is_generated)
        json_object_set_new(fields, "beta", json_real(setting_number(setting[STUDY_BETA])));
}
