/* The user's own gauge configurations: a file, a folder or a pattern. */
#ifndef HARNESS_STUDY_GAUGE_FILES_H
#define HARNESS_STUDY_GAUGE_FILES_H

#include "harness/machine/machine.h"
#include "harness/study/study.h"

struct gauge_file {
    char *path;     /* absolute */
    char *identity; /* changes when the file does */
    char *problem;  /* why it cannot be used, or NULL */
    int64_t bytes;
    shape lattice;
    bool is_first; /* of its lattice */
};

struct gauge_files {
    struct gauge_file *file;
    size_t count;
};

static inline bool series_has_gauge_files(const struct series *series)
{
    return !series->setting[STUDY_GAUGE]->value[0].is_word;
}

/* The default, but not for a series that replicates: that takes the thermalised field. */
static inline bool series_generates_gauge(const struct series *series)
{
    const struct setting *gauge = series->setting[STUDY_GAUGE];
    return setting_is(gauge, "generate") &&
           (gauge->origin || !series_says(series, STUDY_REPLICATE));
}

/* In natural order, up to the series' number of configurations. Asks `schwarzbench-gauge info` for
 * the lattices. `files` starts as {0}, and is to be freed even after a failure. */
bool gauge_files_find(const struct study *study, const struct series *series,
                      const struct machine *machine, struct gauge_files *files,
                      struct failure *why);
void gauge_files_free(struct gauge_files *files);

#endif
