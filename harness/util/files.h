/* Paths, folders and whole files. Returned strings belong to the caller. */
#ifndef HARNESS_UTIL_FILES_H
#define HARNESS_UTIL_FILES_H

#include "common/folder.h"
#include "harness/util/text.h"

/* folder/name, or name alone if that is absolute. */
char *path_join(const char *folder, const char *name);

/* Replaces a leading ~ and each $NAME or ${NAME} that the environment defines. */
char *path_expand(const char *path);

/* The path need not exist. */
char *path_absolute(const char *path);
char *path_parent(const char *path);

/* A path, or a shell line, with the paths below the current folder made relative to it. */
char *path_as_typed(const char *path);
char *command_as_typed(const char *line);

/* The last component: a pointer into `path`. */
const char *path_name(const char *path);

/* The last component without its extension. */
char *path_stem(const char *path);

/* Any name as one component of a path: slashes and a leading dot become '_'. */
char *path_component(const char *name);

bool is_file(const char *path);

/* Adds the names in a folder, in natural order, without those that start with a dot. */
bool folder_list(const char *path, struct strings *names, struct failure *why);

/* Adds the file's bytes to `content`. */
bool file_read(const char *path, struct text *content, struct failure *why);

/* Readers on any host see the old content or all of the new. Any failure has STATUS_FAILED. */
bool file_write(const char *path, const char *bytes, size_t length, struct failure *why);
bool file_write_string(const char *path, const char *string, struct failure *why);

#endif
