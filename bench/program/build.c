#include "bench/program/build.h"

#include "bench/placement/simulation.h"
#include "build_info.h"

#include <stdio.h>
#include <string.h>

#ifdef __aarch64__
#include <sys/prctl.h>
#endif

const struct build this_build = {BUILD_VERSION, BUILD_COMMIT,   BUILD_ID,
                                 BUILD_ISA,     BUILD_COMPILER, BUILD_FLAGS};

struct path {
    const char *isa;
    int bits;
};

#if defined(__x86_64__) || defined(__i386__)

/* The compiler's test takes only literal names. */
#define HAS(name) (__builtin_cpu_supports(name) != 0)

static struct path widest_path(void)
{
    if (HAS("avx512f") && HAS("avx512dq") && HAS("avx512vl") && HAS("avx512bw"))
        return (struct path){"avx512", 512};
    return HAS("avx2") && HAS("fma") ? (struct path){"avx2", 256} : (struct path){"generic", 128};
}

#elif defined(__aarch64__) && defined(PR_SVE_GET_VL)

/* Code for SVE of a fixed length is wrong at any other length, a greater one too. */
#define HAS(name) (strcmp(name, widest_path().isa) == 0)

static struct path widest_path(void)
{
    const int state = prctl(PR_SVE_GET_VL, 0, 0, 0, 0);
    const int bits = state < 0 ? 0 : 8 * (state & PR_SVE_VL_LEN_MASK);
    if (bits == 512)
        return (struct path){"sve512", 512};
    return bits == 256 ? (struct path){"sve256", 256} : (struct path){"generic", 128};
}

#else

#define HAS(name) true

static struct path widest_path(void)
{
    return (struct path){"generic", 128};
}

#endif

const char *build_wider_isa(void)
{
    const struct path widest = widest_path();
    return widest.bits > BUILD_VECTOR_BITS && !simulation_is_calibrated() ? widest.isa : NULL;
}

#define EXTENSION(name) {name, HAS(name)},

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
                "that machine, or choose make ISA=%s%s",
                host, BUILD_ISA, missing, widest_path().isa,
                widest_path().bits > 128 ? " or make ISA=generic" : "");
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
