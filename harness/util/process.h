/* Runs a child process so that nothing it starts outlives it, or us. */
#ifndef HARNESS_UTIL_PROCESS_H
#define HARNESS_UTIL_PROCESS_H

#include "common/failure.h"
#include "harness/util/clock.h"
#include "harness/util/text.h"

struct process {
    const char *const *argv; /* NULL-terminated; argv[0] is looked up in PATH */
    const char *folder;      /* where it runs; NULL: here */
    struct text *output;     /* receives standard output; NULL: it goes with standard error */
    struct text *errors;     /* receives standard error; NULL: it goes to `log` */
    const char *log;         /* a file to append to; NULL: discard */
    double time_limit;       /* seconds; 0: none */

    /* Called about once a second, and when output has arrived. May be NULL. */
    void (*tick)(void *context);
    void *context;
};

enum process_end { PROCESS_EXITED, PROCESS_TIMED_OUT, PROCESS_INTERRUPTED };

struct process_result {
    enum process_end end;
    int status; /* as in the shell: 127 if not found, 128 + n after signal n */
    double seconds;
};

/* Fails only if no process could be made. After PROCESS_INTERRUPTED the signal (SIGINT, SIGTERM or
 * SIGHUP) is raised again: it ends the caller, unless the caller has deferred interrupts. */
bool process_run(const struct process *process, struct process_result *result, struct failure *why);

/* The same for several at once. It returns when all have ended. */
bool process_run_all(const struct process process[], struct process_result result[], size_t count,
                     struct failure *why);

static inline bool process_succeeded(const struct process_result *result)
{
    return result->end == PROCESS_EXITED && result->status == 0;
}

/* Raises the limit if need be: a launch on each of a thousand hosts needs more than the usual. */
bool allow_open_files(size_t wanted, struct failure *why);

/* Whether PATH holds a program of this name. */
bool program_exists(const char *name);

/* While interrupts are deferred they stay pending, so that the caller can stop in good order. */
void interrupts_defer(bool defer);

/* The number of a deferred signal, or 0. */
int interrupt_pending(void);

#endif
