#include "bench/probe/survey.h"

#include "bench/placement/placement.h"
#include "bench/program/memory.h"

#include <math.h>
#include <time.h>

enum { MIB = 1 << 20 };

/* One rank gets four times the last cache, within reason; the ranks of a node share that, down to a
 * size that still exceeds a core's part of the cache. Neither takes more than half the room. */
static bool size_arrays(const struct session *session, int mebibytes, struct survey *s,
                        struct failure *why)
{
    const struct placement *const p = session->placement;
    const int levels = p->topology.cache_levels;
    const double cache = levels > 0 ? (double)p->topology.caches[levels - 1].bytes / MIB : 0;
    int64_t sizes[2] = {mebibytes, mebibytes};
    if (mebibytes == 0) {
        const double room = fmax(memory_room_on_node("").bytes / MIB / 2, p->node_ranks);
        const double alone = fmin(fmax(4 * cache, 256), 1024);
        sizes[0] = (int64_t)fmin(alone, room);
        sizes[1] = (int64_t)fmin(fmax(alone / p->node_ranks, 64), room / p->node_ranks);
    }
    MPI_Allreduce(MPI_IN_PLACE, sizes, 2, MPI_INT64_T, MPI_MIN, session->comm);
    s->core_bytes = sizes[0] * MIB;
    s->all_bytes = sizes[1] * MIB;
    const char *const mend = "give a smaller --memory";
    const bool fits = memory_check((double)s->core_bytes, 1, mend, why) &&
                      memory_check((double)s->all_bytes, p->node_ranks, mend, why);
    return ranks_agree(session->comm, fits, why);
}

/* ranks_agree, but ranks that have nothing to do sleep until the others come: spinning in MPI would
 * take cycles and power from the measurement. */
static bool rejoin(MPI_Comm comm, bool ok, struct failure *why)
{
    MPI_Request barrier = MPI_REQUEST_NULL;
    MPI_Ibarrier(comm, &barrier);
    for (int done = 0; !done; MPI_Test(&barrier, &done, MPI_STATUS_IGNORE))
        nanosleep(&(struct timespec){.tv_nsec = 2000000}, NULL);
    return ranks_agree(comm, ok, why);
}

static int find_partner(const struct session *session, bool same_node)
{
    for (int rank = 1; rank < session->ranks; rank++)
        if ((session->placement->leader[rank] == 0) == same_node)
            return rank;
    return 0;
}

static bool measure_link(const struct session *session, int partner, struct sampling sampling,
                         struct network *network, struct failure *why)
{
    if (partner == 0)
        return true;
    const bool takes_part = session->rank == 0 || session->rank == partner;
    MPI_Comm pair = MPI_COMM_NULL;
    MPI_Comm_split(session->comm, takes_part, session->rank, &pair);
    const bool ok =
        rejoin(session->comm, !takes_part || network_measure(pair, sampling, network, why), why);
    MPI_Comm_free(&pair);
    return ok;
}

static bool measure_roofs(const struct session *session, struct sampling sampling, struct survey *s,
                          struct failure *why)
{
    const bool ok =
        session->rank != 0 || roofs_measure(MPI_COMM_SELF, s->core_bytes, sampling, &s->core, why);
    if (!rejoin(session->comm, ok, why))
        return false;
    s->all = s->core;
    return session->ranks == 1 ||
           roofs_measure(session->comm, s->all_bytes, sampling, &s->all, why);
}

bool survey_take(const struct session *session, struct sampling sampling, int mebibytes,
                 struct survey *survey, struct failure *why)
{
    *survey = (struct survey){.core.valid = true,
                              .far_rank = find_partner(session, false),
                              .near_rank = find_partner(session, true),
                              .far.valid = true,
                              .near.valid = true};
    if (!size_arrays(session, mebibytes, survey, why) ||
        !measure_roofs(session, sampling, survey, why) ||
        !measure_link(session, survey->far_rank, sampling, &survey->far, why) ||
        !measure_link(session, survey->near_rank, sampling, &survey->near, why))
        return false;
    int valid = survey->core.valid && survey->all.valid && survey->far.valid && survey->near.valid;
    MPI_Allreduce(MPI_IN_PLACE, &valid, 1, MPI_INT, MPI_MIN, session->comm);
    survey->valid = valid != 0;
    return true;
}
