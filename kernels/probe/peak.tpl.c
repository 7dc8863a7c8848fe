#include "kernels/probe/probe.h"
#include "kernels/simd.h"

/* Independent chains, to cover the latency of every pipe. Before AVX-512, x86 has 16 registers. */
#if defined(__x86_64__) && VECTOR_BYTES < 64
enum { CHAINS = 14 };
#else
enum { CHAINS = 16 };
#endif

int PRECISE(probe_width, )(void)
{
    return CHAINS * LANES;
}

double PRECISE(probe_multiply_add, )(int steps, double one)
{
    const vreal factor = splat((real)one);
    vreal x[CHAINS];
    /* Chains with equal starts would be merged by the compiler. */
    FOR_EACH (c, CHAINS)
        x[c] = splat((real)c);
    for (int step = 0; step < steps; step++) {
        FOR_EACH (c, CHAINS)
            x[c] = x[c] * factor + factor;
    }

    vreal growth = {0};
    FOR_EACH (c, CHAINS)
        growth += x[c] - splat((real)c);
    return lanes_sum(growth);
}
