/* What a study's points need on a simulated machine. */
#ifndef HARNESS_STUDY_SIMULATED_H
#define HARNESS_STUDY_SIMULATED_H

#include "harness/study/trial.h"

/* Bytes of this host for each rank. */
double simulated_memory(const struct trial *trial, const struct machine *machine);

/* Whether the machine, simulated or not, can give the trial what it asks of a simulation. `host`
 * would run it. */
bool simulated_check(const struct trial *trial, const struct machine *machine,
                     const struct machine *host, struct failure *why);

/* simulate_machine_options, with the trial's link in place of the machine's. */
char *simulated_machine_options(const struct trial *trial, const struct machine *machine);

/* Says so if the machine has no speed for the trial's kernel and borrows another's; else NULL. */
char *simulated_speed_note(const struct trial *trial, const struct machine *machine);

/* Rough seconds on this host. */
double simulated_cost(const struct trial *trial, const struct machine *machine);

/* Every record of the study tells of the simulated machine. So that of an ensemble, which this host
 * generates for real, gives no time. */
void simulated_add_fields(enum kernel kernel, const struct machine *machine, json_t *fields);

#endif
