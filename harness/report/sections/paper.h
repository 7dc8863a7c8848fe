/* The paper's parameters (section 5.1). */
#ifndef HARNESS_REPORT_SECTIONS_PAPER_H
#define HARNESS_REPORT_SECTIONS_PAPER_H

#include "harness/report/data/points.h"

#define PAPER_LATTICE "16^4"
#define PAPER_LARGE_LATTICE "48x24^3"
#define PAPER_LARGE_BLOCK "6^2x4^2"

/* Whether the operator has the O(a) term, which the paper's has not. */
bool has_oa_term(const struct point *point);

/* Whether the operator is the paper's, on a field that is not replicated. Nothing else fills Table
 * 1 or judges a claim. */
bool paper_has_problem(const struct point *point);

/* Whether the lattice, block, nmr, ncy, nkv and tol are those of Figs. 4 and 5, or of Fig. 6. */
bool paper_has_parameters(const struct point *point);

/* Whether the gauge fields can be the paper's: quenched, at beta = 5.9. */
bool paper_has_ensemble(const struct point *point);

/* All three, at a kappa within the paper's range, and not its own figure. */
bool is_solved_as_in_paper(const struct point *point);

/* Ranks the points that could stand for one of the paper's: the higher, the better. */
int paper_likeness(const struct point *point);

/* The kernel's point that ranks highest, or NULL. Among equals the last, with the lightest quark.
 */
const struct point *paper_nearest(struct points points, enum kernel kernel);

/* Whether two points divide one lattice into the same local lattices, in any order of the
 * directions: the paper does not say which it divided. */
bool paper_same_division(const struct point *a, const struct point *b);

/* The cell of the published Table 1 that stands for this point, or NULL. */
const struct point *paper_cell(struct points paper, const struct point *point);

#endif
