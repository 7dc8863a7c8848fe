/* Text files as editors save them. */
#ifndef HARNESS_UTIL_ENCODING_H
#define HARNESS_UTIL_ENCODING_H

#include "harness/util/text.h"

struct code_units {
    int width; /* 1, 2 or 4 bytes */
    bool big_endian;
};

/* From the first four bytes of a file that starts with a byte-order mark or with ASCII. */
struct code_units encoding_units(const char *bytes, size_t length);

/* Turns UTF-8, UTF-16 or UTF-32 into UTF-8 without a byte-order mark. Lines that are none of these
 * are read in the likeliest code page, which `assumed` then names; else that is NULL. The caller
 * frees the result, which is NULL if the bytes are not text. */
char *encoding_to_utf8(const char *bytes, size_t length, const char **assumed);

/* The same with plain newlines, spaces and quotation marks. */
char *encoding_decode(const char *bytes, size_t length);

/* Paths need not be UTF-8, but JSON must be. */
bool encoding_is_utf8(const char *string);

#endif
