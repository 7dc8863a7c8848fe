#include "common/folder.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static bool refuse(const char *path, int error, struct failure *why)
{
    return fail(why, error == ENOSPC || error == EDQUOT ? STATUS_FAILED : STATUS_USAGE,
                "cannot make the folder %.1000s: %s", path,
                error == EEXIST ? "a file has that name" : strerror(error));
}

bool folder_make(const char *path, struct failure *why)
{
    char partial[PATH_MAX];
    if (snprintf(partial, sizeof partial, "%s/", path) >= PATH_MAX)
        return refuse(path, ENAMETOOLONG, why);
    for (char *slash = strchr(partial + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        /* A network file system may give any error for a folder that exists. */
        const int error = mkdir(partial, 0777) == 0 ? 0 : errno;
        if (error && !is_folder(partial))
            return refuse(partial, error, why);
        *slash = '/';
    }
    return true;
}
