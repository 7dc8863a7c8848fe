/* Memory that lives as long as one report, and is released all at once. */
#ifndef HARNESS_REPORT_DATA_POOL_H
#define HARNESS_REPORT_DATA_POOL_H

#include "harness/util/text.h"

#include <stdarg.h>

/* Starts as {0}. */
struct pool {
    struct pool_chunk *newest;
    const char **recent; /* shared strings, by their hash */
};

/* Zeroed memory. */
void *pool_allocate(struct pool *pool, size_t count, size_t size);

/* Makes room for element number `count`, zeroed, in an array that only this function has grown.
 * The array may move. */
void *pool_grow(struct pool *pool, void *array, size_t count, size_t size);

/* Adds an element to a struct with the members `item` and `count`, and yields its address. */
#define POOL_APPEND(pool, list)                                                           \
    ((list)->item =                                                                       \
         pool_grow(pool, (list)->item, (list)->count, sizeof(__typeof__(*(list)->item))), \
     &(list)->item[(list)->count++])

char *pool_copy(struct pool *pool, const char *string);

/* A copy, or an equal one made before. Records repeat most of their texts, so this saves most of
 * the memory, and lets most comparisons end at the address. */
const char *pool_share(struct pool *pool, const char *string);

char *pool_format(struct pool *pool, const char *format, ...) __attribute__((format(printf, 2, 3)));
char *pool_format_list(struct pool *pool, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

/* `left`, the separator and `right`; or just one of the two, if the other is NULL or empty. */
const char *pool_join(struct pool *pool, const char *left, const char *separator,
                      const char *right);

struct lines {
    const char **item;
    size_t count;
};

void lines_add(struct pool *pool, struct lines *lines, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Unless the line is NULL or there already. It is not copied. */
void lines_add_once(struct pool *pool, struct lines *lines, const char *line);
const char *lines_join(struct pool *pool, struct lines lines, const char *separator);

void pool_free(struct pool *pool);

#endif
