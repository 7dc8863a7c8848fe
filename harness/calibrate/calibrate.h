/* `schwarzbench calibrate`: a simulated machine from the records of a real one. */
#ifndef HARNESS_CALIBRATE_CALIBRATE_H
#define HARNESS_CALIBRATE_CALIBRATE_H

#include "common/failure.h"

bool calibrate_command(int argc, char **argv, struct failure *why);

#endif
