/* The equation D psi = eta in 64 bit: what all solvers start from, restart from and are judged by.
 * The functions that return a norm are collective. */
#ifndef KERNELS_LINALG_EQUATION_H
#define KERNELS_LINALG_EQUATION_H

#include "kernels/dirac.h"

struct equation {
    struct dirac64 *d;
    struct packet64 *eta, *psi, *rho;
};

/* Sets psi = 0 and rho = eta, and returns |eta|. */
double equation_start(const struct equation *e);

/* Sets rho = eta - D psi, and returns |rho|. */
double equation_residue(const struct equation *e);

/* The same after finding psi_o from psi_e, eq. (4.3). The residue is then 0 on the odd sites, and
 * that of eq. (4.1) on the even ones. */
double equation_even_residue(const struct equation *e);

/* Where the sites of the equation's fields lie in a 32-bit field that has the sites `sites32`
 * (plain indices, lane by lane). Release with free(); NULL if memory runs out. */
int64_t *equation_map(const struct equation *e, const int64_t *sites32);

enum extent { EVEN_HALF = 1, BOTH_HALVES = 2 };

/* rho32 = factor rho, and psi += factor delta32. */
void equation_export_residue(const struct equation *e, const int64_t *map, enum extent extent,
                             double factor, struct packet32 *rho32);
void equation_correct(const struct equation *e, const int64_t *map, enum extent extent,
                      double factor, const struct packet32 *delta32);

#endif
