/* The gauge field that a series runs on, and whether it is replicated to fill the lattice. */
#ifndef HARNESS_STUDY_FIELD_H
#define HARNESS_STUDY_FIELD_H

#include "harness/study/gauge_files.h"

struct field {
    const char *word; /* "thermalised", "unit" or "random"; NULL for a file, generated or given */
    bool is_generated;
    shape period; /* the lattice that is replicated; all zero if none is */
    bool is_fallback;
};

/* Refuses keys that do not go with the series' field. */
bool field_check(const struct series *series, struct failure *why);

/* `file` is NULL unless the series names files. `lattice` is the one that the series lists, local
 * or global: where it holds no whole copies of the field, fallback_gauge takes over. */
struct field field_of(const struct series *series, const struct gauge_file *file, shape lattice);

static inline bool field_is_replicated(const struct field *field)
{
    return shape_volume(field->period) != 0;
}

/* Whether the field fills this global lattice. A failure names lattices that it fills. */
bool field_fills(const struct field *field, shape lattice, struct failure *why);

#endif
