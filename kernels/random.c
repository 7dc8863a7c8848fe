#include "kernels/random.h"

#include <Random123/threefry.h>
#include <math.h>

enum purpose { FOR_LINKS = 1, FOR_SPINORS, FOR_ROTATIONS };

/* The numbers of one site. */
struct stream {
    threefry2x64_key_t key;
    threefry2x64_ctr_t counter;
};

static int64_t global_index(const struct geometry *g, int64_t x)
{
    return shape_index(g->lattice, geometry_global_site(g, x));
}

static struct stream stream_at(int64_t site, uint64_t seed, enum purpose purpose)
{
    return (struct stream){.key = {{seed, purpose}}, .counter = {{(uint64_t)site, 0}}};
}

/* In (0, 1]. */
static double uniform(uint64_t bits)
{
    return (double)((bits >> 11) + 1) * 0x1p-53;
}

/* Box-Muller, with <|z|^2> = 1. */
static double complex gaussian(struct stream *stream)
{
    const threefry2x64_ctr_t bits = threefry2x64(stream->counter, stream->key);
    stream->counter.v[1]++;
    const double phase = 2 * M_PI * uniform(bits.v[1]);
    return sqrt(-log(uniform(bits.v[0]))) * (cos(phase) + I * sin(phase));
}

static su3 haar(struct stream *stream)
{
    su3 u;
    for (int row = 0; row < 2; row++)
        for (int c = 0; c < 3; c++)
            u.c[row][c] = gaussian(stream);
    su3_from_two_rows(&u);
    return u;
}

void random_links(const struct geometry *g, uint64_t seed, su3 *u)
{
    for (int64_t x = 0; x < g->volume; x++) {
        struct stream stream = stream_at(global_index(g, x), seed, FOR_LINKS);
        for (int mu = 0; mu < DIMENSIONS; mu++)
            u[DIMENSIONS * x + mu] = haar(&stream);
    }
}

su3 random_rotation_at(uint64_t seed, int64_t site)
{
    struct stream stream = stream_at(site, seed, FOR_ROTATIONS);
    return haar(&stream);
}

spinor random_spinor_at(uint64_t seed, int64_t site)
{
    struct stream stream = stream_at(site, seed, FOR_SPINORS);
    spinor psi;
    for (int s = 0; s < 4; s++)
        for (int c = 0; c < 3; c++)
            psi.c[s][c] = gaussian(&stream);
    return psi;
}

void random_spinors(const struct geometry *g, uint64_t seed, spinor *psi)
{
    for (int64_t x = 0; x < g->volume; x++)
        psi[x] = random_spinor_at(seed, global_index(g, x));
}
