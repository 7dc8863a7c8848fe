/* Takes the place of mpi_leaks.c in the programs under PROGRAM_LEAKS=0. Its slow unwinder costs
 * seconds at every launch, and the test scripts launch hundreds of times. */
#include <sanitizer/asan_interface.h>

const char *__asan_default_options(void)
{
    return "detect_leaks=0";
}
