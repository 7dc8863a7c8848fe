/* Memory, strings that grow, and lists of strings.
 * The harness needs little memory; if even that cannot be had, these functions abort. */
#ifndef HARNESS_UTIL_TEXT_H
#define HARNESS_UTIL_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Declares a variable that is released when it goes out of scope:
 *     SCOPED(string_free) char *path = path_join(folder, name);
 *     SCOPED(text_free) struct text page = {0};                    */
#define SCOPED(release) __attribute__((cleanup(release)))

/* Zeroed memory. */
void *allocate(size_t count, size_t size);

/* Makes room for element number `count`, zeroed, in an array that only this function has grown. */
void *array_grow(void *array, size_t count, size_t size);

char *string_copy(const char *string);
char *string_format(const char *format, ...) __attribute__((format(printf, 1, 2)));
void string_free(char **string);
bool string_starts_with(const char *string, const char *prefix);
bool string_ends_with(const char *string, const char *suffix);

/* For "%d point%s". */
static inline const char *plural(int count)
{
    return count == 1 ? "" : "s";
}

/* Cuts white space from both ends, in place. */
char *string_trim(char *string);

/* Starts as {0}. */
struct text {
    char *data;
    size_t length, capacity;
};

void text_add(struct text *text, const char *string);
void text_add_bytes(struct text *text, const char *bytes, size_t length);
void text_addf(struct text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Adds one word of a shell command: after a space if the line has begun, and quoted if need be. */
void text_add_shell_word(struct text *text, const char *word);

/* FNV-1a, folded. It is part of stored file names, so it must never change. */
uint32_t text_hash(const struct text *text);

/* Never NULL. */
const char *text_string(const struct text *text);

/* Hands the string to the caller and leaves the text empty. */
char *text_take(struct text *text);
void text_free(struct text *text);

/* Starts as {0}, and owns its strings. */
struct strings {
    char **item;
    size_t count;
};

void strings_add(struct strings *list, const char *string);
void strings_addf(struct strings *list, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Adds the pieces of `text` between white space. */
void strings_add_words(struct strings *list, const char *text);
bool strings_contain(const struct strings *list, const char *string);

/* In natural order: "cfg9" before "cfg10". */
void strings_sort(struct strings *list);
char *strings_join(const struct strings *list, const char *separator);
void strings_free(struct strings *list);

#endif
