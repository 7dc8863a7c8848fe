/* Reads a program's standard output, stores its records as they come, and judges them. */
#ifndef HARNESS_RUN_COLLECTOR_H
#define HARNESS_RUN_COLLECTOR_H

#include "harness/run/attempt.h"
#include "harness/util/lock.h"
#include "harness/util/process.h"

/* An attempt under way, with the state of reading its program's standard output. */
struct collector {
    const struct attempt *attempt;
    struct outcome *outcome;
    char *command, *log;
    struct lock running;
    struct text output;
    size_t consumed;     /* bytes of it */
    struct text records; /* the lines to store */
    struct text stray;   /* lines that are no records, for the log */
    int count, invalid, unconverged, diverged;
    int stored;             /* records in the point's file, perhaps of an earlier attempt */
    struct failure refusal; /* of a line that looked like a record */
};

/* Fits the tick of struct process. */
void collector_tick(void *context);

/* Once the program has ended: sets the outcome. False if the records cannot be stored. */
bool collector_conclude(struct collector *collector, const struct process_result *result,
                        struct failure *why);

#endif
