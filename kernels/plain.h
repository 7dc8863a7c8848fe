/* Plain fields: the form in which files, sources, the reference and the tuned kernels hand data to
 * one another. They cover the local lattice, without halo, in the order of shape_index.
 *
 *     su3    u[volume][4]     U(x, mu) is u[4 * x + mu], the link from x to x + mu
 *     spinor psi[volume]
 */
#ifndef KERNELS_PLAIN_H
#define KERNELS_PLAIN_H

#include "kernels/geometry.h"

#include <complex.h>

typedef struct {
    double complex c[3][3]; /* [row][column] */
} su3;

typedef struct {
    double complex c[4][3]; /* [spin][colour] */
} spinor;

/* A Hermitian matrix on one Weyl spinor, with the index 3 * spin + colour. */
typedef struct {
    double diagonal[6];
    double complex upper[15]; /* row by row */
} hermitian6;

/* The O(a) term of a site, which does not mix the two chiralities. */
typedef struct {
    hermitian6 half[2];
} clover_site;

/* What defines the operator D, but for the mass. */
struct background {
    const struct geometry *geometry; /* outlives every operator made from it */
    const su3 *u;                    /* tuned operators take a copy */
    bool antiperiodic;               /* in time */
    double csw;

    /* From clover_create if csw is not 0. It outlives the tuned operators; the reference makes its
     * own. */
    const clover_site *clover;
};

/* Zeroed fields, to be released with free(). Collective: NULL on all ranks or on none. */
su3 *plain_new_links(const struct geometry *g, struct failure *why);
spinor *plain_new_spinors(const struct geometry *g, struct failure *why);

void plain_unit_links(const struct geometry *g, su3 *u);

/* Orthonormalises the first two rows, and adds the third that makes the determinant 1. */
void su3_from_two_rows(su3 *u);

/* The source that is 1 in one component, 3 * spin + colour, at the global origin. */
void plain_point_source(const struct geometry *g, int component, spinor *eta);

/* Global |a| and |a - b|. */
double plain_norm(const struct geometry *g, const spinor *a);
double plain_distance(const struct geometry *g, const spinor *a, const spinor *b);

/* Adds |psi|^2, summed over each global time slice, to correlator[0 .. lattice.n[0]). */
void plain_add_correlator(const struct geometry *g, const spinor *psi, double *correlator);

#endif
