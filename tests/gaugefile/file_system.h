/* A stand-in for the file systems of clusters. It replaces open, link, fsync and rename in the
 * tests, and passes on to the real file system whatever it is not told to refuse. */
#ifndef TESTS_GAUGEFILE_FILE_SYSTEM_H
#define TESTS_GAUGEFILE_FILE_SYSTEM_H

/* The errno that each call gives, or 0 if it works. */
struct file_system {
    int nameless; /* open with O_TMPFILE */
    int link, fsync, rename;
};

void file_system_imitate(struct file_system errors);

/* The calls that it has refused since then. */
int file_system_refusals(void);

#endif
