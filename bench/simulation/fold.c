#include "bench/simulation/fold.h"

#include "bench/placement/seating.h"
#include "bench/placement/simulation.h"
#include "bench/program/record.h"
#include "bench/simulation/doubling.h"
#include "common/schema.h"

#include <math.h>
#include <stdlib.h>

enum {
    ENVELOPE_BYTES = 16,   /* that SimGrid adds to a message */
    PACKAGES_PER_RANK = 32 /* eight directions, of up to four exchanges that have not ended */
};

static int node_ranks(const struct fold *fold)
{
    return (int)shape_volume(fold->node_grid);
}

static struct traffic *new_traffic(const struct fold *fold, int ranks)
{
    struct traffic *const t =
        calloc(1, sizeof *t + (size_t)ranks * PACKAGES_PER_RANK * sizeof *t->package);
    if (!t)
        return NULL;
    t->link[BY_CARD] = (struct link){1e-6 * simulation_number("link_latency_us"),
                                     1e6 * simulation_number("link_bandwidth_mbs"),
                                     simulation_number("link_burst")};
    t->link[BY_MEMORY] =
        (struct link){1e-6 * simulation_number("intranode_latency_us"),
                      1e6 * simulation_number("intranode_bandwidth_mbs") * node_ranks(fold)};
    return t;
}

bool fold_create(struct fold *fold, struct geometry *g, struct failure *why)
{
    const char *const grid = simulation_text("folded_grid");
    if (!grid && !simulation_text("link_burst"))
        return true;
    fold->is_partial = grid != NULL;
    fold->grid = g->grid;
    if (grid && !shape_parse(grid, &fold->grid, why))
        return false;
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        fold->lattice.n[mu] = fold->grid.n[mu] * g->local.n[mu];
        g->transport.split |= (unsigned)(fold->grid.n[mu] > 1) << mu;
    }
    fold->node_grid = seating_tile(&(struct layout){fold->lattice, fold->grid},
                                   (int)simulation_number("node_ranks"));
    fold->nodes = (int)(shape_volume(fold->grid) / node_ranks(fold));

    void *traffic = g->rank == 0 ? new_traffic(fold, g->ranks) : NULL;
    MPI_Bcast((void *)&traffic, sizeof traffic, MPI_BYTE, 0, g->comm);
    fold->traffic = traffic;
    const bool ok = traffic && doubling_steps(fold->grid, fold->node_grid, fold->sum_steps);
    return ranks_allocated(g->comm, ok, "the simulated packages", why);
}

void fold_destroy(struct fold *fold, const struct geometry *g)
{
    if (!fold->traffic)
        return;
    MPI_Barrier(g->comm);
    if (g->rank == 0)
        free(fold->traffic);
    fold->traffic = NULL;
}

static bool crosses_nodes(const struct fold *fold, int mu)
{
    return fold->node_grid.n[mu] < fold->grid.n[mu];
}

bool fold_leaves_node(const struct fold *fold, int direction)
{
    const int mu = direction / 2;
    return crosses_nodes(fold, mu) && (direction % 2 == FORWARD || fold->node_grid.n[mu] == 1);
}

void fold_send(const struct fold *fold, const struct geometry *g, int direction, double bytes)
{
    const int mu = direction / 2;
    const double all = (double)node_ranks(fold) / g->ranks;
    const double leaving = crosses_nodes(fold, mu) ? all / fold->node_grid.n[mu] : 0;
    traffic_add(fold->traffic, MPI_Wtime(), g->rank, direction, bytes + ENVELOPE_BYTES,
                (double[WAYS]){[BY_CARD] = leaving, [BY_MEMORY] = all - leaving});
}

void fold_receive(const struct fold *fold, const struct geometry *g, int direction)
{
    const double tick = 1e-9; /* of SimGrid's clock */
    const int sender = g->neighbour[direction / 2][!(direction % 2)];
    for (double again = 0; !traffic_take(fold->traffic, MPI_Wtime(), sender, direction, &again);)
        simulation_spend(fmax(again - MPI_Wtime(), tick));
}

void fold_sum(const struct fold *fold, double bytes)
{
    double seconds = 0;
    for (enum way way = 0; way < WAYS; way++) {
        const struct link *const link = &fold->traffic->link[way];
        seconds += fold->sum_steps[way] *
                   (link->latency + node_ranks(fold) * (bytes + ENVELOPE_BYTES) / link->bandwidth);
    }
    simulation_spend(seconds);
}

void fold_amend_record(const struct fold *fold, const struct geometry *g, json_t *record)
{
    if (!fold->is_partial)
        return;
    json_object_set_new(record, "lattice", schema_shape_to_json(fold->lattice));
    json_object_set_new(record, "grid", schema_shape_to_json(fold->grid));
    json_object_set_new(record, "node_grid", schema_shape_to_json(fold->node_grid));
    record_set_integer(record, "ranks", shape_volume(fold->grid));
    record_set_integer(record, "nodes", fold->nodes);
    record_set_text(record, "halo", "messages");
    record_set_flag(record, "real_fields", false);
    json_object_set_new(record, "folded", schema_shape_to_json(g->lattice));
}
