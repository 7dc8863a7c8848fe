/* A temporary folder that imitates parts of /proc and /sys. */
#ifndef TESTS_BENCH_IMITATION_H
#define TESTS_BENCH_IMITATION_H

struct file {
    const char *path, *text;
};

struct imitation {
    char root[64];
};

/* The list ends with {0}. */
struct imitation imitation_create(const struct file *files);
void imitation_write(const struct imitation *folder, struct file file);
void imitation_remove(const struct imitation *folder);

#endif
