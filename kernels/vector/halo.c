#include "kernels/vector/halo.h"

#include "kernels/memory.h"

#include <limits.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* A shared package's count has room to itself, even where cache lines have 256 bytes. */
enum { COUNT_BYTES = 256 };

static int destination(const struct halo *halo, int d)
{
    return halo->geometry->neighbour[d / 2][d % 2];
}

static bool has(unsigned directions, int d)
{
    return directions >> d & 1;
}

/* ---- Setting up ---- */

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

/* The tag tells the two directions apart where both neighbours are one rank. */
bool halo_build(struct halo *halo, const struct geometry *g, const struct halo_sizes *sizes)
{
    *halo = (struct halo){0};
    if (!allocate(halo, sizes))
        return false;
    halo->geometry = g;
    halo->sizes = *sizes;
    for (int d = 0; d < DIRECTIONS; d++) {
        if (sizes->incoming[d] > 0)
            MPI_Recv_init(halo->incoming[d], (int)sizes->incoming[d], MPI_BYTE,
                          destination(halo, d ^ 1), 1 + d, g->comm, &halo->from[d].request);
        if (sizes->outgoing[d] > 0)
            MPI_Send_init(halo->outgoing[d], (int)sizes->outgoing[d], MPI_BYTE,
                          destination(halo, d), 1 + d, g->comm, &halo->to[d].request);
    }
    return true;
}

static void release_end(struct halo_end *end, int64_t bytes)
{
    if (bytes > 0 && !end->shared.memory)
        MPI_Request_free(&end->request);
    segment_release(&end->shared);
}

void halo_release(struct halo *halo)
{
    for (int d = 0; d < DIRECTIONS; d++) {
        release_end(&halo->from[d], halo->sizes.incoming[d]);
        release_end(&halo->to[d], halo->sizes.outgoing[d]);
    }
    free(halo->storage);
    *halo = (struct halo){0};
}

/* Replaces some data by that of the neighbour opposite to d. */
static void pass_along(const struct halo *halo, int d, void *data, int bytes)
{
    MPI_Sendrecv_replace(data, bytes, MPI_BYTE, destination(halo, d), 0, destination(halo, d ^ 1),
                         0, halo->geometry->comm, MPI_STATUS_IGNORE);
}

static void *adopt(struct halo_end *end, struct segment segment)
{
    MPI_Request_free(&end->request);
    end->shared = segment;
    return segment.memory + COUNT_BYTES;
}

/* The receiver owns the memory, so that it lies on the NUMA node where it is read. */
static void share_along(struct halo *halo, int d)
{
    const bool beside = geometry_shares_node(halo->geometry, d / 2, !(d % 2));
    struct segment own = {0}, theirs;
    if (halo->sizes.incoming[d] > 0 && beside)
        segment_create(&own, COUNT_BYTES + halo->sizes.incoming[d]);
    struct ticket ticket = own.ticket;
    pass_along(halo, d ^ 1, &ticket, sizeof ticket);

    int64_t sender = segment_map(&theirs, ticket) ? getpid() : 0;
    if (sender) {
        halo->outgoing[d] = adopt(&halo->to[d], theirs);
        halo->geometry->meter->shared_halos++;
    }
    pass_along(halo, d, &sender, sizeof sender);
    halo->from[d].sender = sender;
    if (sender)
        halo->incoming[d] = adopt(&halo->from[d], own);
    else
        segment_release(&own);
}

void halo_share(struct halo *halo)
{
    bool has_messages = false;
    for (int d = 0; d < DIRECTIONS; d++) {
        if (halo->geometry->transport.shared && geometry_has_halo(halo->geometry, d / 2))
            share_along(halo, d);
        has_messages |= halo->sizes.incoming[d] > 0 && !halo->from[d].shared.memory;
        has_messages |= halo->sizes.outgoing[d] > 0 && !halo->to[d].shared.memory;
    }
    if (!has_messages) {
        free(halo->storage);
        halo->storage = NULL;
    }
}

/* ---- Shared packages. A release and an acquire of the count order the data on any processor. ----
 */

static _Atomic uint64_t *count_of(const struct halo_end *end)
{
    return (_Atomic uint64_t *)end->shared.memory;
}

static bool has_arrived(const struct halo_end *from)
{
    return atomic_load_explicit(count_of(from), memory_order_acquire) >= from->packages;
}

/* A long wait lets messages move, and a rank that shares this core run. As with a message whose
 * sender has died, there is no way back. */
static void await_shared(const struct halo *halo, int d)
{
    enum { EAGER_LOOKS = 4096, LOOKS_PER_INQUIRY = 1 << 14 };
    const struct geometry *g = halo->geometry;
    for (int64_t looks = 1; !has_arrived(&halo->from[d]); looks++) {
        if (looks < EAGER_LOOKS)
            continue;
        MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, g->comm, &(int){0}, MPI_STATUS_IGNORE);
        sched_yield();
        if (looks % LOOKS_PER_INQUIRY == 0 && !process_is_alive(halo->from[d].sender) &&
            !has_arrived(&halo->from[d])) {
            fprintf(stderr, "rank %d waits for rank %d, which has died\n", g->rank,
                    destination(halo, d ^ 1));
            MPI_Abort(g->comm, STATUS_FAILED);
        }
    }
}

/* ---- The exchange ---- */

static MPI_Request *request_number(struct halo *halo, int k)
{
    return k < DIRECTIONS ? &halo->from[k].request : &halo->to[k - DIRECTIONS].request;
}

static void start_request(struct halo *halo, int k)
{
    MPI_Start(request_number(halo, k));
    halo->unfinished |= 1U << k;
}

static void finish_request(struct halo *halo, int k)
{
    if (has(halo->unfinished, k))
        MPI_Wait(request_number(halo, k), MPI_STATUS_IGNORE);
    halo->unfinished &= ~(1U << k);
}

static void expect_one(struct halo *halo, int d)
{
    if (halo->from[d].shared.memory)
        halo->from[d].packages++;
    else
        start_request(halo, d);
}

static void send_one(struct halo *halo, int d)
{
    struct halo_end *const to = &halo->to[d];
    if (to->shared.memory)
        atomic_store_explicit(count_of(to), ++to->packages, memory_order_release);
    else
        start_request(halo, DIRECTIONS + d);
    halo->geometry->meter->messages++;
    halo->geometry->meter->message_bytes += halo->sizes.outgoing[d];
    meter_tell(halo->geometry->meter,
               (struct occurrence){SENT, halo->sizes.outgoing[d], .direction = d});
}

static void await_one(struct halo *halo, int d)
{
    if (halo->from[d].shared.memory)
        await_shared(halo, d);
    if (!has(halo->unfinished, d))
        return;
    finish_request(halo, d);
    meter_tell(halo->geometry->meter, (struct occurrence){RECEIVED, .direction = d});
}

static void claim_one(struct halo *halo, int d)
{
    finish_request(halo, DIRECTIONS + d);
}

/* Takes a step in those of the directions that have a package, and meters its time. */
static void take_step(struct halo *halo, void (*step)(struct halo *, int), unsigned directions,
                      const int64_t *sizes)
{
    for (int d = 0; d < DIRECTIONS; d++)
        if (sizes[d] == 0)
            directions &= ~(1U << d);
    if (directions == 0)
        return;
    const double start = MPI_Wtime();
    for (int d = 0; d < DIRECTIONS; d++)
        if (has(directions, d))
            step(halo, d);
    halo->geometry->meter->halo_seconds += MPI_Wtime() - start;
}

void halo_expect(struct halo *halo, unsigned directions)
{
    take_step(halo, expect_one, directions, halo->sizes.incoming);
}

void halo_claim(struct halo *halo, unsigned directions)
{
    take_step(halo, claim_one, directions & halo->unfinished >> DIRECTIONS, halo->sizes.outgoing);
}

void halo_send(struct halo *halo, unsigned directions)
{
    take_step(halo, send_one, directions, halo->sizes.outgoing);
}

void halo_await(struct halo *halo, unsigned directions)
{
    take_step(halo, await_one, directions, halo->sizes.incoming);
}

void halo_start(struct halo *halo, unsigned directions)
{
    int64_t surface = 0;
    for (int d = 0; d < DIRECTIONS; d++)
        surface += has(directions, d) ? halo->sizes.outgoing[d] : 0;
    if (surface > 0)
        meter_tell(halo->geometry->meter, (struct occurrence){GATHERED, surface});
    halo_expect(halo, directions);
    halo_send(halo, directions);
}

void halo_wait(struct halo *halo, unsigned directions)
{
    halo_await(halo, directions);
    halo_claim(halo, directions);
}

/* One test of an unfinished request drives them all. Over TCP even an idle one is a system call of
 * microseconds, so the tests are spaced to take a small part of the time. */
void halo_push_messages(struct halo *halo)
{
    enum { PAUSE_PER_TEST = 32 };
    const double start = MPI_Wtime();
    if (start < halo->next_push)
        return;
    for (int done = true; done && halo->unfinished;) {
        const int k = __builtin_ctz(halo->unfinished);
        MPI_Test(request_number(halo, k), &done, MPI_STATUS_IGNORE);
        if (done)
            halo->unfinished &= ~(1U << k);
    }
    const double end = MPI_Wtime();
    if (halo->next_push == 0 || end - start < halo->shortest_push)
        halo->shortest_push = end - start;
    halo->next_push = end + PAUSE_PER_TEST * halo->shortest_push;
    halo->geometry->meter->halo_seconds += end - start;
}
