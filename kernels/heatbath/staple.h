/* The staples of the link U(x, mu): the three other sides of each plaquette that contains it. */
#ifndef KERNELS_HEATBATH_STAPLE_H
#define KERNELS_HEATBATH_STAPLE_H

#include "kernels/heatbath/field.h"

/* A packet, and the ways to its neighbours. */
struct site {
    const struct heatbath *field;
    int64_t packet;
    int parity;
    struct step step[DIMENSIONS][2];
};

INLINE struct site site_at(const struct heatbath *h, shape x)
{
    struct site site = {h, tiling_packet(&h->tiling, x), shape_parity(x), {{{0}}}};
    FOR_EACH (mu, DIMENSIONS) {
        site.step[mu][FORWARD] = tiling_step(&h->tiling, x, mu, FORWARD);
        site.step[mu][BACKWARD] = tiling_step(&h->tiling, x, mu, BACKWARD);
    }
    return site;
}

/* U(x + forward - back, mu), where either direction may be NOWHERE. */
INLINE vmatrix link_near(const struct site *x, int forward, int back, int mu)
{
    const struct step stay = {0, NOWHERE};
    const struct step a = forward == NOWHERE ? stay : x->step[forward][FORWARD];
    const struct step b = back == NOWHERE ? stay : x->step[back][BACKWARD];
    const int parity = x->parity ^ (forward != NOWHERE) ^ (back != NOWHERE);
    const stored_link *u = field_link(x->field, x->packet + a.offset + b.offset, parity, mu);
    FOR_EACH (k, LINK_REALS)
        __builtin_prefetch(&u[1].part[k]); /* for x + 2z */

    stored_link rotated;
    if (a.rotate != NOWHERE || b.rotate != NOWHERE) {
        const vmask from = x->field->tiling.rotation[a.rotate][b.rotate];
        FOR_EACH (k, LINK_REALS)
            rotated.part[k] = shuffle(u->part[k], from);
        u = &rotated;
    }
    return matrix_from_rows(u->row[0], u->row[1]);
}

/* sum += the SU(3) matrix with the first two rows a and b. */
INLINE void add_completed(vmatrix *sum, vrow a, vrow b)
{
    const vmatrix m = matrix_from_rows(a, b);
    FOR_EACH (i, 3) {
        FOR_EACH (j, 3) {
            sum->row[i].c[j].re += m.row[i].c[j].re;
            sum->row[i].c[j].im += m.row[i].c[j].im;
        }
    }
}

/* sum += U(x + mu, nu) U(x + nu, mu)^+ U(x, nu)^+ */
INLINE void add_forward_staple(const struct site *x, int mu, int nu, vmatrix *sum)
{
    const vmatrix a = link_near(x, mu, NOWHERE, nu);
    const vmatrix b = link_near(x, nu, NOWHERE, mu);
    const vrow first = row_times(a.row[0], &b, ADJOINT);
    const vrow second = row_times(a.row[1], &b, ADJOINT);
    const vmatrix c = link_near(x, NOWHERE, NOWHERE, nu);
    add_completed(sum, row_times(first, &c, ADJOINT), row_times(second, &c, ADJOINT));
}

/* sum += U(x + mu - nu, nu)^+ U(x - nu, mu)^+ U(x - nu, nu) */
INLINE void add_backward_staple(const struct site *x, int mu, int nu, vmatrix *sum)
{
    const vmatrix a = link_near(x, mu, nu, nu);
    const vmatrix b = link_near(x, NOWHERE, nu, mu);
    const vrow first = row_times(matrix_row(&a, ADJOINT, 0), &b, ADJOINT);
    const vrow second = row_times(matrix_row(&a, ADJOINT, 1), &b, ADJOINT);
    const vmatrix c = link_near(x, NOWHERE, nu, nu);
    add_completed(sum, row_times(first, &c, PLAIN), row_times(second, &c, PLAIN));
}

#endif
