/* GCR's linear algebra: 32-bit fields, with scalar products summed in 64 bit across chunks of
 * 12 KiB (section 4.4). Each function is one pass over its fields and at most one global sum. */
#ifndef KERNELS_LINALG_SINGLE_H
#define KERNELS_LINALG_SINGLE_H

#include "kernels/plain.h"

struct packet32;

/* Some fields of one length, in any layout, that share an allocation. */
struct fields32 {
    const struct geometry *geometry;
    int64_t packets; /* in each */
    struct packet32 *storage;
};

enum { MAX_FIELDS32 = 257 };

/* False if memory runs out on this rank. Release with free(set->storage). */
bool fields32_allocate(struct fields32 *set, const struct geometry *g, int64_t packets, int count);
struct packet32 *fields32_at(const struct fields32 *set, int k);

/* a[l] = (chi_l, chi_k) for l < k. */
void fields32_overlaps(const struct fields32 *chi, int k, double complex *a);

struct remainder {
    double norm;            /* |chi_k| */
    double complex overlap; /* (chi_k, rho) */
    double rho_norm2;       /* |rho|^2 */
};

/* chi_k -= sum of a[l] chi_l over l < k. */
struct remainder fields32_subtract(const struct fields32 *chi, int k, const double complex *a,
                                   const struct packet32 *rho);

/* chi_k /= |chi_k|, then rho -= (chi_k, rho) chi_k. Returns |rho|: by Pythagoras, and only where
 * that would lose digits by a global sum. */
double fields32_project_out(const struct fields32 *chi, int k, struct remainder known,
                            struct packet32 *rho);

/* sum = the sum of alpha[l] xi_l over l < count. */
void fields32_combine(const struct fields32 *xi, int count, const double complex *alpha,
                      struct packet32 *sum);

#endif
