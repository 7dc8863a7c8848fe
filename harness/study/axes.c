#include "harness/study/axes.h"

static const struct axis axes[] = {
    {STUDY_CSW},
    {STUDY_BLOCK, TAKES_SAP},
    {STUDY_NMR, TAKES_SAP, "--nmr"},
    {STUDY_NCY, TAKES_SAP, "--ncy"},
    {STUDY_NKV, TAKES_NKV, "--nkv"},
    {STUDY_VECTORS, TAKES_SUBSPACE, "--vectors"},
    {STUDY_AGGREGATE, TAKES_SUBSPACE, "--aggregate"},
    {STUDY_SETUP_ITERATIONS, TAKES_SUBSPACE, "--setup-iterations"},
    {STUDY_COARSE_TOL, TAKES_SUBSPACE, "--coarse-tol"},
    {STUDY_PRECISION, TAKES_PRECISION, "--precision"},
    {STUDY_OVERLAP},
    {STUDY_HALO, .option = "--halo"},
    {STUDY_BINDING},
    {STUDY_LINK_BANDWIDTH_MBS},
    {STUDY_LINK_LATENCY_US},
};
_Static_assert(COUNT_OF(axes) == AXES, "AXES counts the rows");

const struct axis *axis_at(int index)
{
    return &axes[index];
}

size_t axis_length(const struct axis *axis, const struct series *series, enum kernel kernel)
{
    const struct setting *setting = series->setting[axis->key];
    if (!axis->parameters)
        return setting->count;
    /* The defaults of the keys are the paper's parameters, which suit only its kernels. */
    const bool is_own = !kernel_is_in_paper(kernel) &&
                        (!setting->origin || (setting->count == 1 && setting_is(setting, "auto")));
    return kernel_takes(kernel, axis->parameters) && !is_own ? setting->count : 0;
}
