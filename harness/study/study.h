/* A study: what to measure (docs/studies.md). Each section of its file is one series of points. */
#ifndef HARNESS_STUDY_STUDY_H
#define HARNESS_STUDY_STUDY_H

#include "harness/util/settings.h"

enum study_key {
    STUDY_KERNELS,
    STUDY_LATTICE,
    STUDY_LOCAL_LATTICE,
    STUDY_RANKS,
    STUDY_GRIDS,
    STUDY_NODES,
    STUDY_BLOCK,
    STUDY_KAPPA,
    STUDY_M0,
    STUDY_NMR,
    STUDY_NCY,
    STUDY_NKV,
    STUDY_VECTORS,
    STUDY_AGGREGATE,
    STUDY_SETUP_ITERATIONS,
    STUDY_COARSE_TOL,
    STUDY_CSW,
    STUDY_PRECISION,
    STUDY_OVERLAP,
    STUDY_HALO,
    STUDY_REPETITIONS,
    STUDY_TOL,
    STUDY_MAX_ITER,
    STUDY_SOURCE,
    STUDY_BOUNDARY,
    STUDY_SEED,
    STUDY_HISTORY,
    STUDY_SOLVES,
    STUDY_SAMPLES,
    STUDY_SAMPLE_TIME,
    STUDY_EVENTS,
    STUDY_BINDING,
    STUDY_LINK_BANDWIDTH_MBS,
    STUDY_LINK_LATENCY_US,
    STUDY_GAUGE,
    STUDY_REPLICATE,
    STUDY_FALLBACK_GAUGE,
    STUDY_CONFIGURATIONS,
    STUDY_SIMULATED_CONFIGURATIONS,
    STUDY_BETA,
    STUDY_THERMALISE,
    STUDY_SPACING,
    STUDY_OVERRELAX,
    STUDY_KAPPA_C,
    STUDY_TIME_LIMIT,
    STUDY_OVERSUBSCRIBE,
    STUDY_TUNE,
    STUDY_SERIES,
    STUDY_NAME, /* from here on, keys of the study as a whole */
    STUDY_DESCRIPTION,
    STUDY_PROBE,
    STUDY_EACH_NODE,
    STUDY_ENSEMBLES,
    STUDY_KEYS,
};

enum { STUDY_MAX_SERIES = 100 };

/* What one section says, in the file or on the command line. */
struct layer {
    struct setting setting[STUDY_KEYS];
};

struct series {
    char *name;
    struct layer file, overrides;
    const struct setting *setting[STUDY_KEYS]; /* the ones in force; never NULL */
};

struct study {
    char *name;
    char *path; /* NULL for a built-in study */
    struct ini ini;
    struct layer defaults;
    struct series common; /* the section [study] */
    struct series *series;
    size_t count;
};

/* `name` is a file or a built-in study. `study` starts as {0}, must not move, and is to be freed
 * even after a failure. Overrides of the section "machine" are left to the machine. */
bool study_load(const char *name, const struct ini *overrides, struct study *study,
                struct failure *why);
void study_free(struct study *study);

/* For a simulated machine: simulated_configurations takes the place of configurations, unless that
 * comes from the command line, and there is nothing to probe. */
void study_simulate(struct study *study);

typedef struct {
    char text[32];
} study_key_text;

study_key_text study_key_name(enum study_key key);

static inline bool series_says(const struct series *series, enum study_key flag)
{
    return setting_number(series->setting[flag]) != 0;
}

/* A path in the study's file is relative to that file, if it exists there. */
char *study_resolve_path(const struct study *study, const struct setting *setting);

#endif
