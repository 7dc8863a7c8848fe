/* `schwarzbench check`: tries what a study will need, before an allocation is spent on it. */
#ifndef HARNESS_CHECK_CHECK_H
#define HARNESS_CHECK_CHECK_H

#include "common/failure.h"

bool check_command(int argc, char **argv, struct failure *why);

#endif
