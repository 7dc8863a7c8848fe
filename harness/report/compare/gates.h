/* The two tests that decide the exit status. --accept asks for proof that a machine is as fast as
 * the baseline, and --fail-if-slower for proof that it is not. */
#ifndef HARNESS_REPORT_COMPARE_GATES_H
#define HARNESS_REPORT_COMPARE_GATES_H

#include "harness/report/compare/match.h"
#include "harness/report/document/document.h"

#define ACCEPTANCE_LIST "acceptance.txt"

struct gate {
    enum { GATE_NONE, GATE_ACCEPT, GATE_FAIL_IF_SLOWER } kind;
    double percent;
};

/* Puts its verdict into the document, adds the list of what falls short and, for --accept,
 * junit.xml. Returns whether every side gets through. */
bool section_gate(struct document *document, struct pairings pairings, struct gate gate);

#endif
