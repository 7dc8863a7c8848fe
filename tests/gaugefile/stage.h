/* What the tests on several ranks share: a folder, process grids and a rank's part of a field.
 * Include this first. */
#ifndef TESTS_GAUGEFILE_STAGE_H
#define TESTS_GAUGEFILE_STAGE_H

#include "tests/common/unit.h"

#include "tests/gaugefile/fixture.h"

enum { MAX_GRIDS = 10 };

struct stage {
    int rank;
    char folder[400], path[420]; /* `path` lies in `folder` */
    int grids;
    struct geometry geometry[MAX_GRIDS]; /* between them, these split every direction */
    struct meter meter;
};

/* For cmocka_run_group_tests: *state becomes a struct stage. */
int stage_set_up(void **state);
int stage_tear_down(void **state);

/* Collective: rank 0 saves the file at s->path, or removes it. */
void stage_put(const struct stage *s, struct blob file);
void stage_clear(const struct stage *s);

/* This rank's links of the field, to be released with free(). */
su3 *local_part(const struct geometry *g, const struct field *f);

#endif
