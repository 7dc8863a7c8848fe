/* What make has noted about this build. */
#ifndef BENCH_PROGRAM_BUILD_H
#define BENCH_PROGRAM_BUILD_H

#include "common/failure.h"

#include <mpi.h>

extern const struct build {
    const char *version, *commit, *id, *isa, *compiler, *flags;
} this_build;

/* Fails if the CPU of any rank lacks instructions that the kernels were compiled for. Nothing from
 * kernels/ or solvers/ may be called before. Collective, since nodes need not be alike. */
bool build_check_cpu(MPI_Comm comm, struct failure *why);

/* The widest vector path that this CPU offers, if the kernels take a narrower one and that costs
 * time. Otherwise NULL. */
const char *build_wider_isa(void);

#endif
