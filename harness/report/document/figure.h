/* A figure is a list of curves. It is written as NAME.dat and NAME.gp, from which gnuplot makes
 * NAME.svg and NAME.pdf, and its caption as NAME.caption.tex. The axes are the business of
 * plots/NAME.gp. All its texts are plain, and typeset on their way out. */
#ifndef HARNESS_REPORT_DOCUMENT_FIGURE_H
#define HARNESS_REPORT_DOCUMENT_FIGURE_H

#include "harness/report/document/pen.h"
#include "harness/report/document/table.h"
#include "harness/report/document/typeset.h"

struct mark {
    double x, y, error; /* the error may be NaN */
    bool noisy;
    const char *tic;    /* the name of x = 0, 1, ..., on an axis of names; or NULL */
    const char *remark; /* for the reader of the data file; or NULL */
};

enum curve_kind {
    CURVE_JOINED, /* symbols with error bars, and a line to guide the eye */
    CURVE_POINTS, /* the same without the line */
    CURVE_TRACE,  /* a line through many values */
    CURVE_GUIDE,  /* a dashed line that is no measurement */
    CURVE_BARS,   /* horizontal bars, which the figure's own script lays out */
};

struct curve {
    const char *label; /* "" for none in the legend */
    enum curve_kind kind;
    enum mode mode; /* chooses how the symbol is filled */
    struct pen pen;
    struct mark *item;
    size_t count;
};

struct figure {
    struct pool *pool;
    const char *name, *title;
    const char *script;    /* in plots/, without ".gp": the name, unless it is changed */
    const char *variables; /* lines of gnuplot for that script to go by */
    const char *subtitle;  /* what all curves have in common */
    const char *caption;
    const struct strings *names; /* users' words, which are no mathematics; or NULL */
    struct curve *item;
    size_t count;
    const char *svg; /* for the page, once drawn */
    bool lacks_pdf;  /* because gnuplot has no terminal for it */
};

/* A legend holds no more. The curves beyond are in the data file all the same. */
enum { FIGURE_MAX_CURVES = 32 };

static inline size_t figure_drawn_count(const struct figure *figure)
{
    return figure->count < FIGURE_MAX_CURVES ? figure->count : FIGURE_MAX_CURVES;
}

/* Of a curve with more symbols than this, every second, third, ... is drawn. */
enum { CURVE_MAX_SYMBOLS = 200 };

static inline size_t curve_stride(const struct curve *curve)
{
    return curve->kind == CURVE_TRACE || curve->kind == CURVE_BARS
               ? 1
               : (curve->count - 1) / CURVE_MAX_SYMBOLS + 1;
}

struct figure *figure_create(struct pool *pool, const char *name, const char *title);

/* Adds a copy of the curve, unless it is empty. */
void figure_add(struct figure *figure, struct curve curve);

/* Adds a mark, unless it has no place: x or y is not finite. */
void curve_add(struct pool *pool, struct curve *curve, struct mark mark);

/* Adds a sentence to the caption. */
void figure_caption(struct figure *figure, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Adds to the subtitle. A fact with "(simulated)" or the like also stands in the picture. */
void figure_state(struct figure *figure, const char *fact);

/* The title, the subtitle and the caption, for HTML or LaTeX. */
void figure_as_caption(const struct figure *figure, enum markup markup, struct text *out);

/* A figure environment with the PDF and that caption. */
void figure_as_latex(const struct figure *figure, struct text *out);

/* The first lines of the script that a report writes under this name. */
void script_add_signature(struct text *out, const char *name);
void figure_as_script(const struct figure *figure, struct text *out);

/* Writes the data, the script and the caption. */
bool figure_write(const struct figure *figure, const char *folder, struct failure *why);

/* Runs gnuplot on them. */
bool figure_draw(struct figure *figure, const char *folder, struct failure *why);

/* Removes the figures of earlier reports, but for those `kept`. A user's renamed copies stay. */
void figures_remove_others(const char *folder, const struct strings *kept);

#endif
