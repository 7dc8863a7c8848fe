#include "harness/report/document/pen.h"

#include "harness/util/text.h"

#include <stdlib.h>

struct pen pen_of_kernel(enum kernel kernel)
{
    const struct kernel_row *row = kernel_row(kernel);
    return (struct pen){(unsigned)strtoul(row->colour + 1, NULL, 16), row->symbol, 0};
}

struct pen pen_numbered(size_t number)
{
    /* Of Paul Tol's muted colours, which stay distinct in the common kinds of colour blindness. */
    static const struct pen pens[] = {{0x332288, 7, 0},  {0x999933, 5, 0},  {0x882255, 9, 0},
                                      {0x44aa99, 13, 0}, {0xcc6677, 11, 0}, {0x117733, 15, 0}};
    return pen_shaded(pens[number % COUNT_OF(pens)], number / COUNT_OF(pens));
}

struct pen pen_shaded(struct pen pen, size_t step)
{
    pen.shade += step;
    return pen;
}
