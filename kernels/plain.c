#include "kernels/plain.h"

#include "kernels/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void *new_field(const struct geometry *g, size_t site_bytes, const char *what,
                       struct failure *why)
{
    void *field = field_allocate(g->volume, site_bytes);
    if (ranks_allocated(g->comm, field != NULL, what, why))
        return field;
    free(field);
    return NULL;
}

su3 *plain_new_links(const struct geometry *g, struct failure *why)
{
    return new_field(g, DIMENSIONS * sizeof(su3), "the gauge field", why);
}

spinor *plain_new_spinors(const struct geometry *g, struct failure *why)
{
    return new_field(g, sizeof(spinor), "a quark field", why);
}

void plain_unit_links(const struct geometry *g, su3 *u)
{
    for (int64_t i = 0; i < DIMENSIONS * g->volume; i++)
        u[i] = (su3){{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
}

static void normalise(double complex a[3])
{
    double norm2 = 0;
    for (int j = 0; j < 3; j++)
        norm2 += creal(a[j]) * creal(a[j]) + cimag(a[j]) * cimag(a[j]);
    const double scale = 1 / sqrt(norm2);
    for (int j = 0; j < 3; j++)
        a[j] *= scale;
}

/* c = (a x b)* */
static void complete(const double complex a[3], const double complex b[3], double complex c[3])
{
    for (int i = 0; i < 3; i++)
        c[i] = conj(a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
}

/* Not inlined: every link must be rounded by the same instructions, wherever it lies. */
__attribute__((noinline)) void su3_from_two_rows(su3 *u)
{
    normalise(u->c[0]);
    complete(u->c[0], u->c[1], u->c[2]);
    normalise(u->c[2]);
    complete(u->c[2], u->c[0], u->c[1]);
}

void plain_point_source(const struct geometry *g, int component, spinor *eta)
{
    memset(eta, 0, (size_t)g->volume * sizeof *eta);
    if (g->rank == 0)
        eta[0].c[component / 3][component % 3] = 1;
}

static double squared_distance(const spinor *a, const spinor *b)
{
    double sum = 0;
    for (int s = 0; s < 4; s++)
        for (int c = 0; c < 3; c++) {
            const double complex z = a->c[s][c] - b->c[s][c];
            sum += creal(z) * creal(z) + cimag(z) * cimag(z);
        }
    return sum;
}

static const spinor zero;

double plain_norm(const struct geometry *g, const spinor *a)
{
    double sum = 0;
    for (int64_t x = 0; x < g->volume; x++)
        sum += squared_distance(&a[x], &zero);
    geometry_sum(g, &sum, 1);
    return sqrt(sum);
}

double plain_distance(const struct geometry *g, const spinor *a, const spinor *b)
{
    double sum = 0;
    for (int64_t x = 0; x < g->volume; x++)
        sum += squared_distance(&a[x], &b[x]);
    geometry_sum(g, &sum, 1);
    return sqrt(sum);
}

void plain_add_correlator(const struct geometry *g, const spinor *psi, double *correlator)
{
    double slices[SHAPE_MAX_EXTENT] = {0};
    for (int64_t x = 0; x < g->volume; x++)
        slices[geometry_global_site(g, x).n[0]] += squared_distance(&psi[x], &zero);
    geometry_sum(g, slices, g->lattice.n[0]);
    for (int t = 0; t < g->lattice.n[0]; t++)
        correlator[t] += slices[t];
}
