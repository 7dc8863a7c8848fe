/* The memory that a run needs, known before anything is allocated. */
#ifndef COMMON_FOOTPRINT_H
#define COMMON_FOOTPRINT_H

#include "common/layout.h"

/* Peak bytes of one rank, the fields of the reference check included. `kernel` is a record's name:
 * "dhat", "msap", "gcr", "bicgstab" or "gauge". Only gcr depends on nkv. Each nmr beyond 4 needs
 * 96 bytes per site of one block, which are not counted. */
double footprint_per_rank(const char *kernel, const struct layout *layout, int nkv);

/* The same less what any process needs: what each rank adds where they all share one process. */
double footprint_of_fields(const char *kernel, const struct layout *layout, int nkv);

#endif
