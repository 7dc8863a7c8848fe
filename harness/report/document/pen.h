/* The colours and symbols of curves. plots/style.gp draws with them. */
#ifndef HARNESS_REPORT_DOCUMENT_PEN_H
#define HARNESS_REPORT_DOCUMENT_PEN_H

#include "common/kernel.h"

#include <stddef.h>

/* {0} is black and has no symbol, for what belongs to no curve in particular. */
struct pen {
    unsigned colour; /* 0xRRGGBB */
    int symbol;      /* gnuplot's filled point type */
    size_t shade;    /* tells curves of one colour and symbol apart, by their dashes and fill */
};

/* As the table of kernels has it. */
struct pen pen_of_kernel(enum kernel kernel);

/* For curves that are no kernel's: pens that differ from each other, from number 0 on, in colours
 * that no kernel has. */
struct pen pen_numbered(size_t number);

/* The same colour and symbol, for the first (step 0), second, ... curve that has them. */
struct pen pen_shaded(struct pen pen, size_t step);

#endif
