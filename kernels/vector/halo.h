/* An exchange with the eight neighbouring ranks: one package per direction, sent from and received
 * into the buffers that the kernels use, by persistent requests (appendix A.3). Within a node the
 * two buffers can be one. */
#ifndef KERNELS_VECTOR_HALO_H
#define KERNELS_VECTOR_HALO_H

#include "kernels/vector/box.h"
#include "kernels/vector/segment.h"

/* Everything is indexed by the direction in which the package travels: outgoing[d] goes to the
 * neighbour in direction d, and incoming[d] comes from the opposite one. A set of directions has
 * the bits 1 << d. */
enum { ALL_DIRECTIONS = (1 << DIRECTIONS) - 1 };

struct halo_sizes {
    int64_t outgoing[DIRECTIONS], incoming[DIRECTIONS]; /* in bytes; 0 for no package */
};

/* One end of a package's way: a request, or else memory that both ranks have. */
struct halo_end {
    MPI_Request request;
    struct segment shared; /* a line that counts the packages written, then the package */
    uint64_t packages;     /* sent, or expected */
    int64_t sender;        /* the process that writes them, at the receiving end */
};

struct halo {
    const struct geometry *geometry;
    struct halo_sizes sizes;
    void *storage, *outgoing[DIRECTIONS], *incoming[DIRECTIONS];
    struct halo_end from[DIRECTIONS], to[DIRECTIONS];
    unsigned unfinished;             /* requests: those of `from`, and above them those of `to` */
    double shortest_push, next_push; /* seconds: the least that one has taken; when one is due */
};

/* Not collective. False if memory runs out or a package exceeds 2 GiB. Release the halo in either
 * case; a zeroed one may be released too. */
bool halo_build(struct halo *halo, const struct geometry *g, const struct halo_sizes *sizes);
void halo_release(struct halo *halo);

/* Where the geometry allows it and the system does, makes outgoing[d] the neighbour's incoming[d].
 * Collective; the buffers move.
 *
 * Nothing then keeps a rank from overwriting a package that is still being read, but the order of
 * the work: it must first have awaited something that the reader sent after reading. Two halos
 * that answer one another have that order. */
void halo_share(struct halo *halo);

/* An exchange, step by step: make room for incoming packages; claim outgoing buffers, fill and
 * send them; await incoming ones. To claim or await twice is harmless. */
void halo_expect(struct halo *halo, unsigned directions);
void halo_claim(struct halo *halo, unsigned directions);
void halo_send(struct halo *halo, unsigned directions);
void halo_await(struct halo *halo, unsigned directions);

/* The same in two steps. The buffers are busy from the start until the wait. */
void halo_start(struct halo *halo, unsigned directions);
void halo_wait(struct halo *halo, unsigned directions);

/* Most networks move a large message only inside a call of MPI, so work that is to hide one calls
 * this every few microseconds. */
void halo_push_messages(struct halo *halo);

static inline void halo_progress(struct halo *halo)
{
    if (halo->unfinished && halo->geometry->transport.needs_progress)
        halo_push_messages(halo);
}

#endif
