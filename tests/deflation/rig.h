/* A tuned subspace and coarse operator on a stage, together with their plain twins. */
#ifndef TESTS_DEFLATION_RIG_H
#define TESTS_DEFLATION_RIG_H

#include "kernels/deflation/coarse.h"
#include "kernels/reference/deflation.h"
#include "tests/kernels/stage.h"

enum { RIG_FIELDS = 3 };

struct rig {
    struct stage *stage;
    struct sap_parameters schwarz;
    struct sap *sap;
    struct fields32 fields; /* the vectors, at first noise, and one more */
    struct aggregates aggregates;
    struct subspace subspace;
    struct coarse coarse;
    vreal *tuned[RIG_FIELDS];

    struct reference_subspace twin;
    spinor *basis;
    double complex *plain[RIG_FIELDS]; /* the first is random */
    int64_t length;                    /* of each */
};

struct rig *rig_open(struct stage *stage, shape block, shape aggregate, int vectors);
void rig_close(struct rig *rig);

/* Makes the subspace of the fields, copies it to the twin, and builds the coarse operator. */
void rig_adopt_fields(struct rig *rig, double kappa);

void rig_import(const struct rig *rig, const double complex *plain, vreal *tuned);

/* |tuned - plain| / |plain|, over the first `count` aggregates of each rank. */
double rig_deviation(const struct rig *rig, const vreal *tuned, const double complex *plain,
                     int64_t count);

#endif
