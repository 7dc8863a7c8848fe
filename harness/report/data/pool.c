#include "harness/report/data/pool.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CHUNK_BYTES = 1 << 20, ALIGNMENT = 8, RECENT_STRINGS = 1 << 14 };

struct pool_chunk {
    struct pool_chunk *older;
    size_t used, capacity;
    _Alignas(ALIGNMENT) char bytes[];
};

void *pool_allocate(struct pool *pool, size_t count, size_t size)
{
    const size_t bytes = (count * size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    struct pool_chunk *chunk = pool->newest;
    if (!chunk || chunk->capacity - chunk->used < bytes) {
        const size_t capacity = bytes > CHUNK_BYTES ? bytes : CHUNK_BYTES;
        chunk = allocate(1, sizeof *chunk + capacity);
        chunk->capacity = capacity;
        chunk->older = pool->newest;
        pool->newest = chunk;
    }
    chunk->used += bytes;
    return chunk->bytes + chunk->used - bytes;
}

/* The capacity is not stored: it is the power of two that `count` has reached. */
void *pool_grow(struct pool *pool, void *array, size_t count, size_t size)
{
    if (count & (count - 1))
        return array;
    void *larger = pool_allocate(pool, count ? 2 * count : 1, size);
    return count ? memcpy(larger, array, count * size) : larger;
}

char *pool_copy(struct pool *pool, const char *string)
{
    const size_t size = strlen(string) + 1;
    return memcpy(pool_allocate(pool, size, 1), string, size);
}

const char *pool_share(struct pool *pool, const char *string)
{
    if (!pool->recent)
        pool->recent = pool_allocate(pool, RECENT_STRINGS, sizeof *pool->recent);
    size_t hash = 0;
    for (const char *c = string; *c; c++)
        hash = 33 * hash + (unsigned char)*c;
    const char **slot = &pool->recent[hash % RECENT_STRINGS];
    if (!*slot || strcmp(*slot, string) != 0)
        *slot = pool_copy(pool, string);
    return *slot;
}

char *pool_format_list(struct pool *pool, const char *format, va_list arguments)
{
    char buffer[256];
    va_list again;
    va_copy(again, arguments);
    const size_t size = (size_t)vsnprintf(buffer, sizeof buffer, format, arguments) + 1;
    char *string = pool_allocate(pool, size, 1);
    if (size <= sizeof buffer)
        memcpy(string, buffer, size);
    else
        vsnprintf(string, size, format, again);
    va_end(again);
    return string;
}

char *pool_format(struct pool *pool, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *string = pool_format_list(pool, format, arguments);
    va_end(arguments);
    return string;
}

const char *pool_join(struct pool *pool, const char *left, const char *separator, const char *right)
{
    if (!left || !*left)
        return right ? right : "";
    if (!right || !*right)
        return left;
    return pool_format(pool, "%s%s%s", left, separator, right);
}

void lines_add(struct pool *pool, struct lines *lines, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    *POOL_APPEND(pool, lines) = pool_format_list(pool, format, arguments);
    va_end(arguments);
}

void lines_add_once(struct pool *pool, struct lines *lines, const char *line)
{
    for (size_t i = 0; line && i < lines->count; i++)
        if (!strcmp(lines->item[i], line))
            return;
    if (line)
        *POOL_APPEND(pool, lines) = line;
}

const char *lines_join(struct pool *pool, struct lines lines, const char *separator)
{
    const char *all = "";
    for (size_t i = 0; i < lines.count; i++)
        all = pool_join(pool, all, separator, lines.item[i]);
    return all;
}

void pool_free(struct pool *pool)
{
    while (pool->newest) {
        struct pool_chunk *older = pool->newest->older;
        free(pool->newest);
        pool->newest = older;
    }
    pool->recent = NULL;
}
