/* The state of the operating system and the job, which can change a speed on the same hardware. */
#ifndef BENCH_PROGRAM_SYSTEM_H
#define BENCH_PROGRAM_SYSTEM_H

#include <stdbool.h>

/* Each is "" where the system does not say. */
typedef struct {
    char text[128];
} system_text;

struct system {
    system_text kernel;     /* "6.1.0-18-amd64" */
    system_text governor;   /* of the CPU's frequency: "performance" */
    system_text smt;        /* "on" or "off" */
    system_text huge_pages; /* transparent ones: "always", "madvise" or "never" */
    bool is_virtual;        /* a guest, as far as the CPU or Xen tells */
    const char *job_id;     /* these two are NULL outside a job, and without modules */
    const char *modules;    /* "gcc/12:openmpi/4" */
};

/* For a process on this CPU. /proc and /sys are looked for below `root`. */
struct system system_describe(const char *root, int cpu);

/* The first line of the file that the format names. Where that cannot be read, errno says why. */
system_text system_read(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
