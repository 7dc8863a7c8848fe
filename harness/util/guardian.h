/* MPI launchers put their ranks into process groups or sessions of their own, and a harness that
 * is killed with SIGKILL cannot clean up. So a guardian stands between us and the command:
 *
 *     harness -> guardian -> command -> ... -> ranks
 *
 * It adopts every orphan below it, is told by the kernel when the harness dies, and leaves only
 * when it has no descendants. */
#ifndef HARNESS_UTIL_GUARDIAN_H
#define HARNESS_UTIL_GUARDIAN_H

#include <sys/types.h>

/* For a child of `harness` just after the fork. It exits with the command's shell_status. */
_Noreturn void become_guardian(const char *const *argv, const char *folder, pid_t harness,
                               int output, int errors);

/* 128 + n after signal n. */
int shell_status(int wait_status);

#endif
