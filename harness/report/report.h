/* `schwarzbench report` and `schwarzbench compare`: tables, figures and a web page, drawn from the
 * records (*.jsonl) below a folder and from nothing else. */
#ifndef HARNESS_REPORT_REPORT_H
#define HARNESS_REPORT_REPORT_H

#include "common/failure.h"

/* The two commands, with their own options and --help. argv[0] is the command's name, "report" or
 * "compare". They print their results; on false the caller prints `why` and exits with its status.
 */
bool report_command(int argc, char **argv, struct failure *why);
bool compare_command(int argc, char **argv, struct failure *why);

/* Writes the report into `folder` and prints its main results, as at the end of a study.
 * Damaged lines and a missing gnuplot are warnings on standard error, not failures. */
bool report_folder(const char *folder, struct failure *why);

#endif
