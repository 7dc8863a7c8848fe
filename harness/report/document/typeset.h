/* A report is written in plain text, as a terminal shows it: "16^4, kappa 0.1592, tol 1e-08". Here
 * such text becomes markup, in which shapes, symbols and powers of ten are mathematics and all else
 * is literal. Only whole words count: "--kappa", "beta5.9" and "run/16^4" stay as they are. */
#ifndef HARNESS_REPORT_DOCUMENT_TYPESET_H
#define HARNESS_REPORT_DOCUMENT_TYPESET_H

#include "harness/util/text.h"

enum markup {
    MARKUP_GNUPLOT, /* enhanced text, to stand between single quotes */
    MARKUP_HTML,
    MARKUP_LATEX, /* with no package; letters beyond Latin-1 become '?' */
    MARKUPS
};

/* The `names` stay literal wherever they stand as whole words. They may be NULL. */
void typeset(struct text *out, const char *plain, enum markup markup, const struct strings *names);

/* With no mathematics. */
void typeset_literal(struct text *out, const char *plain, enum markup markup);

/* Adds a user's name to `names` if it could be mistaken for mathematics, as a machine called "beta"
 * could. The name may be NULL. */
void typeset_protect(struct strings *names, const char *name);

#endif
