#include "harness/study/study.h"

#include "common/kernel.h"
#include "common/subspace.h"
#include "harness/util/builtin.h"
#include "harness/util/files.h"
#include "harness/util/suggest.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct key keys[STUDY_KEYS + 1] = {
    /* Its words come from the table of kernels. The default is Table 1's, in that order. */
    [STUDY_KERNELS] = {"kernels kernel", .type = VALUE_CHOICE, "msap dhat gcr bicgstab",
                       .is_list = true},
    [STUDY_LATTICE] = {"lattice lattices", .type = VALUE_SHAPE, "16^4", .is_list = true},
    [STUDY_LOCAL_LATTICE] = {"local_lattice local_lattices local", .type = VALUE_SHAPE,
                             .is_list = true},
    [STUDY_RANKS] = {"ranks processes np", .type = VALUE_INTEGER, "all", 1, 1 << 20, "all node",
                     true},
    [STUDY_GRIDS] = {"grids grid", .type = VALUE_SHAPE, .is_list = true},
    [STUDY_NODES] = {"nodes", .type = VALUE_INTEGER, NULL, 1, 200000, "all cores", true},
    [STUDY_BLOCK] = {"block blocks", .type = VALUE_SHAPE, "auto", .words = "auto", .is_list = true},
    [STUDY_KAPPA] = {"kappa kappas", .type = VALUE_REAL, "0.1566", 1e-6, 1, .is_list = true},
    [STUDY_M0] = {"m0", .type = VALUE_REAL, NULL, -3.5, 1e5, .is_list = true},
    [STUDY_NMR] = {"nmr", .type = VALUE_INTEGER, "4", 1, 1000, .is_list = true},
    [STUDY_NCY] = {"ncy", .type = VALUE_INTEGER, "5", 1, 1000, .is_list = true},
    [STUDY_NKV] = {"nkv", .type = VALUE_INTEGER, "16", 1, 256, .is_list = true},
    [STUDY_VECTORS] = {"vectors", .type = VALUE_INTEGER, NULL, 1, MAX_VECTORS, .is_list = true},
    [STUDY_AGGREGATE] = {"aggregate aggregates", .type = VALUE_SHAPE, .is_list = true},
    [STUDY_SETUP_ITERATIONS] = {"setup_iterations", .type = VALUE_INTEGER, NULL, 0,
                                MAX_SETUP_ITERATIONS, .is_list = true},
    [STUDY_COARSE_TOL] = {"coarse_tol", .type = VALUE_REAL, NULL, 1e-6, 0.9, .is_list = true},
    [STUDY_CSW] = {"csw c_sw", .type = VALUE_REAL, "0", -100, 100, .is_list = true},
    [STUDY_PRECISION] = {"precision precisions", .type = VALUE_CHOICE, "64", .words = "64 32",
                         .is_list = true},
    [STUDY_OVERLAP] = {"overlap", .type = VALUE_FLAG, "yes", .is_list = true},
    [STUDY_HALO] = {"halo", .type = VALUE_CHOICE, .words = "shared messages", .is_list = true},
    [STUDY_REPETITIONS] = {"repetitions repeats repeat", .type = VALUE_INTEGER, "1", 1, 1e9},
    [STUDY_TOL] = {"tol tolerance", .type = VALUE_REAL, NULL, 1e-100, 0.9},
    [STUDY_MAX_ITER] = {"max_iter", .type = VALUE_INTEGER, NULL, 1, 1e9},
    [STUDY_SOURCE] = {"source", .type = VALUE_CHOICE, .words = "random point"},
    [STUDY_BOUNDARY] = {"boundary", .type = VALUE_CHOICE, .words = "periodic antiperiodic"},
    [STUDY_SEED] = {"seed", .type = VALUE_INTEGER, "1", 0, 0x1p63},
    [STUDY_HISTORY] = {"history", .type = VALUE_FLAG, "no"},
    [STUDY_SOLVES] = {"solves", .type = VALUE_INTEGER, NULL, 1, 1000},
    [STUDY_SAMPLES] = {"samples", .type = VALUE_INTEGER, NULL, 1, 1000},
    [STUDY_SAMPLE_TIME] = {"sample_time", .type = VALUE_SECONDS, NULL, 0, 3600},
    [STUDY_EVENTS] = {"events", .type = VALUE_NAME, .is_list = true},
    [STUDY_BINDING] = {"binding bind placement", .type = VALUE_CHOICE,
                       .words = "packed spread none", .is_list = true},
    [STUDY_LINK_BANDWIDTH_MBS] = {"link_bandwidth_mbs", .type = VALUE_REAL, NULL, 0.01, 1e9,
                                  .is_list = true},
    [STUDY_LINK_LATENCY_US] = {"link_latency_us", .type = VALUE_REAL, NULL, 0, 1e7,
                               .is_list = true},
    [STUDY_GAUGE] = {"gauge gauge_files", .type = VALUE_TEXT, "generate",
                     .words = "generate thermalised thermalized unit random"},
    [STUDY_REPLICATE] = {"replicate", .type = VALUE_FLAG, "no"},
    [STUDY_FALLBACK_GAUGE] = {"fallback_gauge", .type = VALUE_CHOICE, .words = "unit random"},
    [STUDY_CONFIGURATIONS] = {"configurations configs", .type = VALUE_INTEGER, NULL, 1, 99999},
    [STUDY_SIMULATED_CONFIGURATIONS] = {"simulated_configurations", .type = VALUE_INTEGER, NULL, 1,
                                        99999},
    [STUDY_BETA] = {"beta", .type = VALUE_REAL, "5.9", 0, 1000},
    [STUDY_THERMALISE] = {"thermalise thermalize", .type = VALUE_INTEGER, "300", 1, 1e5},
    [STUDY_SPACING] = {"spacing", .type = VALUE_INTEGER, "50", 1, 1e5},
    [STUDY_OVERRELAX] = {"overrelax", .type = VALUE_INTEGER, "4", 0, 100},
    [STUDY_KAPPA_C] = {"kappa_c", .type = VALUE_REAL, "0.1598", 0.001, 0.5},
    [STUDY_TIME_LIMIT] = {"time_limit timeout", .type = VALUE_SECONDS, "auto", 0.1, 1e8,
                          "auto none"},
    [STUDY_OVERSUBSCRIBE] = {"oversubscribe", .type = VALUE_FLAG, "no"},
    [STUDY_TUNE] = {"tune", .type = VALUE_FLAG, "no"},
    [STUDY_SERIES] = {"series", .type = VALUE_TEXT},
    [STUDY_NAME] = {"name", .type = VALUE_TEXT},
    [STUDY_DESCRIPTION] = {"description title", .type = VALUE_TEXT},
    [STUDY_PROBE] = {"probe", .type = VALUE_FLAG, "no"},
    [STUDY_EACH_NODE] = {"each_node", .type = VALUE_FLAG, "no"},
    [STUDY_ENSEMBLES] = {"ensembles", .type = VALUE_TEXT},
};

study_key_text study_key_name(enum study_key key)
{
    study_key_text name;
    snprintf(name.text, sizeof name.text, "%.*s", (int)strcspn(keys[key].names, " "),
             keys[key].names);
    return name;
}

static struct key key_of(enum study_key key, struct text *words)
{
    struct key row = keys[key];
    for (enum kernel kernel = 0; key == STUDY_KERNELS && kernel_is_timed(kernel); kernel++) {
        text_addf(words, "%s ", kernel_name(kernel));
        row.words = text_string(words);
    }
    return row;
}

/* Several ways to say one thing: whichever is given closest to the series holds. */
static const enum study_key rivals[][2] = {
    {STUDY_LATTICE, STUDY_LOCAL_LATTICE}, {STUDY_KAPPA, STUDY_M0},    {STUDY_RANKS, STUDY_GRIDS},
    {STUDY_RANKS, STUDY_NODES},           {STUDY_GRIDS, STUDY_NODES},
};

/* Where the layer gives a rival of the key, or NULL. */
static const char *rival_in(const struct layer *layer, enum study_key key)
{
    for (size_t i = 0; i < COUNT_OF(rivals); i++)
        for (int side = 0; side < 2; side++)
            if (rivals[i][side] == key && layer->setting[rivals[i][!side]].origin)
                return layer->setting[rivals[i][!side]].origin;
    return NULL;
}

/* What was said about one gauge field does not carry over to another that takes its place. Only
 * the user's files are replicated as the field before them was. */
static bool is_outdated_by(const struct layer *layer, enum study_key key)
{
    const struct setting *gauge = &layer->setting[STUDY_GAUGE];
    return gauge->origin &&
           (key == STUDY_FALLBACK_GAUGE || (key == STUDY_REPLICATE && gauge->value[0].is_word));
}

static struct series *find_series(struct study *study, const char *section)
{
    if (!*section || strcmp(section, "study") == 0 || strcmp(section, "defaults") == 0)
        return &study->common;
    for (size_t i = 0; i < study->count; i++)
        if (strcmp(study->series[i].name, section) == 0)
            return &study->series[i];
    return NULL;
}

static void add_series(struct study *study, const char *name)
{
    study->series = array_grow(study->series, study->count, sizeof *study->series);
    study->series[study->count++].name = string_copy(name);
}

static bool read_entry(struct layer *layer, bool is_common, const struct ini_entry *entry,
                       struct failure *why)
{
    const int key = key_find(keys, entry, why);
    if (key < 0)
        return false;
    if (key >= STUDY_NAME && key != STUDY_DESCRIPTION && !is_common)
        return fail(why, STATUS_USAGE, "%s: '%s' holds for the whole study; move it to [study]",
                    entry->origin, entry->key);
    const char *rival = rival_in(layer, key);
    if (rival)
        return fail(why, STATUS_USAGE, "%s: '%s' contradicts the key at %s; keep one of them",
                    entry->origin, entry->key, rival);
    SCOPED(text_free) struct text words = {0};
    const struct key row = key_of(key, &words);
    return setting_read(&layer->setting[key], &row, entry, why);
}

static bool read_file(struct study *study, struct failure *why)
{
    for (size_t i = 0; i < study->ini.count; i++) {
        const struct ini_entry *entry = &study->ini.entry[i];
        struct series *series = find_series(study, entry->section);
        if (!series && study->count == STUDY_MAX_SERIES)
            return fail(why, STATUS_USAGE, "%s: a study has at most %d sections; split it",
                        entry->origin, STUDY_MAX_SERIES);
        if (!series)
            add_series(study, entry->section);
        else if (entry->key && !read_entry(&series->file, series == &study->common, entry, why))
            return false;
    }
    return true;
}

static bool refuse_section(const struct study *study, const struct ini_entry *entry,
                           struct failure *why)
{
    SCOPED(strings_free) struct strings names = {0};
    for (size_t i = 0; i < study->count; i++)
        strings_add(&names, study->series[i].name);
    strings_add(&names, "machine");
    SCOPED(string_free) char *advice = suggest(entry->section, &names);
    return fail(why, STATUS_USAGE, "%s: the study has no section [%s]; %s", entry->origin,
                entry->section, advice);
}

static bool read_overrides(struct study *study, const struct ini *overrides, struct failure *why)
{
    for (size_t i = 0; i < overrides->count; i++) {
        const struct ini_entry *entry = &overrides->entry[i];
        if (strcmp(entry->section, "machine") == 0)
            continue;
        struct series *series = find_series(study, entry->section);
        if (!series)
            return refuse_section(study, entry, why);
        if (!read_entry(&series->overrides, series == &study->common, entry, why))
            return false;
    }
    return true;
}

static void resolve(const struct study *study, struct series *series)
{
    const struct layer *layers[] = {&series->overrides, &study->common.overrides, &series->file,
                                    &study->common.file, &study->defaults};
    for (int key = 0; key < STUDY_KEYS; key++) {
        size_t i = 0;
        while (layers[i] != &study->defaults && !layers[i]->setting[key].origin &&
               !rival_in(layers[i], key) && !is_outdated_by(layers[i], key))
            i++;
        series->setting[key] = &layers[i]->setting[key];
    }
}

static char *name_of(const struct study *study, const char *given)
{
    const struct setting *name = &study->common.overrides.setting[STUDY_NAME];
    if (name->count == 0)
        name = &study->common.file.setting[STUDY_NAME];
    return name->count ? string_copy(setting_text(name)) : path_stem(given);
}

bool study_load(const char *name, const struct ini *overrides, struct study *study,
                struct failure *why)
{
    if (!builtin_or_file(BUILTIN_STUDIES, name, &study->ini, &study->path, why) ||
        !read_file(study, why))
        return false;
    if (study->ini.count == 0)
        return fail(why, STATUS_USAGE,
                    "%s holds no settings; `schwarzbench show quick` prints a study to start from",
                    name);
    if (study->count == 0) {
        SCOPED(string_free) char *only = name_of(study, name);
        add_series(study, only);
    }
    if (!read_overrides(study, overrides, why))
        return false;

    study->name = name_of(study, name);
    for (int key = 0; key < STUDY_KEYS; key++) {
        SCOPED(text_free) struct text words = {0};
        const struct key row = key_of(key, &words);
        setting_default(&study->defaults.setting[key], &row);
    }
    resolve(study, &study->common);
    for (size_t i = 0; i < study->count; i++)
        resolve(study, &study->series[i]);
    return true;
}

void study_simulate(struct study *study)
{
    for (size_t i = 0; i < study->count; i++) {
        struct series *series = &study->series[i];
        const bool is_overridden = series->overrides.setting[STUDY_CONFIGURATIONS].origin ||
                                   study->common.overrides.setting[STUDY_CONFIGURATIONS].origin;
        if (!is_overridden && series->setting[STUDY_SIMULATED_CONFIGURATIONS]->count)
            series->setting[STUDY_CONFIGURATIONS] = series->setting[STUDY_SIMULATED_CONFIGURATIONS];
    }
    study->common.setting[STUDY_PROBE] = &study->defaults.setting[STUDY_PROBE];
}

char *study_resolve_path(const struct study *study, const struct setting *setting)
{
    SCOPED(string_free) char *path = path_expand(setting_text(setting));
    if (!study->path || !setting->origin || string_starts_with(setting->origin, "--set"))
        return string_copy(path);
    SCOPED(string_free) char *folder = path_parent(study->path);
    SCOPED(string_free) char *beside = path_join(folder, path);
    SCOPED(string_free) char *parent = path_parent(beside);
    const bool exists = strpbrk(path, "*?[") ? is_folder(parent) : is_folder(beside);
    return string_copy(exists || is_file(beside) ? beside : path);
}

static void layer_free(struct layer *layer)
{
    for (int key = 0; key < STUDY_KEYS; key++)
        setting_free(&layer->setting[key]);
}

static void series_free(struct series *series)
{
    free(series->name);
    layer_free(&series->file);
    layer_free(&series->overrides);
}

void study_free(struct study *study)
{
    for (size_t i = 0; i < study->count; i++)
        series_free(&study->series[i]);
    series_free(&study->common);
    layer_free(&study->defaults);
    ini_free(&study->ini);
    free(study->series);
    free(study->name);
    free(study->path);
}
