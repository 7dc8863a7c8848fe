#include "bench/probe/network.h"

#include "kernels/geometry.h"
#include "kernels/memory.h"

#include <stdlib.h>

enum { LARGEST_PACKAGE = SMALLEST_PACKAGE << (PACKAGE_SIZES - 1) };

static void exchange(void *context)
{
    MPI_Request *const requests = context;
    MPI_Status statuses[2];
    MPI_Startall(2, requests);
    MPI_Waitall(2, requests, statuses);
}

static unsigned char payload(int sender, int size, int byte)
{
    return (unsigned char)(1 + (101 * sender + 7 * size + byte) % 251);
}

static void measure_size(MPI_Comm pair, struct sampling sampling, int size, unsigned char *buffers,
                         struct network *network)
{
    int rank = 0;
    MPI_Comm_rank(pair, &rank);
    const int bytes = SMALLEST_PACKAGE << size, other = 1 - rank;
    unsigned char *const sent = buffers, *const received = buffers + LARGEST_PACKAGE;
    for (int i = 0; i < bytes; i++)
        sent[i] = payload(rank, size, i);

    MPI_Request requests[2];
    MPI_Recv_init(received, bytes, MPI_BYTE, other, 0, pair, &requests[0]);
    MPI_Send_init(sent, bytes, MPI_BYTE, other, 0, pair, &requests[1]);
    const struct task task = {.run = exchange, .context = requests, .comm = pair};
    network->seconds[size] = timing_measure(&task, sampling).seconds.median;
    MPI_Request_free(&requests[0]);
    MPI_Request_free(&requests[1]);

    for (int i = 0; i < bytes; i++)
        network->valid = network->valid && received[i] == payload(other, size, i);
}

bool network_measure(MPI_Comm pair, struct sampling sampling, struct network *network,
                     struct failure *why)
{
    unsigned char *const buffers = field_allocate(2, LARGEST_PACKAGE);
    const bool ok = ranks_allocated(pair, buffers != NULL, "the probe's packages", why) && buffers;
    network->valid = true;
    for (int size = 0; ok && size < PACKAGE_SIZES; size++)
        measure_size(pair, sampling, size, buffers, network);
    free(buffers);
    return ok;
}
