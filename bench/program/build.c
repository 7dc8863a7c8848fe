#include "bench/program/build.h"

#include "build_info.h"

#include <stdio.h>
#include <string.h>

const struct build this_build = {BUILD_VERSION, BUILD_COMMIT,   BUILD_ID,
                                 BUILD_ISA,     BUILD_COMPILER, BUILD_FLAGS};

/* The compiler's test takes only literal names. */
#define EXTENSION(name) {name, __builtin_cpu_supports(name) != 0},

static bool check_this_cpu(struct failure *why)
{
    const struct extension {
        const char *name;
        bool present;
    } needed[] = {BUILD_NEEDS(EXTENSION){NULL, false}};

    char missing[512] = "";
    for (const struct extension *e = needed; e->name; e++) {
        const size_t used = strlen(missing);
        if (!e->present)
            snprintf(missing + used, sizeof missing - used, "%s%s", used > 0 ? ", " : "", e->name);
    }
    if (missing[0] == '\0')
        return true;
    char host[MPI_MAX_PROCESSOR_NAME] = "";
    MPI_Get_processor_name(host, &(int){0});
    return fail(why, STATUS_FAILED,
                "the CPU of %s lacks instructions that this build (ISA=%s) uses: %s; run make on "
                "that machine, or choose make ISA=avx2 or make ISA=generic",
                host, BUILD_ISA, missing);
}

bool build_check_cpu(MPI_Comm comm, struct failure *why)
{
    /* Not ranks_agree, which is compiled with the instructions in question. */
    int lacking = -1;
    if (!check_this_cpu(why))
        MPI_Comm_rank(comm, &lacking);
    MPI_Allreduce(MPI_IN_PLACE, &lacking, 1, MPI_INT, MPI_MAX, comm);
    if (lacking >= 0)
        MPI_Bcast(why, (int)sizeof *why, MPI_BYTE, lacking, comm);
    return lacking < 0;
}
