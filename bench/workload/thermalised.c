/* thermalised.bin is the sixth field that an AVX-512 build gives for
 *
 *     schwarzbench-gauge generate --lattice 8^4 --beta 5.9 --seed 1
 *
 * It holds the first two rows of each link in the order of kernels/plain.h, times 32767, as
 * little-endian 16-bit integers. Ratings are defined by it, so it must never change. */
#include "bench/workload/thermalised.h"

enum { LINK_NUMBERS = 12 };

__asm__(".pushsection .rodata\n"
        ".globl thermalised_numbers\n"
        "thermalised_numbers: .incbin \"bench/workload/thermalised.bin\"\n"
        ".popsection");
extern const uint8_t thermalised_numbers[][2] __attribute__((visibility("hidden")));

void thermalised_links(const struct geometry *g, su3 *u)
{
    for (int64_t i = 0; i < DIMENSIONS * g->volume; i++) {
        const int64_t site = shape_index(g->lattice, geometry_global_site(g, i / DIMENSIONS));
        const int64_t link = DIMENSIONS * site + i % DIMENSIONS;
        double *const parts = (double *)u[i].c;
        for (int k = 0; k < LINK_NUMBERS; k++) {
            const uint8_t *const bytes = thermalised_numbers[LINK_NUMBERS * link + k];
            parts[k] = (int16_t)(bytes[0] | bytes[1] << 8);
        }
        su3_from_two_rows(&u[i]);
    }
}
