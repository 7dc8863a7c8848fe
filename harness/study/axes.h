/* The keys that a series sweeps over on each layout. */
#ifndef HARNESS_STUDY_AXES_H
#define HARNESS_STUDY_AXES_H

#include "common/kernel.h"
#include "harness/study/study.h"

struct axis {
    enum study_key key;
    enum parameters parameters; /* of the kernels that have it; 0: all do */
    const char *option;         /* of the programs, if it takes the value as it is */
};

enum { AXES = 15 };

const struct axis *axis_at(int index);

/* How many values the kernel is swept over; 0 if it has no such parameter, or keeps its own
 * default. */
size_t axis_length(const struct axis *axis, const struct series *series, enum kernel kernel);

#endif
