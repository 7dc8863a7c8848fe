#include "bench/gaugefile/formats/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char blanks[] = " \t\r\n";

/* The text from `start` up to the first of the characters `ends`. */
static header_value value_until(const char *start, const char *ends)
{
    const char *end = start + strcspn(start, ends);
    while (start < end && strchr(blanks, *start))
        start++;
    while (start < end && strchr(blanks, end[-1]))
        end--;

    header_value value = {""};
    for (size_t i = 0; start + i < end && i < sizeof value.text - 1; i++) {
        value.text[i] = start[i];
        if (start[i] < ' ' || start[i] > '~')
            value.text[i] = strchr(blanks, start[i]) ? ' ' : '?';
    }
    return value;
}

header_value value_of_tag(const char *xml, const char *tag)
{
    char opening[40];
    const int length = snprintf(opening, sizeof opening, "<%s>", tag);
    const char *found = strstr(xml, opening);
    return value_until(found ? found + length : "", "<");
}

header_value value_of_key(const char *lines, const char *key)
{
    const size_t length = strlen(key);
    for (const char *line = lines; *line; line += strcspn(line, "\n")) {
        line += strspn(line, blanks);
        if (strncasecmp(line, key, length) != 0)
            continue;
        const char *sign = line + length + strspn(line + length, " \t");
        if (*sign == '=')
            return value_until(sign + 1, "\n");
    }
    return (header_value){""};
}

bool value_is(header_value value, const char *text)
{
    return strcasecmp(value.text, text) == 0;
}

int64_t value_as_count(header_value value)
{
    char *end;
    const long long count = strtoll(value.text, &end, 10);
    return end != value.text && *end == '\0' && count >= 0 ? count : -1;
}

bool value_as_checksum(header_value value, uint32_t *checksum, struct failure *why)
{
    char *end;
    const unsigned long long word = strtoull(value.text, &end, 16);
    if (end == value.text || *end != '\0' || word > UINT32_MAX)
        return fail(why, STATUS_USAGE,
                    "the stored checksum '%s' is no hexadecimal 32-bit number, so the file is "
                    "damaged; copy it again",
                    value.text);
    *checksum = (uint32_t)word;
    return true;
}

bool value_as_mean(header_value value, const char *name, struct stated_value *mean,
                   struct failure *why)
{
    if (!value_is_given(value))
        return true;
    char *end;
    const double number = strtod(value.text, &end);
    if (*end != '\0' || !isfinite(number))
        return fail(why, STATUS_USAGE,
                    "the stored %s '%s' is no number, so the file is damaged; copy it again", name,
                    value.text);

    /* The writer may have summed in 32 bit. The last digit counts only up to a point, since %g
     * drops trailing zeros: "1" and "0.5" are no rough values. */
    const double single_precision = 1e-6, coarsest_digit = 1e-5;
    const char *point = strchr(value.text, '.');
    const double digits = point ? (double)strspn(point + 1, "0123456789") : 0;
    const double last_digit = fmin(pow(10, -digits), coarsest_digit);
    *mean = (struct stated_value){
        .present = true, .value = number, .tolerance = single_precision + last_digit};
    return true;
}
