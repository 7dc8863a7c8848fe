#include "common/kernel.h"

#include <stdio.h>
#include <string.h>

static const struct kernel_row rows[KERNELS] = {
    [KERNEL_DHAT] = {"dhat", "Dhat", "dhat", .parameters = TAKES_PRECISION, .precision = 64,
                     .dhats = 1, .holds = {.dirac64 = true, .spinors64 = 3}, .colour = "#cc79a7",
                     .symbol = 13},
    [KERNEL_MSAP] = {"msap", "Msap", "msap", .parameters = TAKES_SAP, .precision = 32,
                     .defaults = {.nmr = 4, .ncy = 5}, .holds = {.spinors64 = 1, .spinors32 = 3},
                     .colour = "#009e73", .symbol = 9},
    [KERNEL_GCR] = {"gcr", "SAP+GCR", "gcr", .parameters = TAKES_STOPPING | TAKES_SAP | TAKES_NKV,
                    .precision = 32,
                    .defaults = {.nmr = 4, .ncy = 5, .nkv = 16, .max_iterations = 2000},
                    .holds = {.dirac64 = true, .spinors64 = 3, .spinors32 = 1}, .colour = "#0072b2",
                    .symbol = 7},
    [KERNEL_BICGSTAB] = {"bicgstab", "BiCGstab", "bicgstab", .parameters = TAKES_STOPPING,
                         .precision = 64, .dhats = 2, .defaults = {.max_iterations = 20000},
                         .holds = {.dirac64 = true, .spinors64 = 6}, .colour = "#d55e00",
                         .symbol = 5},
    [KERNEL_BICGSTAB_MIXED] = {"bicgstab-mixed", "mixed BiCGstab", "bicgstab", "--mixed",
                               .parameters = TAKES_STOPPING, .precision = 32, .dhats = 2,
                               .defaults = {.max_iterations = 20000},
                               .holds = {true, true, .spinors64 = 4, .spinors32 = 3},
                               .colour = "#e69f00", .symbol = 11},
    [KERNEL_DFL] = {"dfl", "DFL+SAP+GCR", "dfl",
                    .parameters = TAKES_STOPPING | TAKES_SAP | TAKES_NKV | TAKES_SUBSPACE,
                    .precision = 32,
                    .defaults = {.nmr = 4, .ncy = 2, .nkv = 16, .max_iterations = 2000},
                    .holds = {.dirac64 = true, .spinors64 = 3, .spinors32 = 1}, .colour = "#000000",
                    .symbol = 15},
    [KERNEL_GAUGE] = {"gauge", "gauge", "gauge"},
    [KERNEL_PROBE] = {"probe", "probe", "probe"},
};

const struct kernel_row *kernel_row(enum kernel kernel)
{
    return &rows[kernel];
}

bool kernel_find(const char *name, enum kernel *kernel)
{
    for (int k = 0; name && k < KERNELS; k++)
        if (strcmp(rows[k].name, name) == 0) {
            *kernel = (enum kernel)k;
            return true;
        }
    return false;
}

struct kernel_names kernel_names(int count)
{
    struct kernel_names names = {""};
    for (int k = 0; k < count; k++) {
        const size_t used = strlen(names.text);
        const char *const separator = k == count - 1 ? " or " : ", ";
        snprintf(names.text + used, sizeof names.text - used, "%s%s", k > 0 ? separator : "",
                 rows[k].name);
    }
    return names;
}

int kernel_equivalent_dhats(enum kernel kernel, int nmr, int ncy)
{
    return rows[kernel].dhats + (kernel_has_blocks(kernel) ? (nmr + 1) * ncy : 0);
}
