/* An exchange with the eight neighbouring ranks: one package per direction, sent from and received
 * into the buffers that the kernels use, by persistent requests (appendix A.3). */
#ifndef KERNELS_VECTOR_HALO_H
#define KERNELS_VECTOR_HALO_H

#include "kernels/vector/box.h"

/* Everything is indexed by the direction in which the package travels: outgoing[d] goes to the
 * neighbour in direction d, and incoming[d] comes from the opposite one. */
struct halo_sizes {
    int64_t outgoing[DIRECTIONS], incoming[DIRECTIONS]; /* in bytes; 0 for no package */
};

struct halo {
    struct meter *meter;
    void *storage, *outgoing[DIRECTIONS], *incoming[DIRECTIONS];
    MPI_Request requests[2 * DIRECTIONS];
    int request_count, packages;
    int64_t bytes;
};

/* Not collective. False if memory runs out or a package exceeds 2 GiB. Release the halo in either
 * case; a zeroed one may be released too. */
bool halo_build(struct halo *halo, const struct geometry *g, const struct halo_sizes *sizes);
void halo_release(struct halo *halo);

/* The buffers belong to MPI from the start until the wait. Waiting twice is harmless. */
void halo_start(struct halo *halo);
void halo_wait(struct halo *halo);

#endif
