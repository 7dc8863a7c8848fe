/* Adds the points of trials, of their ensembles and of the probe to a plan. */
#ifndef HARNESS_STUDY_BUILDER_H
#define HARNESS_STUDY_BUILDER_H

#include "harness/machine/launcher.h"
#include "harness/study/ensemble.h"
#include "harness/study/plan.h"
#include "harness/study/trial.h"

/* The members from `names` on start as zero, and are its own. */
struct builder {
    struct plan *plan;
    const struct machine *machine;
    const struct machine *real; /* the same, or this host if that is simulated */
    const char *ensembles;      /* the absolute folder of generated ensembles */
    struct program program[KERNELS];
    struct launcher launcher;

    json_t *names; /* of the points so far, as a set */
    struct ensemble *ensemble;
    size_t ensemble_count;
};

/* Adds its point, or the reason to skip it. Fits the visit of struct sweep. */
void builder_add_trial(const struct trial *asked, void *context);

/* After all trials. `common` is the study's own section. */
void builder_add_probe(const struct builder *builder, const struct series *common);

/* Completes the points of the ensembles, and frees what the builder owns. */
void builder_finish(struct builder *builder);

#endif
