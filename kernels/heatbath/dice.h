/* The random numbers of a packet of links: Random123's Threefry-4x32-20, one counter per lane.
 *
 *     key     = (seed, update)                          64 bits each
 *     counter = (global site, 64 bits; stream; draw)
 */
#ifndef KERNELS_HEATBATH_DICE_H
#define KERNELS_HEATBATH_DICE_H

#include "kernels/heatbath/vmath.h"

#include <Random123/threefry.h>

struct dice {
    vword site[2]; /* low and high word */
    threefry4x32_key_t key;
    uint32_t stream; /* one for each direction and subgroup */
};

INLINE void threefry_mix(vword *a, vword *b, int rotation)
{
    *a += *b;
    *b = (*b << rotation | *b >> (32 - rotation)) ^ *a;
}

/* Replaces each lane's counter x[0..3] by threefry4x32(counter, key). */
INLINE void threefry_lanes(vword x[4], threefry4x32_key_t key)
{
    static const int rotation[8][2] = {{R_32x4_0_0, R_32x4_0_1}, {R_32x4_1_0, R_32x4_1_1},
                                       {R_32x4_2_0, R_32x4_2_1}, {R_32x4_3_0, R_32x4_3_1},
                                       {R_32x4_4_0, R_32x4_4_1}, {R_32x4_5_0, R_32x4_5_1},
                                       {R_32x4_6_0, R_32x4_6_1}, {R_32x4_7_0, R_32x4_7_1}};
    const uint32_t k[5] = {key.v[0], key.v[1], key.v[2], key.v[3],
                           SKEIN_KS_PARITY32 ^ key.v[0] ^ key.v[1] ^ key.v[2] ^ key.v[3]};

    FOR_EACH (i, 4)
        x[i] += k[i];
    FOR_EACH (group, 5) { /* four rounds, then the next key */
        FOR_EACH (round, 4) {
            const int *by = rotation[(4 * group + round) % 8];
            threefry_mix(&x[0], &x[round % 2 ? 3 : 1], by[0]);
            threefry_mix(&x[2], &x[round % 2 ? 1 : 3], by[1]);
        }
        FOR_EACH (i, 4)
            x[i] += k[(group + 1 + i) % 5];
        x[3] += (uint32_t)group + 1;
    }
}

/* Four numbers per lane, uniform in (0, 1): the odd multiples of 2^-24. */
INLINE void dice_roll(const struct dice *dice, uint32_t draw, vreal uniform[4])
{
    vword x[4] = {dice->site[0], dice->site[1], dice->stream + (vword){0}, draw + (vword){0}};
    threefry_lanes(x, dice->key);
    FOR_EACH (i, 4)
        uniform[i] = __builtin_convertvector((vmask)(x[i] >> 8 | 1), vreal) * 0x1p-24F;
}

#endif
