#include "kernels/vector/halo.h"

#include "kernels/memory.h"

#include <limits.h>
#include <stdlib.h>

/* All buffers lie in one piece. To move a large package, MPI has the system pin its pages, which
 * can take longer than the copy. So a large piece is rounded up to huge pages. */
static bool allocate(struct halo *halo, const struct halo_sizes *sizes)
{
    int64_t bytes = 0;
    for (int d = 0; d < DIRECTIONS; d++) {
        if (sizes->incoming[d] > INT_MAX || sizes->outgoing[d] > INT_MAX)
            return false;
        bytes += sizes->incoming[d] + sizes->outgoing[d];
    }
    if (bytes >= HUGE_PAGE / 8)
        bytes = (bytes + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;

    char *next = halo->storage = field_allocate(bytes, 1);
    for (int d = 0; next && d < DIRECTIONS; d++) {
        halo->incoming[d] = next;
        halo->outgoing[d] = next + sizes->incoming[d];
        next += sizes->incoming[d] + sizes->outgoing[d];
    }
    return halo->storage != NULL;
}

bool halo_build(struct halo *halo, const struct geometry *g, const struct halo_sizes *sizes)
{
    *halo = (struct halo){.meter = g->meter};
    if (!allocate(halo, sizes))
        return false;

    /* Receives come first, so that they are posted first. The tag tells the two directions apart
     * where both neighbours are one rank. */
    for (int d = 0; d < DIRECTIONS; d++)
        if (sizes->incoming[d] > 0)
            MPI_Recv_init(halo->incoming[d], (int)sizes->incoming[d], MPI_BYTE,
                          g->neighbour[d / 2][(d ^ 1) % 2], 1 + d, g->comm,
                          &halo->requests[halo->request_count++]);
    for (int d = 0; d < DIRECTIONS; d++)
        if (sizes->outgoing[d] > 0) {
            MPI_Send_init(halo->outgoing[d], (int)sizes->outgoing[d], MPI_BYTE,
                          g->neighbour[d / 2][d % 2], 1 + d, g->comm,
                          &halo->requests[halo->request_count++]);
            halo->packages++;
            halo->bytes += sizes->outgoing[d];
        }
    return true;
}

void halo_release(struct halo *halo)
{
    for (int i = 0; i < halo->request_count; i++)
        MPI_Request_free(&halo->requests[i]);
    free(halo->storage);
    *halo = (struct halo){0};
}

void halo_start(struct halo *halo)
{
    if (halo->request_count == 0)
        return;
    const double start = MPI_Wtime();
    MPI_Startall(halo->request_count, halo->requests);
    halo->meter->halo_seconds += MPI_Wtime() - start;
    halo->meter->messages += halo->packages;
    halo->meter->message_bytes += halo->bytes;
}

void halo_wait(struct halo *halo)
{
    if (halo->request_count == 0)
        return;
    MPI_Status statuses[2 * DIRECTIONS];
    const double start = MPI_Wtime();
    MPI_Waitall(halo->request_count, halo->requests, statuses);
    halo->meter->halo_seconds += MPI_Wtime() - start;
}
