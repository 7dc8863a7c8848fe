/* Where the time of the deflated preconditioner goes. */
#ifndef SOLVERS_DEFLATION_ACCOUNT_H
#define SOLVERS_DEFLATION_ACCOUNT_H

#include <stdint.h>

enum phase { PHASE_SMOOTHER, PHASE_PROJECTION, PHASE_COARSE, PHASES };

/* This rank's running totals. The caller may clear them. */
struct deflation_account {
    double seconds[PHASES];
    double waiting[PHASES]; /* the part of them that went to communication */
    int64_t coarse_iterations;
};

#endif
