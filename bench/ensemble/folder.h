/* The folder that holds an ensemble:
 *
 *     config-00001.ildg            the configurations, each complete or absent
 *     .generate/config-00001.json  the record of the run that made one
 *     .generate/lock               held by the generator at work
 *
 * The configurations alone say which ensemble it is and how far it has come. Nothing here removes
 * or replaces one. Functions that can fail are collective. */
#ifndef BENCH_ENSEMBLE_FOLDER_H
#define BENCH_ENSEMBLE_FOLDER_H

#include "bench/ensemble/recipe.h"
#include "bench/program/session.h"
#include "kernels/plain.h"

#include <limits.h>

enum { MAX_CONFIGURATIONS = 99999 };

struct folder {
    const struct session *session; /* laid out */
    const struct recipe *recipe;
    const char *path;
    bool *present; /* [index] */
    int lock;      /* a descriptor on rank 0, or -1 */
};

/* Creates the folder if need be, waits until no other generator is at work in it, and finds its
 * configurations. Refuses it if one of them is cut short or belongs to another ensemble.
 * folder_close must follow in any case. */
bool folder_open(struct folder *f, const struct session *session, const struct recipe *recipe,
                 const char *path, struct failure *why);
void folder_close(struct folder *f);

typedef struct {
    char text[PATH_MAX];
} path_name;

path_name folder_file(const struct folder *f, int index);

/* Reads a configuration and verifies its checksum. */
bool folder_read(const struct folder *f, int index, su3 *u, double *plaquette, struct failure *why);

bool folder_can_write(const struct folder *f, int index, struct failure *why);
bool folder_write(const struct folder *f, int index, const su3 *u, struct failure *why);

/* Not collective. A record that cannot be kept costs a warning, and one that cannot be found gives
 * NULL. */
void folder_keep_record(const struct folder *f, int index, const json_t *record);
json_t *folder_find_record(const struct folder *f, int index);

#endif
