/* The table of kernels: all that programs, studies and reports need to know of one. */
#ifndef COMMON_KERNEL_H
#define COMMON_KERNEL_H

#include <stdbool.h>

/* The first PAPER_KERNELS are the columns of Table 1. The first TIMED_KERNELS have a time per site.
 */
enum kernel {
    KERNEL_DHAT,
    KERNEL_MSAP,
    KERNEL_GCR,
    KERNEL_BICGSTAB,
    KERNEL_BICGSTAB_MIXED,
    KERNEL_DFL,
    KERNEL_GAUGE,
    KERNEL_PROBE
};
enum {
    PAPER_KERNELS = KERNEL_BICGSTAB + 1,
    TIMED_KERNELS = KERNEL_GAUGE,
    KERNELS = KERNEL_PROBE + 1
};

/* The parameters that only some kernels have, under their names as options and study keys. */
enum parameters {
    TAKES_PRECISION = 1 << 0, /* precision */
    TAKES_SAP = 1 << 1,       /* block, nmr, ncy */
    TAKES_NKV = 1 << 2,       /* nkv */
    TAKES_STOPPING = 1 << 3,  /* tol, max_iter, history: it is a solver */
    TAKES_SUBSPACE = 1 << 4,  /* vectors, aggregate, setup_iterations, coarse_tol */
};

struct kernel_row {
    const char *name;    /* in records and studies: "gcr" */
    const char *label;   /* for people: "SAP+GCR" */
    const char *program; /* after "schwarzbench-" */
    const char *flag;    /* selects it where a program has several kernels, or NULL */
    unsigned parameters; /* a set of enum parameters */
    int precision;       /* of most of its arithmetic, by default */
    int dhats;           /* applications of Dhat per call or iteration, besides those of Msap */
    struct {
        int nmr, ncy, nkv, max_iterations;
    } defaults;

    /* What it keeps in memory, beside the plain fields and what its parameters ask for. */
    struct {
        bool dirac64, dirac32;
        double spinors64, spinors32; /* on the whole lattice */
    } holds;

    const char *colour; /* Okabe and Ito's, which stay distinct for the colour-blind */
    int symbol;         /* gnuplot's filled point type; the open one is one less */
};

const struct kernel_row *kernel_row(enum kernel kernel);

/* By its name; false for NULL or an unknown one. */
bool kernel_find(const char *name, enum kernel *kernel);

/* "dhat, msap or gcr", for the first `count` kernels. */
struct kernel_names {
    char text[128];
};
struct kernel_names kernel_names(int count);

/* The applications of Dhat that one call or iteration counts for in Table 1's unit. */
int kernel_equivalent_dhats(enum kernel kernel, int nmr, int ncy);

static inline const char *kernel_name(enum kernel kernel)
{
    return kernel_row(kernel)->name;
}

static inline bool kernel_takes(enum kernel kernel, enum parameters parameters)
{
    return kernel_row(kernel)->parameters & parameters;
}

static inline bool kernel_has_blocks(enum kernel kernel)
{
    return kernel_takes(kernel, TAKES_SAP);
}

static inline bool kernel_is_solver(enum kernel kernel)
{
    return kernel_takes(kernel, TAKES_STOPPING);
}

static inline bool kernel_is_timed(enum kernel kernel)
{
    return (int)kernel < TIMED_KERNELS;
}

static inline bool kernel_is_in_paper(enum kernel kernel)
{
    return (int)kernel < PAPER_KERNELS;
}

#endif
