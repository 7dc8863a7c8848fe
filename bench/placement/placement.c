#include "bench/placement/placement.h"

#include "bench/placement/seating.h"
#include "bench/placement/simulation.h"
#include "kernels/geometry.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool on_any_rank(MPI_Comm comm, bool condition)
{
    int any = condition;
    MPI_Allreduce(MPI_IN_PLACE, &any, 1, MPI_INT, MPI_MAX, comm);
    return any != 0;
}

static void take_census(struct placement *p, MPI_Comm comm, MPI_Comm node)
{
    int leader = 0, ranks = 0;
    MPI_Comm_rank(comm, &leader);
    MPI_Comm_size(comm, &ranks);
    MPI_Comm_size(node, &p->node_ranks);
    MPI_Bcast(&leader, 1, MPI_INT, 0, node);
    MPI_Allgather(&leader, 1, MPI_INT, p->leader, 1, MPI_INT, comm);
    for (int r = 0; r < ranks; r++)
        p->nodes += p->leader[r] == r;

    char host[MPI_MAX_PROCESSOR_NAME] = "";
    MPI_Get_processor_name(host, &(int){0});
    struct whereabouts own = {"", p->topology.cpus};
    snprintf(own.host, sizeof own.host, "%.*s", (int)sizeof own.host - 1, host);
    MPI_Gather(&own, (int)sizeof own, MPI_BYTE, p->whereabouts, (int)sizeof own, MPI_BYTE, 0, comm);

    p->bind_failed = on_any_rank(comm, p->topology.bind_failed);
    p->mode = on_any_rank(comm, p->topology.shared_core) ? MODE_OVERSUBSCRIBED : MODE_MEASURED;
    if (simulation_is_running())
        p->mode = MODE_SIMULATED;
}

static bool take_cores(struct placement *p, MPI_Comm node, struct failure *why)
{
    if (!simulation_is_running())
        return topology_bind(node, p->binding, &p->topology, why);
    simulation_describe_node(&p->topology);
    return true;
}

bool placement_create(struct placement *p, MPI_Comm comm, enum binding binding, struct failure *why)
{
    int rank = 0, ranks = 0;
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &ranks);
    *p = (struct placement){
        .binding = binding,
        .leader = calloc((size_t)ranks, sizeof(int)),
        .whereabouts = calloc(rank == 0 ? (size_t)ranks : 1, sizeof(struct whereabouts)),
    };
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, rank, MPI_INFO_NULL, &node);
    const bool allocated = p->leader && p->whereabouts;
    const bool ok = ranks_allocated(comm, allocated, "the table of ranks", why) && allocated &&
                    ranks_agree(comm, take_cores(p, node, why), why);
    if (ok)
        take_census(p, comm, node);
    else
        placement_destroy(p);
    MPI_Comm_free(&node);
    return ok;
}

void placement_destroy(struct placement *p)
{
    free(p->leader);
    free(p->whereabouts);
}

void placement_note_start(struct placement *p, MPI_Comm comm, const cpu_list *at_start)
{
    const bool moved = strcmp(at_start->text, p->topology.cpus.text) != 0;
    p->bound_early = !on_any_rank(comm, moved) && !p->bind_failed;
}

static int common_divisor(int a, int b)
{
    return b == 0 ? a : common_divisor(b, a % b);
}

/* The largest tile of which every node holds a whole number. */
static int ranks_per_tile(const int *leader, int ranks)
{
    int size = 0;
    for (int first = 0; first < ranks; first++) {
        int on_node = 0;
        for (int r = first; leader[first] == first && r < ranks; r++)
            on_node += leader[r] == first;
        size = common_divisor(size, on_node);
    }
    return size;
}

MPI_Comm placement_arrange(struct placement *p, MPI_Comm comm, const struct layout *layout)
{
    int rank = 0, ranks = 0;
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &ranks);
    p->tile = seating_tile(layout, ranks_per_tile(p->leader, ranks));

    /* Seats are numbered node by node, however the launcher dealt out the ranks. */
    int seat = 0;
    for (int r = 0; r < ranks; r++)
        seat += p->leader[r] < p->leader[rank] || (p->leader[r] == p->leader[rank] && r < rank);
    MPI_Comm arranged = MPI_COMM_NULL;
    MPI_Comm_split(comm, 0, seating_grid_rank(layout->grid, p->tile, seat), &arranged);
    return arranged;
}
