/* The inside of struct dirac32 and struct dirac64, for the kernels that work on their fields. */
#ifndef KERNELS_DIRAC_OPERATOR_H
#define KERNELS_DIRAC_OPERATOR_H

#include "kernels/dirac.h"
#include "kernels/dirac/schedule.h"
#include "kernels/vector/diagonal.h"
#include "kernels/vector/halo.h"
#include "kernels/vector/hopping.h"

#define DIRAC(name) PRECISE(dirac, _##name)

/* One of the two exchanges of a sweep, with its buffers as the hopping terms index them. */
struct exchange {
    struct halo halo;
    struct buffers outbox, inbox;
};

typedef struct PRECISE(dirac, ) {
    const struct geometry *geometry;
    struct box box;
    struct schedule schedule;
    short_links *links; /* [odd packet] */
    third_rows *thirds; /* likewise, or NULL if they are rebuilt */
    struct diagonals diagonals;
    struct exchange to_odd, to_even;
    unsigned anywhere; /* the directions d whose faces do not lie midway in the sweep */
} dirac;

/* Linear algebra that rides along with Dhat, on even packets that are in cache at that moment.
 * Each function meets every packet i once. */
typedef void rider(void *context, int32_t i);

struct riders {
    rider *before; /* the sweep reads in[] or writes out[] there; may write both */
    rider *after;  /* out[] is complete there */
    void *context;
    /* To be prefetched: the other fields that each of them uses, or NULL; and the sweep's own. */
    const packet *before_uses[3], *after_uses;
    bool before_reads_out, after_reads_in;
};

/* out = Dhat in. */
void DIRAC(dhat_with)(dirac *d, const packet *in, packet *out, const struct riders *riders);

#endif
