#include "kernels/isa.h"

#define PRECISION 32
#include "kernels/simd.h"

const char *kernels_isa(void)
{
#ifdef VECTOR_SVE
    return VECTOR_BYTES == 64 ? "sve512" : "sve256";
#elif VECTOR_BYTES == 64
    return "avx512";
#elif VECTOR_BYTES == 32
    return "avx2";
#else
    return "generic";
#endif
}
