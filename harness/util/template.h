/* Shell lines with placeholders such as {ranks}, in any letter case. "${" and "{ " are the shell's.
 * A list of names ends with NULL. */
#ifndef HARNESS_UTIL_TEMPLATE_H
#define HARNESS_UTIL_TEMPLATE_H

#include "common/failure.h"
#include "harness/util/text.h"

/* `origin` says where the template was written. */
bool template_check(const char *template, const char *const names[], const char *origin,
                    struct failure *why);

bool template_uses(const char *template, const char *name);

/* The values go in as they are, so they are already quoted. The caller frees the result. */
char *template_fill(const char *template, const char *const names[], const struct strings *values);

#endif
