/* Where the file system allows, a draft has no name at all (O_TMPFILE), so that not even kill -9
 * leaves anything. Elsewhere, as on NFS, it is a hidden file beside its destination. */
#include "common/draft.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

static const mode_t permissions = 0666; /* less the umask */

static bool check_destination(const char *path, bool replace, struct failure *why)
{
    struct stat status;
    if (lstat(path, &status) != 0) {
        if (errno == ENOENT && path[0] != '\0')
            return true;
        return fail(why, STATUS_USAGE, "cannot create '%s': %s; choose another name", path,
                    strerror(errno));
    }
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return fail(why, STATUS_USAGE, "%s is a %s; name a regular file to write", path,
                    S_ISDIR(status.st_mode) ? "folder" : "pipe or device");
    return replace || fail(why, STATUS_USAGE,
                           "%s exists already and is left as it is; choose another name", path);
}

/* The folder of `path` with its final slash, followed by `name`. */
static void path_beside(const char *path, const char *name, char result[PATH_MAX])
{
    const char *slash = strrchr(path, '/');
    snprintf(result, PATH_MAX, "%.*s%s", slash ? (int)(slash + 1 - path) : 0, path, name);
}

/* The time sets apart equal process ids on hosts that share the folder. */
static void choose_hidden_name(struct draft *d)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    char name[64];
    snprintf(name, sizeof name, ".schwarzbench-%ld-%09ld.part", (long)getpid(), now.tv_nsec);
    path_beside(d->path, name, d->hidden);
}

static int open_nameless(const char *path)
{
#ifdef O_TMPFILE
    char folder[PATH_MAX];
    path_beside(path, ".", folder);
    if (access("/proc/self/fd", X_OK) == 0)
        return open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, permissions);
#endif
    return -1;
}

static bool report_errno(const struct draft *d, struct failure *why)
{
    return fail(why, STATUS_FAILED,
                "cannot write %s: %s; nothing was saved, so make room or choose another folder",
                d->path, strerror(errno));
}

bool draft_open(const char *path, bool replace, struct draft *d, struct failure *why)
{
    *d = (struct draft){.path = path, .replace = replace};
    if (!check_destination(path, replace, why))
        return false;
    int descriptor = open_nameless(path);
    if (descriptor < 0) {
        choose_hidden_name(d);
        descriptor = open(d->hidden, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, permissions);
    }
    if (descriptor < 0) {
        d->hidden[0] = '\0';
        if (errno == ENOSPC || errno == EDQUOT)
            return report_errno(d, why);
        return fail(why, STATUS_USAGE,
                    "cannot create %s: %s; choose a folder that exists and can be written to", path,
                    strerror(errno));
    }
    d->file = fdopen(descriptor, "wb");
    if (d->file)
        return true;
    close(descriptor);
    return fail(why, STATUS_FAILED, "out of memory for writing %s; free some", path);
}

bool draft_check(const struct draft *d, struct failure *why)
{
    return !ferror(d->file) || report_errno(d, why);
}

static bool give_hidden_name(struct draft *d)
{
    char descriptor[40];
    snprintf(descriptor, sizeof descriptor, "/proc/self/fd/%d", fileno(d->file));
    choose_hidden_name(d);
    if (linkat(AT_FDCWD, descriptor, AT_FDCWD, d->hidden, AT_SYMLINK_FOLLOW) == 0)
        return true;
    d->hidden[0] = '\0';
    return false;
}

/* A network file system may report a full disk only at fsync or close. Some have no fsync. */
static bool close_on_disk(struct draft *d)
{
    if (fflush(d->file) != 0 || ferror(d->file) ||
        (fsync(fileno(d->file)) != 0 && errno != EINVAL) ||
        (d->hidden[0] == '\0' && !give_hidden_name(d)))
        return false;
    FILE *const file = d->file;
    d->file = NULL;
    return fclose(file) == 0;
}

bool draft_publish(struct draft *d, struct failure *why)
{
    if (!close_on_disk(d))
        return report_errno(d, why);

    /* Unlike rename, link refuses a name that was taken meanwhile. Not every file system has it. */
    if (!d->replace && link(d->hidden, d->path) == 0)
        return true;
    if (!check_destination(d->path, d->replace, why))
        return false;
    if (rename(d->hidden, d->path) != 0)
        return report_errno(d, why);
    d->hidden[0] = '\0';
    return true;
}

void draft_close(struct draft *d)
{
    if (d->file)
        fclose(d->file);
    if (d->hidden[0] != '\0')
        unlink(d->hidden);
    *d = (struct draft){0};
}

bool draft_save(const char *path, const char *bytes, size_t length, struct failure *why)
{
    struct draft d;
    bool ok = draft_open(path, true, &d, why);
    if (ok) {
        fwrite(bytes, 1, length, d.file);
        ok = draft_check(&d, why) && draft_publish(&d, why);
    }
    draft_close(&d);
    return ok;
}
