/* What a process knows of its place before MPI has started: only the launcher's environment. */
#ifndef BENCH_PLACEMENT_LAUNCH_H
#define BENCH_PLACEMENT_LAUNCH_H

#include <stdbool.h>

/* True also without a launcher. */
bool launch_is_first(void);

/* Which of how many ranks on its node this is. False if no launcher says. */
bool launch_local_rank(int *rank, int *ranks);

#endif
