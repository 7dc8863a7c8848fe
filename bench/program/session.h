/* What the ranks of a running program share: where they are, and the lattice they divide. */
#ifndef BENCH_PROGRAM_SESSION_H
#define BENCH_PROGRAM_SESSION_H

#include "common/footprint.h"
#include "common/schema.h"
#include "kernels/geometry.h"

struct placement;

struct session {
    const char *name; /* of the program */
    MPI_Comm comm;    /* all ranks */
    int rank, ranks;  /* rank 0 prints; it is also rank 0 of the geometry */
    bool json;        /* --json: standard output holds only records */
    struct placement *placement;

    /* All zero before session_lay_out. */
    struct layout layout;
    struct geometry geometry;
    struct meter meter;
};

/* Completes the workload's layout, refuses it if the nodes lack the memory, and sets up the
 * geometry, with the ranks of a node side by side. Collective. */
bool session_lay_out(struct session *session, struct workload w, struct failure *why);

/* Text for people, which rank 0 prints at once: on standard output, or with --json on standard
 * error. The format includes the newline. */
void session_print(const struct session *session, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* One line, "NAME: warning: ...", from rank 0 on standard error. */
void session_warn(const struct session *session, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Fails if anything printed on standard output has been lost. Collective. */
bool session_flush(const struct session *session, struct failure *why);

#endif
