/* The name of a CPU, as records and machine files give it. */
#ifndef COMMON_CPU_H
#define COMMON_CPU_H

#include <hwloc.h>

typedef struct {
    char text[128];
} cpu_name;

/* The model of the package that holds `part` (a core, say), without the blanks that vendors pad it
 * with. Empty if hwloc does not know it, or if `part` is NULL. */
cpu_name cpu_model(hwloc_obj_t part);

#endif
