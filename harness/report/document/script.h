/* A figure's gnuplot script: its headings and curves as variables, then the files of plots/. */
#ifndef HARNESS_REPORT_DOCUMENT_SCRIPT_H
#define HARNESS_REPORT_DOCUMENT_SCRIPT_H

#include "harness/report/document/figure.h"

/* A script begins with this. */
#define FIGURE_SIGNATURE "# Written by schwarzbench"

void figure_as_script(const struct figure *figure, struct text *out);

#endif
