#include "bench/probe/network.h"

#include "kernels/geometry.h"
#include "kernels/memory.h"

#include <math.h>
#include <stdlib.h>

enum { LARGEST_PACKAGE = SMALLEST_PACKAGE << (PACKAGE_SIZES - 1) };

static const double LEAST_PAUSE = 500e-6;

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

/* Stands for a solver's work between two exchanges: the link is idle, and the core's caches lose
 * the protocol's code and data. */
static void work_for(double seconds, volatile unsigned char *scratch)
{
    enum { LINE = 64, PIECE = 1 << 14 };
    const double end = MPI_Wtime() + seconds;
    for (int from = 0; MPI_Wtime() < end; from = (from + PIECE) % LARGEST_PACKAGE)
        for (int i = from; i < from + PIECE; i += LINE)
            scratch[i] = scratch[i] + 1;
}

static double exchange_after_pause(const struct task *task, int samples, double pause,
                                   unsigned char *scratch)
{
    double seconds[MAX_SAMPLES];
    for (int i = 0; i < samples; i++) {
        work_for(pause, scratch);
        const double start = MPI_Wtime();
        task->run(task->context);
        seconds[i] = timing_slowest_since(task->comm, start);
    }
    return timing_summarise(seconds, samples).median;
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
    network->rested_seconds[size] =
        exchange_after_pause(&task, sampling.samples, fmax(network->seconds[size], LEAST_PAUSE),
                             received + LARGEST_PACKAGE);
    MPI_Request_free(&requests[0]);
    MPI_Request_free(&requests[1]);

    for (int i = 0; i < bytes; i++)
        network->valid = network->valid && received[i] == payload(other, size, i);
}

bool network_measure(MPI_Comm pair, struct sampling sampling, struct network *network,
                     struct failure *why)
{
    unsigned char *const buffers = field_allocate(3, LARGEST_PACKAGE);
    const bool ok = ranks_allocated(pair, buffers != NULL, "the probe's packages", why) && buffers;
    network->valid = true;
    for (int size = 0; ok && size < PACKAGE_SIZES; size++)
        measure_size(pair, sampling, size, buffers, network);
    free(buffers);
    return ok;
}
