#include "harness/report/data/record.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

char *text_printable(char *text)
{
    for (char *c = text; *c; c++)
        if ((unsigned char)*c < ' ' || *c == 0x7f)
            *c = ' ';
    return text;
}

const char *record_text(const struct record *record, const char *name)
{
    for (size_t i = 0; i < record->field_count; i++)
        if (record->field[i].name[0] == name[0] && !strcmp(record->field[i].name, name))
            return record->field[i].text;
    return NULL;
}

double record_number(const struct record *record, const char *name)
{
    return text_as_number(record_text(record, name));
}

double text_as_number(const char *text)
{
    char *end = NULL;
    const double number = text ? strtod(text, &end) : NAN;
    return end != text && !*end && isfinite(number) ? number : NAN;
}

void record_add_numbers(struct pool *pool, const struct record *record, const char *name,
                        struct numbers *numbers)
{
    const char *text = record_text(record, name);
    for (char *end; text; text = end) {
        const double number = strtod(text, &end);
        if (end == text)
            break;
        *POOL_APPEND(pool, numbers) = number;
    }
}
