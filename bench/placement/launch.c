#include "bench/placement/launch.h"

#include "common/number.h"

#include <stdlib.h>
#include <string.h>

bool launch_is_first(void)
{
    static const char *const names[] = {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        const char *rank = getenv(names[i]);
        if (rank)
            return strcmp(rank, "0") == 0;
    }
    return true;
}

/* -1 if the variable holds no count. */
static int count_in(const char *name)
{
    const char *const text = getenv(name);
    int64_t count = 0;
    const bool ok =
        text && number_parse_integer(text, 0, INT32_MAX, &count, &(struct failure){STATUS_OK, ""});
    return ok ? (int)count : -1;
}

/* In a list such as "2(x3),1", three nodes have two tasks and the fourth has one. */
static int slurm_tasks_on(long node, const char *list)
{
    while (list && node >= 0) {
        char *end = NULL;
        const long tasks = strtol(list, &end, 10);
        const long nodes = strncmp(end, "(x", 2) == 0 ? strtol(end + 2, &end, 10) : 1;
        if (node < nodes)
            return tasks > 0 && tasks <= INT32_MAX ? (int)tasks : -1;
        node -= nodes > 0 ? nodes : 0;
        list = strchr(end, ',');
        list = list ? list + 1 : NULL;
    }
    return -1;
}

bool launch_local_rank(int *rank, int *ranks)
{
    static const struct {
        const char *rank, *ranks;
    } launchers[] = {
        {"OMPI_COMM_WORLD_LOCAL_RANK", "OMPI_COMM_WORLD_LOCAL_SIZE"},
        {"MPI_LOCALRANKID", "MPI_LOCALNRANKS"}, /* MPICH and Intel MPI */
        {"MV2_COMM_WORLD_LOCAL_RANK", "MV2_COMM_WORLD_LOCAL_SIZE"},
        {"PALS_LOCAL_RANKID", "PALS_LOCAL_SIZE"}, /* HPE Cray */
    };
    /* Under one of these, Slurm's variables describe the launcher's own daemon. */
    *rank = count_in("SLURM_LOCALID");
    *ranks = slurm_tasks_on(count_in("SLURM_NODEID"), getenv("SLURM_STEP_TASKS_PER_NODE"));
    for (size_t i = 0; i < sizeof launchers / sizeof *launchers; i++)
        if (getenv(launchers[i].rank)) {
            *rank = count_in(launchers[i].rank);
            *ranks = count_in(launchers[i].ranks);
            break;
        }
    return *rank >= 0 && *rank < *ranks;
}
