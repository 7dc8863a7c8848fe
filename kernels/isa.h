#ifndef KERNELS_ISA_H
#define KERNELS_ISA_H

/* The vector path that the kernels were compiled for: "avx512", "avx2", "sve512", "sve256" or
 * "generic" (128 bit). Every lattice and block that fits runs on it. */
const char *kernels_isa(void);

#endif
