#include "harness/study/trial.h"

#include <ctype.h>
#include <math.h>

static const char *binding_of(const struct trial *trial, const struct machine *machine)
{
    const struct value *own = trial->value[STUDY_BINDING];
    return own ? own->text : setting_text(&machine->setting[MACHINE_BINDING]);
}

static void add_swept(struct text *line, const char *option, const struct value *value)
{
    if (value)
        text_addf(line, " %s %s", option, value->text);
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
    if (kernel_has_blocks(trial->kernel))
        text_addf(&line, " --block %s", shape_format(trial->layout.block).text);
    add_swept(&line, "--nmr", trial->value[STUDY_NMR]);
    add_swept(&line, "--ncy", trial->value[STUDY_NCY]);
    add_swept(&line, "--nkv", trial->value[STUDY_NKV]);
    add_swept(&line, "--precision", trial->value[STUDY_PRECISION]);
    add_setting(&line, "--kappa", setting[STUDY_KAPPA], (size_t)trial_records(trial));
    if (kernel_is_solver(trial->kernel)) {
        add_setting(&line, "--tol", setting[STUDY_TOL], 1);
        add_setting(&line, "--max-iter", setting[STUDY_MAX_ITER], 1);
        add_setting(&line, "--repeat", setting[STUDY_SOLVES], 1);
        add_setting(&line, "--source", setting[STUDY_SOURCE], 1);
        if (setting_number(setting[STUDY_HISTORY]) != 0 && trial->configuration == 1)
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

/* The keys that tell this trial from its neighbours, as `before` NAME `between` VALUE. */
static void add_distinctions(struct text *text, const struct trial *trial, const char *before,
                             const char *between)
{
    static const char *const names[STUDY_KEYS] = {
        [STUDY_BLOCK] = "block",
        [STUDY_NMR] = "nmr",
        [STUDY_NCY] = "ncy",
        [STUDY_NKV] = "nkv",
        [STUDY_OVERLAP] = "overlap",
        [STUDY_PRECISION] = "precision",
        [STUDY_BINDING] = "binding",
        [STUDY_LINK_BANDWIDTH_MBS] = "link_bandwidth_mbs",
        [STUDY_LINK_LATENCY_US] = "link_latency_us",
    };
    const bool is_label = *between == '\0';
    const shape_name block = (is_label ? shape_format_long : shape_format)(trial->layout.block);
    for (int key = 0; key < STUDY_KEYS; key++) {
        /* A label must not change when a list grows, or results would not be found again. */
        const bool is_shown = is_label ? key <= STUDY_NKV : trial->series->setting[key]->count > 1;
        if (trial->value[key] && is_shown)
            text_addf(text, "%s%s%s%s", before, names[key], between,
                      key == STUDY_BLOCK ? block.text : trial->value[key]->text);
    }
}

/* Whether the number of ranks alone does not tell which of the study's grids it is. */
static bool shares_its_ranks(const struct trial *trial)
{
    const struct setting *grids = trial->series->setting[STUDY_GRIDS];
    int count = 0;
    for (size_t i = 0; i < grids->count; i++)
        count += shape_volume(grids->value[i].shape) == trial->ranks;
    return count > 1;
}

static bool has_configurations(const struct trial *trial)
{
    return trial->file || trial_generates_gauge(trial);
}

char *trial_label(const struct trial *trial)
{
    struct text label = {0};
    text_addf(&label, "%.32s", trial->series->name);
    for (char *c = label.data; *c; c++)
        if (!isalnum((unsigned char)*c))
            *c = '_';
    text_addf(&label, "-%s-%s-np%d", kernel_name(trial->kernel),
              shape_format_long(trial->layout.lattice).text, trial->ranks);
    add_distinctions(&label, trial, "-", "");
    if (has_configurations(trial))
        text_addf(&label, "-c%d", trial->configuration);
    if (trial->repetition > 1)
        text_addf(&label, "-r%d", trial->repetition);
    return text_take(&label);
}

char *trial_title(const struct trial *trial)
{
    struct text title = {0};
    text_addf(&title, "%s: %s, %s on %d rank%s", trial->series->name, kernel_name(trial->kernel),
              shape_format(trial->layout.lattice).text, trial->ranks, plural(trial->ranks));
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
    json_object_set_new(fields, "series",
                        json_string(setting[STUDY_SERIES]->count
                                        ? setting_text(setting[STUDY_SERIES])
                                        : trial->series->name));
    json_object_set_new(fields, "scaling",
                        json_string(setting[STUDY_LOCAL_LATTICE]->count ? "weak" : "strong"));

    json_object_set_new(fields, "repetition", json_integer(trial->repetition));
    json_object_set_new(fields, "kappa_c", json_real(setting_number(setting[STUDY_KAPPA_C])));
    if (has_configurations(trial))
        json_object_set_new(fields, "configuration", json_integer(trial->configuration));
    if (trial_generates_gauge(trial))
        json_object_set_new(fields, "beta", json_real(setting_number(setting[STUDY_BETA])));
}

static double number_or(const struct setting *setting, double fallback)
{
    return setting->count ? setting_number(setting) : fallback;
}

double trial_cost(const struct trial *trial)
{
    const double volume =
        (double)shape_volume(trial->layout.lattice) / 65536; /* in units of 16^4 */
    const struct setting *const *setting = trial->series->setting;
    /* Sampling takes as long on any number of ranks. */
    const double sampling =
        number_or(setting[STUDY_SAMPLES], 11) * number_or(setting[STUDY_SAMPLE_TIME], 0.05);
    if (!kernel_is_solver(trial->kernel))
        return volume + sampling * trial->ranks;

    /* Iteration counts go roughly like a power of 1/m_q, here in units of the paper's heaviest. */
    const struct setting *kappas = setting[STUDY_KAPPA];
    const double kappa_c = setting_number(setting[STUDY_KAPPA_C]);
    double seconds = 0.5;
    for (size_t i = 0; i < kappas->count; i++) {
        const double mass = fmax(0.5 / kappas->value[i].number - 0.5 / kappa_c, 0.008) / 0.064;
        const double solve =
            trial->kernel == KERNEL_GCR ? 0.3 * pow(mass, -0.87) : 0.7 * pow(mass, -0.68);
        seconds += solve * number_or(setting[STUDY_SOLVES], 1) + 0.15; /* and its check */
    }
    return volume * seconds;
}
