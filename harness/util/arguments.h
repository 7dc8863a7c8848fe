/* The command line of one of the harness's commands. */
#ifndef HARNESS_UTIL_ARGUMENTS_H
#define HARNESS_UTIL_ARGUMENTS_H

#include "common/options.h"

/* argv[0] is the command's name. For --help it prints `help`, sets `helped` and reads nothing else.
 */
bool arguments_parse(int argc, char **argv, const struct option_row *table, const char *help,
                     bool *helped, struct failure *why);

#endif
