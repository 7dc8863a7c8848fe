#include "kernels/clover/hermitian.h"

#include <math.h>

enum { N = 6 };

static double square(double complex z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* Gauss and Jordan's elimination on (a | 1), with the largest pivot of each column. */
double hermitian_invert(hermitian6 *a)
{
    double complex storage[N][2 * N], *row[N];
    for (int i = 0; i < N; i++) {
        row[i] = storage[i];
        for (int j = 0; j < N; j++) {
            row[i][j] = hermitian_entry(a, i, j);
            row[i][N + j] = i == j;
        }
    }

    for (int k = 0; k < N; k++) {
        for (int i = k + 1; i < N; i++)
            if (square(row[i][k]) > square(row[k][k])) {
                double complex *const larger = row[i];
                row[i] = row[k];
                row[k] = larger;
            }
        if (!(square(row[k][k]) > 0))
            return INFINITY;
        const double complex scale = conj(row[k][k]) / square(row[k][k]);
        for (int j = 0; j < 2 * N; j++)
            row[k][j] *= scale;
        for (int i = 0; i < N; i++) {
            const double complex factor = row[i][k];
            for (int j = 0; i != k && j < 2 * N; j++)
                row[i][j] -= factor * row[k][j];
        }
    }

    double largest = 0;
    for (int i = 0; i < N; i++)
        for (int j = i; j < N; j++) {
            const double size = square(row[i][N + j]);
            hermitian_set(a, i, j, row[i][N + j]);
            largest = isnan(size) ? INFINITY : size > largest ? size : largest;
        }
    return sqrt(largest);
}
