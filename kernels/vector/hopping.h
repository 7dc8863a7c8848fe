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
#include "kernels/vector/spin.h"

/* Flops per site and hop: project 12, multiply 132, reconstruct 24. */
enum { FLOPS_HOP = 168 };

enum { ALL_LANES = (1 << LANES) - 1 };

/* Which hops to apply. */
enum reach { INSIDE = 1, ACROSS = 2, EVERYWHERE = INSIDE | ACROSS };

/* One buffer for each face, indexed by the direction of the hops as seen from their odd end. */
struct buffers {
    vreal *face[DIRECTIONS];
};

/* What belongs to one odd packet. */
struct star {
    const struct hop *hops; /* [DIRECTIONS] */
    const vlink *links;     /* [DIRECTIONS] */
};

/* What to prefetch in the course of eight hops. Which members are used is known at compile time. */
enum { AHEAD_PACKETS = DIRECTIONS / 2 };
struct ahead {
    const void *range, *second_range;
    int bytes, second_bytes;
    bool once;
    bool has_packets;
    const packet *const *packets; /* [AHEAD_PACKETS], each may be NULL */
};

#define NOTHING_AHEAD ((struct ahead){0})

INLINE void prefetch_at_hop(struct ahead ahead, const int d)
{
    prefetch_part(ahead.range, ahead.bytes, ahead.once, d, DIRECTIONS);
    prefetch_part(ahead.second_range, ahead.second_bytes, ahead.once, d, DIRECTIONS);
    if (ahead.has_packets && ahead.packets[d / 2])
        prefetch_part(ahead.packets[d / 2], sizeof(packet), false, d % 2, 2);
}

/* The s of 1 + s gamma_mu when the odd site gathers along d; scattering has the opposite one. */
INLINE int gather_sign(const int d)
{
    return d % 2 == FORWARD ? -1 : 1;
}

INLINE weyl move_weyl(weyl h, int swap, unsigned keep)
{
    FOR_EACH (k, 3) {
        h.c[k] = (vcomplex){move_sites(h.c[k].re, swap, keep), move_sites(h.c[k].im, swap, keep)};
    }
    return h;
}

/* Lines up the sites of a packet with their neighbours', and zeroes the lanes `leaving`. */
INLINE weyl line_up(weyl h, const struct hop *hop, unsigned leaving)
{
    return hop->swap | hop->outside ? move_weyl(h, hop->swap, ~leaving) : h;
}

/* Stores the half spinors of the sites that leave. Where they fill half of the lanes, the imaginary
 * parts take the other half, so that a buffer holds no padding. */
INLINE void face_store(vreal *buffer, const struct hop *hop, weyl h)
{
    vreal *slot = buffer + hop->slot;
    FOR_EACH (k, 3) {
        if (hop->outside == ALL_LANES) {
            slot[k] = h.c[k].re;
            slot[k + 3] = h.c[k].im;
        } else {
            slot[k] = move_sites(h.c[k].re, 0, hop->outside) +
                      move_sites(h.c[k].im, hop->flip, ~(unsigned)hop->outside);
        }
    }
}

/* The inverse, with 0 for the sites that stay. */
INLINE weyl face_load(const vreal *buffer, const struct hop *hop)
{
    const vreal *slot = buffer + hop->slot;
    weyl h;
    FOR_EACH (k, 3) {
        if (hop->outside == ALL_LANES)
            h.c[k] = (vcomplex){slot[k], slot[k + 3]};
        else
            h.c[k] = (vcomplex){move_sites(slot[k], 0, hop->outside),
                                move_sites(slot[k], hop->flip, hop->outside)};
    }
    return h;
}

INLINE bool stays(const struct hop *hop, const enum reach reach)
{
    return (reach & INSIDE) && hop->outside != ALL_LANES;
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
    FOR_EACH (d, DIRECTIONS) {
        const struct hop *hop = &star.hops[d];
        const int mu = d / 2, s = gather_sign(d);
        prefetch_at_hop(ahead, d);
        if (!stays(hop, reach) && !leaves(hop, reach))
            continue;

        weyl h = {0};
        if (stays(hop, reach))
            h = line_up(project(mu, s, &even[hop->to]), hop, hop->outside);
        if (leaves(hop, reach)) {
            const weyl received = face_load(inbox->face[d], hop);
            FOR_EACH (k, 3)
                h.c[k] = plus(h.c[k], +1, received.c[k]);
        }
        reconstruct(&sum, +1, mu, s, multiply(&star.links[d], false, h));
    }
    return sum;
}

/* even += D_eo odd, for a field that is 0 except on one odd packet. */
INLINE void scatter(struct star star, const enum reach reach, packet odd, packet *even,
                    const struct buffers *outbox, struct ahead ahead)
{
    /* Keeps the compiler from saving a gather's 72 link entries on the stack for reuse here. */
    __asm__("" : "+r"(star.links), "+r"(star.hops));

    FOR_EACH (d, DIRECTIONS) {
        const struct hop *hop = &star.hops[d];
        const int mu = d / 2, s = -gather_sign(d);
        prefetch_at_hop(ahead, d);
        if (!stays(hop, reach) && !leaves(hop, reach))
            continue;

        const weyl h = multiply(&star.links[d], true, project(mu, s, &odd));
        if (leaves(hop, reach))
            face_store(outbox->face[d], hop, h);
        if (stays(hop, reach))
            reconstruct(&even[hop->to], +1, mu, s, line_up(h, hop, hop->outside_there));
    }
}

/* Projects what the odd sites of the neighbouring boxes will gather from this one. */
INLINE void faces_project(const struct box *box, const packet *even, const struct buffers *outbox)
{
    FOR_EACH (d, DIRECTIONS) {
        const struct face face = box->faces[d];
        for (const struct hop *hop = face.hops; hop < face.hops + face.count; hop++) {
            const weyl h = project(d / 2, gather_sign(d), &even[hop->to]);
            face_store(outbox->face[d], hop, move_weyl(h, hop->swap, ALL_LANES));
        }
    }
}

/* even += sign (what they have scattered into it) */
INLINE void faces_reconstruct(const struct box *box, const int sign, const struct buffers *inbox,
                              packet *even)
{
    FOR_EACH (d, DIRECTIONS) {
        const struct face face = box->faces[d];
        for (const struct hop *hop = face.hops; hop < face.hops + face.count; hop++) {
            const weyl h = move_weyl(face_load(inbox->face[d], hop), hop->swap, ALL_LANES);
            reconstruct(&even[hop->to], sign, d / 2, -gather_sign(d), h);
        }
    }
}

#endif
