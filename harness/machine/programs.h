/* The benchmark programs, which lie beside the harness. */
#ifndef HARNESS_MACHINE_PROGRAMS_H
#define HARNESS_MACHINE_PROGRAMS_H

#include "common/schema.h"
#include "harness/util/process.h"

enum mpi_library { MPI_LIBRARY_UNKNOWN, MPI_LIBRARY_OPEN_MPI, MPI_LIBRARY_MPICH };

struct program {
    char build[32]; /* changes when the program's code does */
    enum mpi_library library;
};

const char *harness_version(void);

/* Absolute paths, which the caller frees. */
char *harness_path(void);
char *program_path(enum kernel kernel);

/* Reads the program's file and does not run it: login nodes may not be able to. */
bool program_inspect(enum kernel kernel, struct program *program, struct failure *why);

/* For a shell line: the program `other` of the installation that `known` belongs to. */
#define BESIDE(known, other) "\"$(dirname \"$(command -v " known ")\")/" other "\""

/* Runs the set-up lines and then `command` in one shell. Fills in the argv of `process`. */
bool shell_run(const char *setup, const char *command, struct process process,
               struct process_result *result, struct failure *why);

/* The same for several commands at once. */
bool shell_run_all(const char *setup, char *const command[], struct process process[],
                   struct process_result result[], size_t count, struct failure *why);

/* The first line of `output` that is a JSON object, or NULL. */
json_t *first_record(const char *output);

/* For SCOPED. */
void json_release(json_t **value);

#endif
