#ifndef COMMON_FOLDER_H
#define COMMON_FOLDER_H

#include "common/failure.h"

bool is_folder(const char *path);

/* Makes the parents too. A folder that exists is fine. The caller adds the mend to a failure. */
bool folder_make(const char *path, struct failure *why);

#endif
