/* The life of an MPI program, from its arguments to its exit status. */
#ifndef BENCH_PROGRAM_PROGRAM_H
#define BENCH_PROGRAM_PROGRAM_H

#include "bench/program/session.h"
#include "common/options.h"

enum { MAX_OPTION_TABLES = 4 };

struct program {
    const char *name;    /* "schwarzbench-gauge" */
    const char *usage;   /* what follows the name: "info FILE [options]" */
    const char *summary; /* the text of --help above the options, without a final newline */

    /* Unused ones are NULL. --bind, --json, --help and --version are added to them. */
    const struct option_row *options[MAX_OPTION_TABLES];

    /* Collective: it fails on all ranks or on none. */
    bool (*run)(struct session *session, void *settings, struct failure *why);
    void *settings;
    bool without_kernels; /* its speed does not depend on the vector path */
};

/* Answers --help and --version without starting MPI. Otherwise reads argv[1 .. argc), binds the
 * rank, starts MPI, checks that the CPU can run the kernels, calls `run`, prints a failure once and
 * shuts MPI down. Returns the exit status. For a subcommand, pass argc - 1 and argv + 1. */
int program_main(const struct program *program, int argc, char *const *argv);

#endif
