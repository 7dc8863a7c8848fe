#include "tests/kernels/stage.h"

#include "kernels/clover.h"
#include "kernels/dirac.h"
#include "kernels/random.h"
#include "kernels/sap.h"

#include <stdlib.h>

struct stage *stage_open(struct setting setting)
{
    struct stage *s = calloc(1, sizeof *s);
    if (!s)
        abort();
    const struct geometry *g = &s->geometry;
    s->geometry = geometry_make(shape_volume(setting.grid) == 1 ? MPI_COMM_SELF : MPI_COMM_WORLD,
                                setting.lattice, setting.grid, &s->meter);
    s->u = plain_new_links(g, &s->why);
    s->eta = plain_new_spinors(g, &s->why);
    for (int k = 0; k < STAGE_FIELDS; k++)
        s->field[k] = plain_new_spinors(g, &s->why);
    random_links(g, setting.seed, s->u);
    random_spinors(g, setting.seed, s->eta);
    s->background = (struct background){g, s->u, setting.antiperiodic};
    return s;
}

void stage_improve(struct stage *stage, double csw)
{
    free((void *)stage->background.clover);
    stage->background.csw = csw;
    stage->background.clover = clover_create(&stage->geometry, stage->u, csw, &stage->why);
    assert_non_null(stage->background.clover);
}

void stage_close(struct stage *stage)
{
    free((void *)stage->background.clover);
    for (int k = 0; k < STAGE_FIELDS; k++)
        free(stage->field[k]);
    free(stage->eta);
    free(stage->u);
    free(stage);
}

bool grid_number(int k, shape *grid)
{
    int ranks = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    *grid = (shape){{1, 1, 1, 1}};
    if (ranks == 16) {
        *grid = (shape){{2, 2, 2, 2}};
    } else if (ranks == 4 && k < 3) {
        grid->n[k] = grid->n[k + 1] = 2;
    } else if (k < DIMENSIONS) {
        grid->n[k] = ranks;
    }
    return k < (ranks == 1 || ranks == 16 ? 1 : DIMENSIONS);
}

shape shape_times(shape a, shape b)
{
    for (int mu = 0; mu < DIMENSIONS; mu++)
        a.n[mu] *= b.n[mu];
    return a;
}

double deviation(const struct stage *stage, const spinor *a, const spinor *b)
{
    return plain_distance(&stage->geometry, a, b) / plain_norm(&stage->geometry, b);
}

double deviation_from_whole(const struct stage *stage, const spinor *a, const spinor *whole)
{
    const struct geometry *g = &stage->geometry;
    spinor *part = stage->field[STAGE_FIELDS - 1];
    for (int64_t x = 0; x < g->volume; x++)
        part[x] = whole[shape_index(g->lattice, geometry_global_site(g, x))];
    return deviation(stage, a, part);
}

void assert_below_at(double value, double limit, const char *what, const char *file, int line)
{
    if (!(value < limit)) {
        print_error("%s = %g, not below %g\n", what, value, limit);
        _fail(file, line);
    }
}

#define DEFINE_TUNED(bits)                                                                    \
    static void tuned##bits(struct stage *stage, enum operation operation, double kappa,      \
                            const spinor *in, spinor *out)                                    \
    {                                                                                         \
        struct dirac##bits *d = dirac##bits##_create(&stage->background, &stage->why);        \
        struct packet##bits *a = dirac##bits##_new_field(d), *b = dirac##bits##_new_field(d); \
        assert_true(dirac##bits##_set_kappa(d, kappa, &stage->why));                          \
        dirac##bits##_import(d, in, a);                                                       \
        for (int again = 0; again < 2; again++) /* buffers and output must not remember */    \
            (operation == APPLY_D ? dirac##bits##_apply : dirac##bits##_dhat)(d, a, b);       \
        dirac##bits##_export(d, b, out);                                                      \
        free(a);                                                                              \
        free(b);                                                                              \
        dirac##bits##_destroy(d);                                                             \
    }
DEFINE_TUNED(32)
DEFINE_TUNED(64)

void tuned(struct stage *stage, int precision, enum operation operation, double kappa,
           const spinor *in, spinor *out)
{
    (precision == 32 ? tuned32 : tuned64)(stage, operation, kappa, in, out);
}

void tuned_msap(struct stage *stage, const struct sap_parameters *p, double kappa,
                const spinor *eta, spinor *psi, spinor *d_psi)
{
    struct sap *sap = sap_create(&stage->background, p, &stage->why);
    struct packet32 *in = sap_new_field(sap), *out = sap_new_field(sap);
    struct packet32 *d_out = sap_new_field(sap);
    assert_true(sap_set_kappa(sap, kappa, &stage->why));
    sap_import(sap, eta, in);
    for (int again = 0; again < 2; again++) /* mailboxes and outputs must not remember */
        sap_apply(sap, in, out, d_out);
    sap_export(sap, out, psi);
    sap_export(sap, d_out, d_psi);
    free(in);
    free(out);
    free(d_out);
    sap_destroy(sap);
}

int finish_with_mpi(int failures)
{
    MPI_Finalize();
    return failures != 0;
}
