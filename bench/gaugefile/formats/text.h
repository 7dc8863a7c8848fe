/* Values in the text of a header. Real files have malformed XML, so tags are only searched for. */
#ifndef BENCH_GAUGEFILE_FORMATS_TEXT_H
#define BENCH_GAUGEFILE_FORMATS_TEXT_H

#include "bench/gaugefile/header.h"

/* Without blanks at its ends, and fit to be quoted in a message. Empty if the value is absent. */
typedef struct {
    char text[80];
} header_value;

static inline bool value_is_given(header_value value)
{
    return value.text[0] != '\0';
}

/* What follows the first <tag>. */
header_value value_of_tag(const char *xml, const char *tag);

/* What follows "key =" in the first line that starts so, in any letter case. */
header_value value_of_key(const char *lines, const char *key);

/* Compares in any letter case. */
bool value_is(header_value value, const char *text);

/* The whole number, or -1 if the value is anything else. */
int64_t value_as_count(header_value value);

/* Hexadecimal, with or without 0x and leading zeros. */
bool value_as_checksum(header_value value, uint32_t *checksum, struct failure *why);

/* A mean such as the plaquette, with a tolerance that allows for the digits printed. An absent
 * value leaves `mean` as it is. */
bool value_as_mean(header_value value, const char *name, struct stated_value *mean,
                   struct failure *why);

#endif
