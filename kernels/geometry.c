#include "kernels/geometry.h"

#include <limits.h>
#include <string.h>

static int rank_beside(shape grid, shape position, int mu, int step)
{
    position.n[mu] = (position.n[mu] + step + grid.n[mu]) % grid.n[mu];
    return (int)shape_index(grid, position);
}

struct geometry geometry_make(MPI_Comm comm, shape lattice, shape grid, struct meter *meter)
{
    struct geometry g = {.comm = comm, .lattice = lattice, .grid = grid, .meter = meter};
    g.transport.overlap = true;
    MPI_Comm_rank(comm, &g.rank);
    MPI_Comm_size(comm, &g.ranks);
    g.local = shape_divide(lattice, grid);
    g.volume = shape_volume(g.local);

    const shape position = shape_site(grid, g.rank);
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        g.origin.n[mu] = position.n[mu] * g.local.n[mu];
        g.neighbour[mu][FORWARD] = rank_beside(grid, position, mu, +1);
        g.neighbour[mu][BACKWARD] = rank_beside(grid, position, mu, -1);
    }
    return g;
}

bool geometry_shares_node(const struct geometry *g, int mu, int sense)
{
    char own[MPI_MAX_PROCESSOR_NAME] = "", theirs[MPI_MAX_PROCESSOR_NAME];
    MPI_Get_processor_name(own, &(int){0});
    MPI_Sendrecv(own, sizeof own, MPI_BYTE, g->neighbour[mu][!sense], 0, theirs, sizeof theirs,
                 MPI_BYTE, g->neighbour[mu][sense], 0, g->comm, MPI_STATUS_IGNORE);
    return strcmp(own, theirs) == 0;
}

unsigned geometry_within_nodes(const struct geometry *g)
{
    unsigned within = 0;
    for (int mu = 0; mu < DIMENSIONS; mu++)
        within |= (unsigned)geometry_shares_node(g, mu, FORWARD) << mu;
    MPI_Allreduce(MPI_IN_PLACE, &within, 1, MPI_UNSIGNED, MPI_BAND, g->comm);
    return within;
}

shape geometry_global_site(const struct geometry *g, int64_t index)
{
    shape x = shape_site(g->local, index);
    for (int mu = 0; mu < DIMENSIONS; mu++)
        x.n[mu] += g->origin.n[mu];
    return x;
}

void geometry_sum(const struct geometry *g, double *values, int count)
{
    g->meter->reductions++;
    if (g->ranks == 1 && !g->transport.split)
        return;
    const double start = MPI_Wtime();
    MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_SUM, g->comm);
    meter_tell(g->meter, (struct occurrence){SUMMED, count * (int64_t)sizeof *values});
    g->meter->sum_seconds += MPI_Wtime() - start;
}

bool ranks_agree(MPI_Comm comm, bool ok, struct failure *why)
{
    int first_failed = INT_MAX;
    if (!ok)
        MPI_Comm_rank(comm, &first_failed);
    MPI_Allreduce(MPI_IN_PLACE, &first_failed, 1, MPI_INT, MPI_MIN, comm);
    if (first_failed == INT_MAX)
        return true;
    MPI_Bcast(why, (int)sizeof *why, MPI_BYTE, first_failed, comm);
    return false;
}

bool ranks_allocated(MPI_Comm comm, bool ok, const char *what, struct failure *why)
{
    if (!ok)
        failure_set(why, STATUS_FAILED, "out of memory for %s; use a smaller lattice or more nodes",
                    what);
    return ranks_agree(comm, ok, why);
}
