#include "harness/report/document/pen.h"

#include "harness/util/text.h"

#include <stdlib.h>

struct pen pen_of_kernel(enum kernel kernel)
{
    const struct kernel_row *row = kernel_row(kernel);
    return (struct pen){(unsigned)strtoul(row->colour + 1, NULL, 16), row->symbol};
}

struct pen pen_numbered(size_t number)
{
    /* Okabe and Ito's colours, which stay distinct in the common kinds of colour blindness. */
    static const unsigned colours[] = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7,
                                       0xe69f00, 0x56b4e9, 0x000000};
    static const int symbols[PEN_SYMBOLS] = {7, 5, 9, 13, 11, 15};
    return (struct pen){colours[number % COUNT_OF(colours)], symbols[number % PEN_SYMBOLS]};
}

struct pen pen_shaded(struct pen pen, size_t step)
{
    static const struct {
        double kept, white;
    } mixtures[] = {{1, 0}, {0.55, 0.45}, {0.5, 0.1}, {0.35, 0.45}};
    const size_t i = step % COUNT_OF(mixtures);
    unsigned colour = 0;
    for (int shift = 0; shift < 24; shift += 8)
        colour |=
            (unsigned)(mixtures[i].kept * (pen.colour >> shift & 255) + mixtures[i].white * 255)
            << shift;
    return (struct pen){colour, pen.symbol};
}
