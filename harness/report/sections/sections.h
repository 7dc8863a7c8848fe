/* The sections of a report, in the order of the page. A row NAME stands for the function
 * section_NAME, which adds tables, figures and findings to the document, or nothing if no record
 * allows it. A heading appears only if something follows it, and a row without one continues the
 * row above. */
#ifndef HARNESS_REPORT_SECTIONS_SECTIONS_H
#define HARNESS_REPORT_SECTIONS_SECTIONS_H

#include "harness/report/sections/survey.h"

enum fold { OPEN, FOLDED };

#define SECTIONS(ROW)                                    \
    ROW(opening, NULL, OPEN)                             \
    ROW(rating, "Rating", OPEN)                          \
    ROW(screening, "Screening", OPEN)                    \
    ROW(tuning, "Tuning", OPEN)                          \
    ROW(weak_nodes, "Weak scaling over nodes", OPEN)     \
    ROW(strong_nodes, "Strong scaling over nodes", OPEN) \
    ROW(cores, "Within one node", OPEN)                  \
    ROW(light, "Which solver", OPEN)                     \
    ROW(fastest, NULL, OPEN)                             \
    ROW(exponents, NULL, OPEN)                           \
    ROW(payback, NULL, OPEN)                             \
    ROW(deflation, "Deflation", OPEN)                    \
    ROW(links, "Simulated networks", OPEN)               \
    ROW(blocks, "Block sizes", OPEN)                     \
    ROW(table1, "Table 1", OPEN)                         \
    ROW(claims, "The paper's claims", OPEN)              \
    ROW(ratios_2003, NULL, OPEN)                         \
    ROW(paper_figures, "The paper's figures", OPEN)      \
    ROW(solvers, "Solvers", OPEN)                        \
    ROW(residuals, NULL, OPEN)                           \
    ROW(strong, "Strong scaling", OPEN)                  \
    ROW(weak, "Weak scaling", OPEN)                      \
    ROW(hardware, "Hardware", OPEN)                      \
    ROW(rooflines, NULL, OPEN)                           \
    ROW(network, NULL, OPEN)                             \
    ROW(counters, NULL, OPEN)                            \
    ROW(ensembles, "Gauge fields", FOLDED)               \
    ROW(points, "All points", FOLDED)                    \
    ROW(provenance, "Machine and build", FOLDED)         \
    ROW(winner, NULL, OPEN)                              \
    ROW(speed, NULL, OPEN)

#define DECLARE_SECTION(name, heading, fold) void section_##name(const struct survey *survey);
SECTIONS(DECLARE_SECTION)

#endif
