#include "bench/probe/roofs.h"

#include "kernels/geometry.h"
#include "kernels/memory.h"
#include "kernels/probe/probe.h"

#include <stdlib.h>

enum { STEPS = PROBE_MAX_STEPS / 64, LEAST_READ_PER_CALL = 1 << 20 };

struct loop {
    MPI_Comm comm;
    struct sampling sampling;
    double *array; /* all ones, until the triad */
    int64_t count, sweeps;
    double result;
};

static void multiply_add32(void *context)
{
    ((struct loop *)context)->result = probe_multiply_add32(STEPS, 1);
}

static void multiply_add64(void *context)
{
    ((struct loop *)context)->result = probe_multiply_add64(STEPS, 1);
}

static void read_array(void *context)
{
    struct loop *const l = context;
    l->result = probe_read(l->array, l->count, l->sweeps);
}

static void triad(void *context)
{
    const struct loop *const l = context;
    probe_triad(l->array, l->array + l->count, l->array + 2 * l->count, 2, l->count);
}

/* Billions of units per second, if each rank does `units` in a call. */
static double rate(struct loop *l, void (*run)(void *), double units)
{
    int ranks = 0;
    MPI_Comm_size(l->comm, &ranks);
    const struct task task = {.run = run, .context = l, .comm = l->comm};
    return 1e-9 * units * ranks / timing_measure(&task, l->sampling).seconds.least;
}

static double peak_rate(struct loop *l, void (*run)(void *), int width, bool *valid)
{
    const double multiply_adds = (double)STEPS * width;
    const double gflops = rate(l, run, 2 * multiply_adds);
    *valid = *valid && l->result == multiply_adds;
    return gflops;
}

static double read_rate(struct loop *l, int64_t bytes, bool *valid)
{
    l->count = bytes / (int64_t)sizeof(double);
    l->sweeps = bytes < LEAST_READ_PER_CALL ? LEAST_READ_PER_CALL / bytes : 1;
    const double gbs = rate(l, read_array, (double)(bytes * l->sweeps));
    *valid = *valid && l->result == (double)(l->count * l->sweeps);
    return gbs;
}

/* Counted as STREAM does: two reads and a write, without the read that may precede the write. */
static double triad_rate(struct loop *l, int64_t bytes, bool *valid)
{
    l->count = bytes / (int64_t)sizeof(double) / 3 / PROBE_GRANULE * PROBE_GRANULE;
    const double gbs = rate(l, triad, 3.0 * sizeof(double) * (double)l->count);
    *valid = *valid && probe_read(l->array, l->count, 1) == 3.0 * (double)l->count;
    return gbs;
}

bool roofs_measure(MPI_Comm comm, int64_t bytes, struct sampling sampling, struct roofs *roofs,
                   struct failure *why)
{
    const int64_t count = bytes / (int64_t)sizeof(double);
    struct loop l = {comm, sampling, .array = field_allocate(count, sizeof(double))};
    if (!ranks_allocated(comm, l.array != NULL, "the probe's array (see --memory)", why) ||
        !l.array) {
        free(l.array);
        return false;
    }
    for (int64_t i = 0; i < count; i++)
        l.array[i] = 1;

    *roofs = (struct roofs){.valid = true};
    bool *const valid = &roofs->valid;
    roofs->peak32 = peak_rate(&l, multiply_add32, probe_width32(), valid);
    roofs->peak64 = peak_rate(&l, multiply_add64, probe_width64(), valid);
    for (int64_t size = SMALLEST_WORKING_SET; size <= bytes; size *= 2)
        roofs->read_by_size[roofs->working_sets++] = read_rate(&l, size, valid);
    roofs->read = read_rate(&l, bytes, valid);
    roofs->triad = triad_rate(&l, bytes, valid);
    free(l.array);
    return true;
}
