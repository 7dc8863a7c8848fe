/* The hopping terms of D in a box, for the whole lattice and for the Schwarz blocks alike.
 *
 * Every link joins an odd site to an even one, and is stored with the odd one, as the matrix W_d
 * of kernels/vector/links.h. D_oe gathers from the eight neighbours of an odd packet and D_eo
 * scatters to them, with the same eight links: Dhat reads each link once and needs no odd field.
 *
 * Hops that leave the box go through the buffers of its faces, as half spinors. The odd end of the
 * link always multiplies, and the even end only projects or reconstructs. */
#ifndef KERNELS_VECTOR_HOPPING_H
#define KERNELS_VECTOR_HOPPING_H

#include "kernels/vector/box.h"
#include "kernels/vector/prefetch.h"
#include "kernels/vector/short_links.h"

/* Flops per site and hop: project 12, multiply 132, reconstruct 24. */
enum { FLOPS_HOP = 168 };

enum { ALL_LANES = (1 << LANES) - 1 };

/* Which hops to apply. INTERIOR is INSIDE for a packet that has no others. */
enum reach { INSIDE = 1, ACROSS = 2, EVERYWHERE = INSIDE | ACROSS, INTERIOR = INSIDE | 4 };

/* One buffer for each face, indexed by the direction of the hops as seen from their odd end. */
struct buffers {
    vreal *face[DIRECTIONS];
};

/* What belongs to one odd packet. */
struct star {
    const struct hop *hops; /* [DIRECTIONS] */
    const vlink *links;     /* [DIRECTIONS] */

    bool is_short; /* a constant: these two stand for the links */
    const short_links *short_links;
    const third_rows *thirds;
};

INLINE weyl multiply_along(struct star star, const int d, const bool adjoint, weyl h)
{
    return multiply_rows(star.is_short ? rows_along(star.short_links, star.thirds, d)
                                       : rows_of(&star.links[d]),
                         adjoint, h);
}

/* What to prefetch in the course of eight hops. Which members are used is known at compile time. */
enum { AHEAD_PACKETS = DIRECTIONS / 2 + 1 };
struct ahead {
    const void *range, *second_range;
    int bytes, second_bytes;
    bool once;
    bool has_packets;             /* and room for `thirds` */
    const void *thirds;           /* half of a third_rows, or NULL */
    const packet *const *packets; /* [AHEAD_PACKETS], each may be NULL */
};

#define NOTHING_AHEAD ((struct ahead){0})

INLINE void prefetch_at_hop(struct ahead ahead, const int d)
{
    prefetch_part(ahead.range, ahead.bytes, ahead.once, d, DIRECTIONS);
    prefetch_part(ahead.second_range, ahead.second_bytes, ahead.once, d, DIRECTIONS);
    if (ahead.has_packets && d % 2 == 1 && ahead.thirds)
        prefetch_part(ahead.thirds, sizeof(third_rows) / 2, ahead.once, d / 2, DIRECTIONS / 2);
    if (ahead.has_packets && ahead.packets[d / 2])
        prefetch_part(ahead.packets[d / 2], sizeof(packet), false, d % 2, 2);
    if (ahead.has_packets && d % 2 == 0 && ahead.packets[AHEAD_PACKETS - 1])
        prefetch_part(ahead.packets[AHEAD_PACKETS - 1], sizeof(packet), false, d / 2,
                      DIRECTIONS / 2);
}

/* The s of 1 + s gamma_mu when the odd site gathers along d; scattering has the opposite one. */
INLINE int gather_sign(const int d)
{
    return d % 2 == FORWARD ? -1 : 1;
}

INLINE weyl move_weyl(weyl h, int move, unsigned keep)
{
    FOR_EACH (k, 3) {
        h.c[k] = (vcomplex){move_sites(h.c[k].re, move, keep), move_sites(h.c[k].im, move, keep)};
    }
    return h;
}

/* Lines up the sites of a packet with their neighbours', and zeroes the lanes `leaving`. */
INLINE weyl line_up(weyl h, int move, unsigned leaving)
{
    return move | leaving ? move_weyl(h, move, ~leaving) : h;
}

/* Stores the half spinors of the sites that leave, without padding. Where they fill half of the
 * lanes, the imaginary parts take the other half. */
INLINE void face_store(vreal *buffer, const struct hop *hop, weyl h)
{
    vquarter *slot = (vquarter *)((char *)buffer + (ptrdiff_t)hop->slot * (VECTOR_BYTES / 4));
    vreal *whole = (vreal *)slot;
    if (hop->outside == ALL_LANES) {
        FOR_EACH (k, 3) {
            whole[k] = h.c[k].re;
            whole[k + 3] = h.c[k].im;
        }
    } else if (SITES < 4 || hop->flip) {
        FOR_EACH (k, 3)
            whole[k] = move_sites(h.c[k].re, 0, hop->outside) +
                       move_sites(h.c[k].im, hop->flip, ~(unsigned)hop->outside);
    } else if (hop->outside & 1) {
        FOR_EACH (k, 6)
            slot[k] = quarter_of(k < 3 ? h.c[k].re : h.c[k - 3].im, 0);
    } else {
        FOR_EACH (k, 6)
            slot[k] = quarter_of(k < 3 ? h.c[k].re : h.c[k - 3].im, 3);
    }
}

/* The inverse, with 0 for the sites that stay. */
INLINE weyl face_load(const vreal *buffer, const struct hop *hop)
{
    const vquarter *slot =
        (const vquarter *)((const char *)buffer + (ptrdiff_t)hop->slot * (VECTOR_BYTES / 4));
    const vreal *whole = (const vreal *)slot;
    weyl h;
    if (hop->outside == ALL_LANES) {
        FOR_EACH (k, 3)
            h.c[k] = (vcomplex){whole[k], whole[k + 3]};
    } else if (SITES < 4 || hop->flip) {
        FOR_EACH (k, 3)
            h.c[k] = (vcomplex){move_sites(whole[k], 0, hop->outside),
                                move_sites(whole[k], hop->flip, hop->outside)};
    } else {
        FOR_EACH (k, 3)
            h.c[k] = (vcomplex){from_quarter(&slot[k], hop->outside),
                                from_quarter(&slot[k + 3], hop->outside)};
    }
    return h;
}

INLINE bool stays(const struct hop *hop, const enum reach reach)
{
    return reach == INTERIOR || ((reach & INSIDE) && hop->outside != ALL_LANES);
}

INLINE bool leaves(const struct hop *hop, const enum reach reach)
{
    return (reach & ACROSS) && hop->outside != 0;
}

/* (D_oe even) on one odd packet. */
INLINE packet gather(struct star star, const enum reach reach, const packet *even,
                     const struct buffers *inbox, struct ahead ahead)
{
    packet sum = {0};
    FOR_EACH (step, DIRECTIONS) { /* x and y, whose sum is turned; then z and t */
        const int d = (step + 2) % DIRECTIONS, mu = d / 2, s = gather_sign(d);
        const struct hop *hop = &star.hops[d];
        if (step == DIRECTIONS / 2)
            sum.half[1] = turn(sum.half[1]);
        prefetch_at_hop(ahead, step);
        if (!stays(hop, reach) && !leaves(hop, reach))
            continue;

        weyl h = {0};
        if (stays(hop, reach))
            h = line_up(project(mu, s, &even[hop->to]), hop->swap,
                        reach == INTERIOR ? 0 : hop->outside);
        if (leaves(hop, reach)) {
            const weyl received = face_load(inbox->face[d], hop);
            FOR_EACH (k, 3)
                h.c[k] = plus(h.c[k], +1, received.c[k]);
        }
        reconstruct_turned(&sum, mu, s, multiply_along(star, d, false, h));
    }
    return sum;
}

/* even += D_eo odd, for a field that is 0 except on one odd packet. */
INLINE void scatter(struct star star, const enum reach reach, packet odd, packet *even,
                    const struct buffers *outbox, struct ahead ahead)
{
    /* Keeps the compiler from saving a gather's 72 link entries on the stack for reuse here. */
    if (star.is_short)
        __asm__("" : "+r"(star.short_links), "+r"(star.thirds), "+r"(star.hops));
    else
        __asm__("" : "+r"(star.links), "+r"(star.hops));

    FOR_EACH (step, DIRECTIONS) { /* z and t; then x and y, from a turned packet */
        const int d = (step + 6) % DIRECTIONS, mu = d / 2, s = -gather_sign(d);
        const struct hop *hop = &star.hops[d];
        if (step == DIRECTIONS / 2)
            odd.half[1] = turn(odd.half[1]);
        prefetch_at_hop(ahead, step);
        if (!stays(hop, reach) && !leaves(hop, reach))
            continue;

        const weyl h = multiply_along(star, d, true, project_turned(mu, s, &odd));
        if (leaves(hop, reach))
            face_store(outbox->face[d], hop, h);
        if (stays(hop, reach))
            reconstruct(&even[hop->to], +1, mu, s,
                        line_up(h, hop->swap_back, reach == INTERIOR ? 0 : hop->outside_there));
    }
}

/* Projects what the odd site of a hop along d, in the neighbouring box, will gather from this one.
 */
INLINE void face_project(const struct hop *hop, const int d, const packet *even, vreal *buffer)
{
    const weyl h = project(d / 2, gather_sign(d), &even[hop->to]);
    face_store(buffer, hop, move_weyl(h, hop->swap, ALL_LANES));
}

/* even += sign (what it has scattered into this one) */
INLINE void face_reconstruct(const struct hop *hop, const int d, const int sign,
                             const vreal *buffer, packet *even)
{
    const weyl h = move_weyl(face_load(buffer, hop), hop->swap_back, ALL_LANES);
    reconstruct(&even[hop->to], sign, d / 2, -gather_sign(d), h);
}

/* The same for all hops that leave a box. */
INLINE void faces_project(const struct box *box, const packet *even, const struct buffers *outbox)
{
    FOR_EACH (d, DIRECTIONS) {
        const struct face face = box->faces[d];
        for (const struct hop *hop = face.hops; hop < face.hops + face.count; hop++)
            face_project(hop, d, even, outbox->face[d]);
    }
}

INLINE void faces_reconstruct(const struct box *box, const int sign, const struct buffers *inbox,
                              packet *even)
{
    FOR_EACH (d, DIRECTIONS) {
        const struct face face = box->faces[d];
        for (const struct hop *hop = face.hops; hop < face.hops + face.count; hop++)
            face_reconstruct(hop, d, sign, inbox->face[d], even);
    }
}

#endif
