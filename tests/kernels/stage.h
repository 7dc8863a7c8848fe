/* A lattice with random fields on it, for the kernel tests. */
#ifndef TESTS_KERNELS_STAGE_H
#define TESTS_KERNELS_STAGE_H

#include "kernels/reference/reference.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#undef fail /* cmocka has its own */
#include <cmocka.h>

enum { STAGE_FIELDS = 5 };

struct stage {
    struct meter meter;
    struct geometry geometry;
    struct background background;
    su3 *u;
    spinor *eta;                 /* Gaussian */
    spinor *field[STAGE_FIELDS]; /* zero */
    struct failure why;
};

struct setting {
    shape lattice, grid;
    bool antiperiodic;
    uint64_t seed;
};

/* On all ranks, or on each rank by itself if the grid is 1^4. */
struct stage *stage_open(struct setting setting);

/* Gives the operator an O(a) term, from the links as they are now. */
void stage_improve(struct stage *stage, double csw);
void stage_close(struct stage *stage);

/* The k-th way to split all ranks among the directions; false after the last. On 2 and 3 ranks each
 * direction has its turn, and on 16 all are split at once. */
bool grid_number(int k, shape *grid);

shape shape_times(shape a, shape b);

/* |a - b| / |b| */
double deviation(const struct stage *stage, const spinor *a, const spinor *b);

/* The same against a field of the whole lattice, which every rank holds. Overwrites the stage's
 * last field. */
double deviation_from_whole(const struct stage *stage, const spinor *a, const spinor *whole);

/* Fails for a NaN too. */
#define assert_below(value, limit) assert_below_at(value, limit, #value, __FILE__, __LINE__)
void assert_below_at(double value, double limit, const char *what, const char *file, int line);

enum operation { APPLY_D, APPLY_DHAT };

/* Applies a tuned operator to a plain field. Both do so twice, and the meter counts both times. */
void tuned(struct stage *stage, int precision, enum operation operation, double kappa,
           const spinor *in, spinor *out);
void tuned_msap(struct stage *stage, const struct sap_parameters *p, double kappa,
                const spinor *eta, spinor *psi, spinor *d_psi);

#define RUN_WITH_MPI(tests) \
    (MPI_Init(NULL, NULL), finish_with_mpi(cmocka_run_group_tests(tests, NULL, NULL)))
int finish_with_mpi(int failures);

#endif
