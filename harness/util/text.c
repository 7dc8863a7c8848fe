#include "harness/util/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *must_exist(void *memory)
{
    if (!memory) {
        fputs("schwarzbench: out of memory\n", stderr);
        abort();
    }
    return memory;
}

void *allocate(size_t count, size_t size)
{
    return must_exist(calloc(count ? count : 1, size));
}

void *array_grow(void *array, size_t count, size_t size)
{
    /* The capacity is the next power of two, so it need not be stored. */
    if ((count & (count - 1)) == 0)
        array = must_exist(reallocarray(array, count ? 2 * count : 1, size));
    memset((char *)array + count * size, 0, size);
    return array;
}

char *string_copy(const char *string)
{
    return must_exist(strdup(string));
}

static char *format_list(const char *format, va_list arguments)
{
    char *string = NULL;
    return must_exist(vasprintf(&string, format, arguments) < 0 ? NULL : string);
}

char *string_format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *string = format_list(format, arguments);
    va_end(arguments);
    return string;
}

void string_free(char **string)
{
    free(*string);
    *string = NULL;
}

bool string_starts_with(const char *string, const char *prefix)
{
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

bool string_ends_with(const char *string, const char *suffix)
{
    const size_t length = strlen(string), tail = strlen(suffix);
    return length >= tail && strcmp(string + length - tail, suffix) == 0;
}

char *string_trim(char *string)
{
    while (isspace((unsigned char)*string))
        string++;
    size_t length = strlen(string);
    while (length > 0 && isspace((unsigned char)string[length - 1]))
        string[--length] = '\0';
    return string;
}

void text_add_bytes(struct text *text, const char *bytes, size_t length)
{
    if (!text->data || text->length + length + 1 > text->capacity) {
        text->capacity = 2 * (text->length + length + 1);
        text->data = must_exist(realloc(text->data, text->capacity));
    }
    memcpy(text->data + text->length, bytes, length);
    text->length += length;
    text->data[text->length] = '\0';
}

void text_add(struct text *text, const char *string)
{
    text_add_bytes(text, string, strlen(string));
}

void text_addf(struct text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *string = format_list(format, arguments);
    va_end(arguments);
    text_add(text, string);
    free(string);
}

static bool needs_quotes(const char *word)
{
    for (const char *c = word; *c; c++)
        if (!isalnum((unsigned char)*c) && !strchr("+,-./:=@^_", *c))
            return true;
    return *word == '\0';
}

void text_add_shell_word(struct text *text, const char *word)
{
    if (text->length > 0 && !isspace((unsigned char)text->data[text->length - 1]))
        text_add(text, " ");
    if (!needs_quotes(word)) {
        text_add(text, word);
        return;
    }
    text_add(text, "'");
    for (const char *c = word; *c; c++) {
        if (*c == '\'')
            text_add(text, "'\\''");
        else
            text_add_bytes(text, c, 1);
    }
    text_add(text, "'");
}

uint32_t text_hash(const struct text *text)
{
    uint64_t hash = 0xcbf29ce484222325;
    for (size_t i = 0; i < text->length; i++)
        hash = (hash ^ (unsigned char)text->data[i]) * 0x100000001b3;
    return (uint32_t)(hash ^ hash >> 32);
}

const char *text_string(const struct text *text)
{
    return text->data ? text->data : "";
}

char *text_take(struct text *text)
{
    char *string = text->data ? text->data : string_copy("");
    *text = (struct text){0};
    return string;
}

void text_free(struct text *text)
{
    free(text->data);
    *text = (struct text){0};
}

void strings_add(struct strings *list, const char *string)
{
    list->item = array_grow(list->item, list->count, sizeof *list->item);
    list->item[list->count++] = string_copy(string);
}

void strings_addf(struct strings *list, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    list->item = array_grow(list->item, list->count, sizeof *list->item);
    list->item[list->count++] = format_list(format, arguments);
    va_end(arguments);
}

void strings_add_words(struct strings *list, const char *text)
{
    static const char blanks[] = " \t\r\n";
    while (text && *(text += strspn(text, blanks))) {
        const size_t length = strcspn(text, blanks);
        strings_addf(list, "%.*s", (int)length, text);
        text += length;
    }
}

bool strings_contain(const struct strings *list, const char *string)
{
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->item[i], string) == 0)
            return true;
    return false;
}

static int natural_order(const void *a, const void *b)
{
    return strverscmp(*(char *const *)a, *(char *const *)b);
}

void strings_sort(struct strings *list)
{
    if (list->count > 1)
        qsort(list->item, list->count, sizeof *list->item, natural_order);
}

char *strings_join(const struct strings *list, const char *separator)
{
    struct text joined = {0};
    for (size_t i = 0; i < list->count; i++)
        text_addf(&joined, "%s%s", i ? separator : "", list->item[i]);
    return text_take(&joined);
}

void strings_free(struct strings *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->item[i]);
    free(list->item);
    *list = (struct strings){0};
}
