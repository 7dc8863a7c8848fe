/* gnuplot's SVG, made fit for a browser. */
#ifndef HARNESS_REPORT_DOCUMENT_SVG_H
#define HARNESS_REPORT_DOCUMENT_SVG_H

#include "harness/report/document/figure.h"

struct svg_forms {
    const char *file;
    const char *on_page; /* without the heading, whose place the caption takes */
};

struct svg_forms svg_forms(const struct figure *figure, const char *drawn);

#endif
