/* The data layout of the tuned kernels.
 *
 * A vector holds one real number for each of SITES sites and each of the two spin components of a
 * Weyl spinor: lane 2 s + a belongs to site s and spin a. Six vectors thus make SITES half spinors,
 * and twelve a packet of SITES Dirac spinors, which stays in registers through all eight hops.
 * kernels/vector/box.h says which sites share a packet. */
#ifndef KERNELS_VECTOR_PACKET_H
#define KERNELS_VECTOR_PACKET_H

#include "kernels/plain.h"
#include "kernels/simd.h"

enum { SITES = LANES / 2 };

typedef struct {
    vcomplex c[3]; /* [colour] */
} weyl;

typedef struct PRECISE(packet, ) {
    weyl half[2]; /* gamma_5 = +1 (upper) and -1 (lower) */
} packet;

/* SITES colour matrices. The lanes of site s hold an entry's real and imaginary part. */
typedef struct {
    vreal c[3][3];
} vlink;

/* Loops over the six complex vectors of a packet, as half[h].c[k]. */
#define FOR_COMPONENTS(h, k) \
    FOR_EACH (h, 2)          \
        FOR_EACH (k, 3)

static inline void packet_put(packet *p, int site, const spinor *psi)
{
    for (int s = 0; s < 4; s++)
        for (int k = 0; k < 3; k++) {
            vcomplex *z = &p->half[s / 2].c[k];
            z->re[2 * site + s % 2] = (real)creal(psi->c[s][k]);
            z->im[2 * site + s % 2] = (real)cimag(psi->c[s][k]);
        }
}

static inline void packet_get(const packet *p, int site, spinor *psi)
{
    for (int s = 0; s < 4; s++)
        for (int k = 0; k < 3; k++) {
            const vcomplex *z = &p->half[s / 2].c[k];
            psi->c[s][k] = z->re[2 * site + s % 2] + I * z->im[2 * site + s % 2];
        }
}

static inline void vlink_put(vlink *w, int site, const su3 *u)
{
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            w->c[i][j][2 * site] = (real)creal(u->c[i][j]);
            w->c[i][j][2 * site + 1] = (real)cimag(u->c[i][j]);
        }
}

/* Between plain and packed fields; sites[packets][SITES] holds each lane's plain index. */
static inline void packets_import(packet *field, int64_t packets, const int64_t *sites,
                                  const spinor *plain)
{
    for (int64_t i = 0; i < packets * SITES; i++)
        packet_put(&field[i / SITES], (int)(i % SITES), &plain[sites[i]]);
}

static inline void packets_export(const packet *field, int64_t packets, const int64_t *sites,
                                  spinor *plain)
{
    for (int64_t i = 0; i < packets * SITES; i++)
        packet_get(&field[i / SITES], (int)(i % SITES), &plain[sites[i]]);
}

#endif
