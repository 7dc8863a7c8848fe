/* Where the words around a plot go: its legend below it, and lines of text above it. gnuplot cannot
 * break a line or tell its width, so both are worked out here, in points. */
#ifndef HARNESS_REPORT_DOCUMENT_LETTERING_H
#define HARNESS_REPORT_DOCUMENT_LETTERING_H

#include "harness/report/document/figure.h"

/* A journal's column of 86 mm, and the distance between two lines. */
enum { FIGURE_WIDTH = 244, LINE_PITCH = 10 };

struct heading {
    struct lines lines; /* the title and then the subtitle, which only an SVG file has */
    size_t title_lines;
    long height; /* of those lines, with what hangs below the last */
    /* The parts of the subtitle that speak of something not measured, such as a simulated baseline.
     * They stand in every picture. */
    struct lines caveats;
};

struct heading heading_of(const struct figure *figure);

/* The name of a mark, on one line. Bars have no legend, so it is theirs that tells the mode. */
const char *tic_text(const struct figure *figure, const struct curve *curve,
                     const struct mark *mark);

struct legend_line {
    const char *text;
    double x;
    size_t row;
    int sample; /* the number of the curve that is shown before the text, from 1; or one of: */
};
enum { SAMPLE_NONE = 0, SAMPLE_NOISY = -1 };

struct legend {
    struct legend_line *item;
    size_t count, rows;
};

/* In as many columns as fit. A curve that was not measured says so. */
struct legend legend_of(const struct figure *figure);

/* The number that stands at a curve and in its entry, where fill and dashes are not enough to tell
 * it from the others of its kernel; else 0. */
size_t curve_tag(const struct figure *figure, const struct curve *curve);

#endif
