/* The colours and symbols of curves. */
#ifndef HARNESS_REPORT_DOCUMENT_PEN_H
#define HARNESS_REPORT_DOCUMENT_PEN_H

#include "common/kernel.h"

#include <stddef.h>

/* {0} is black, for what belongs to no curve in particular. */
struct pen {
    unsigned colour; /* 0xRRGGBB */
    int symbol;      /* gnuplot's filled point type */
};

/* There are so many symbols. */
enum { PEN_SYMBOLS = 6 };

/* As the table of kernels has it. */
struct pen pen_of_kernel(enum kernel kernel);

/* For curves that are no kernel's: pens that differ from each other, from number 0 on. */
struct pen pen_numbered(size_t number);

/* The same hue: unchanged for step 0, then lighter and darker in turn. */
struct pen pen_shaded(struct pen pen, size_t step);

#endif
