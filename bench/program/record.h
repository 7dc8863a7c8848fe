/* Writing records (docs/records.md). Every rank builds the record, and rank 0 prints it. */
#ifndef BENCH_PROGRAM_RECORD_H
#define BENCH_PROGRAM_RECORD_H

#include "bench/program/session.h"

/* A record with schema, kernel, mode, valid, ranks and isa and, once the session is laid out,
 * lattice, grid and block. */
json_t *record_new(const struct session *session, enum kernel kernel, bool valid);

/* Numbers that are not finite become null, and text that is not UTF-8 keeps only its ASCII. */
void record_set_real(json_t *record, const char *field, double value);
void record_set_reals(json_t *record, const char *field, const double *values, int count);
void record_set_integer(json_t *record, const char *field, int64_t value);
void record_set_flag(json_t *record, const char *field, bool value);
void record_set_text(json_t *record, const char *field, const char *value);

/* On rank 0, adds where the record came from: build, MPI library, machine, binding, system, date.
 */
void record_add_origin(const struct session *session, json_t *record);

/* Prints rank 0's record if --json was given. Collective; fails if that cannot be written. */
bool record_print(const struct session *session, const json_t *record, struct failure *why);

/* Both of these, after which the record is released. */
bool record_finish(const struct session *session, json_t *record, struct failure *why);

#endif
