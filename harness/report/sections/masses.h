/* The quark mass as an abscissa. */
#ifndef HARNESS_REPORT_SECTIONS_MASSES_H
#define HARNESS_REPORT_SECTIONS_MASSES_H

#include "harness/report/sections/survey.h"

/* The paper gives no critical hopping parameter. It only moves the abscissa 1/m_q. It depends on
 * csw, so none is assumed with the O(a) term. */
#define ASSUMED_KAPPA_C 0.1598

/* 1/m_q = 1/(m0 - mc); NaN unless there is a kappa_c, and kappa is below it. */
double inverse_quark_mass(const struct point *point);

/* Draws the mean of a field against 1/m_q, or against the bare mass if a point has no kappa_c, and
 * states which. */
void plot_against_mass(struct figure *figure, struct points points, const char *field);

#endif
