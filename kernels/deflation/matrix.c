#include "kernels/deflation/matrix.h"

#include <math.h>

void matrix_compact(int size, const vreal *full, tile *compact)
{
    for (int column = 0; column < size; column++)
        for (int row = 0; row < size; row++, compact++)
            FOR_EACH (j, PAIRS / 2) {
                const vreal *entry = &full[(column * PAIRS + 2 * j) * size + row];
                const vword first = ((vword)entry[0] + 0x8000) >> 16;
                const vword second = (vword)entry[size], sign = second & 0x80000000;
                const vword magnitude = second - sign + 0x8000;
                const vword upper = (magnitude - first) & (vword)(magnitude > first) & 0xffff0000;
                compact->columns[j] = sign | upper | first;
            }
}

/* Gauss-Jordan elimination on the columns. It needs no pivoting: the operator on an aggregate has a
 * positive real part until far beyond the critical mass. */
void matrix_invert(int size, vreal *full)
{
    const int order = PAIRS * size;
    for (int k = 0; k < order; k++) {
        vreal *restrict pivot_column = full + (ptrdiff_t)k * size;
        const vreal unit = __builtin_convertvector(-(lane_numbers() == 2 * (k % PAIRS)), vreal);
        const vword others = (vword)(lane_numbers() / 2 != k % PAIRS);

        const real *entry = (const real *)pivot_column + (ptrdiff_t)2 * k;
        const real norm2 = entry[0] * entry[0] + entry[1] * entry[1];
        const bool usable = norm2 > 1e-8F && isfinite(norm2);
        const real re = usable ? entry[0] / norm2 : 1, im = usable ? -entry[1] / norm2 : 0;
        pivot_column[k / PAIRS] = (vreal)((vword)pivot_column[k / PAIRS] & others) + unit;
        for (int i = 0; i < size; i++)
            pivot_column[i] = plus_i_times(re * pivot_column[i], im * pivot_column[i]);

        for (int j = 0; j < order; j++) {
            if (j == k)
                continue;
            vreal *column = full + (ptrdiff_t)j * size;
            const real *factor = (const real *)column + (ptrdiff_t)2 * k;
            const vreal by_re = splat(factor[0]), by_im = sigma3(splat(factor[1]));
            column[k / PAIRS] = (vreal)((vword)column[k / PAIRS] & others);
            for (int i = 0; i < size; i++)
                column[i] = column[i] - by_re * pivot_column[i] + by_im * sigma1(pivot_column[i]);
        }
    }
}
