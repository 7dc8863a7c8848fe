/* The recursion of BiCGstab for Dhat x = r, in 64 and in 32 bit. Its workspace is four fields on
 * the even sites. All but create and destroy are collective. */
#ifndef SOLVERS_BICGSTAB_RECURSION_H
#define SOLVERS_BICGSTAB_RECURSION_H

#include "kernels/dirac.h"

struct bicgstab64;
struct bicgstab32;

/* A small omega shrinks (r0, r) until rounding has its last digit, and the iteration stagnates.
 * Keeping omega away from zero prevents that (G. Sleijpen and H. van der Vorst, 1995), and costs
 * an easy solve about a tenth more iterations. */
enum omega { OMEGA_MINIMAL_RESIDUE, OMEGA_BOUNDED };

struct stride {
    double norm; /* of the new residue */
    bool sound;  /* otherwise the recursion has broken down, and must begin anew */
};

/* The operator and the even halves of x and r are borrowed. NULL if memory runs out on this rank.
 */
struct bicgstab64 *bicgstab64_create(struct dirac64 *d, struct packet64 *x, struct packet64 *r);
void bicgstab64_destroy(struct bicgstab64 *b);

/* Starts from the residue in r, of the given norm. The solution will be added to x. */
void bicgstab64_begin(struct bicgstab64 *b, double norm, enum omega omega);
struct stride bicgstab64_iterate(struct bicgstab64 *b);

/* Brings x up to date, which lags behind the iterations. Afterwards r is undefined. */
void bicgstab64_settle(struct bicgstab64 *b);

/* Goes on in the same direction from a settled state, after r has been replaced by the true
 * residue. That is now `scale` times as large as it would have been in the recursion's units. */
void bicgstab64_resume(struct bicgstab64 *b, double scale);

struct bicgstab32 *bicgstab32_create(struct dirac32 *d, struct packet32 *x, struct packet32 *r);
void bicgstab32_destroy(struct bicgstab32 *b);
void bicgstab32_begin(struct bicgstab32 *b, double norm, enum omega omega);
struct stride bicgstab32_iterate(struct bicgstab32 *b);
void bicgstab32_settle(struct bicgstab32 *b);
void bicgstab32_resume(struct bicgstab32 *b, double scale);

#endif
