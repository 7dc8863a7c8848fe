/* The memory that a run needs, known before anything is allocated. */
#ifndef COMMON_FOOTPRINT_H
#define COMMON_FOOTPRINT_H

#include "common/kernel.h"
#include "common/layout.h"

/* What the memory depends on. A parameter that the kernel does not take is ignored. */
struct workload {
    enum kernel kernel;
    struct layout layout;
    bool clover; /* csw is not 0 */
    int nkv;
    int vectors;     /* of the deflation subspace; 0: the default */
    shape aggregate; /* all zero: the default */
};

/* The 32-bit fields of GCR, in which the deflation subspace is also found. */
int workspace_fields(enum kernel kernel, int nkv, int vectors);

/* Peak bytes of one rank, the fields of the reference check included. Each nmr beyond 4 needs 96
 * bytes per site of one block, which are not counted. */
double footprint_per_rank(const struct workload *w);

/* The same less what any process needs: what each rank adds where they all share one process. */
double footprint_of_fields(const struct workload *w);

#endif
