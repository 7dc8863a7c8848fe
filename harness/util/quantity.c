#include "harness/util/quantity.h"

#include "harness/util/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct unit {
    const char *name;
    double size;
};

static const struct unit time_units[] = {
    {"s", 1},     {"sec", 1},     {"second", 1},   {"seconds", 1},  {"m", 60},
    {"min", 60},  {"minute", 60}, {"minutes", 60}, {"h", 3600},     {"hour", 3600},
    {"d", 86400}, {"day", 86400}, {"days", 86400}, {"hours", 3600}, {NULL, 0},
};

static const struct unit memory_units[] = {
    {"B", 1},        {"kB", 1e3},     {"MB", 1e6},     {"GB", 1e9},     {"TB", 1e12},
    {"KiB", 0x1p10}, {"MiB", 0x1p20}, {"GiB", 0x1p30}, {"TiB", 0x1p40}, {"K", 0x1p10},
    {"M", 0x1p20},   {"G", 0x1p30},   {"T", 0x1p40},   {NULL, 0},
};

static bool parse_with_unit(const char *text, const struct unit *units, double bare_unit,
                            double *result)
{
    const size_t digits = strspn(text, "0123456789.");
    const char *name = text + digits + strspn(text + digits, " \t");
    double size = *name ? 0 : bare_unit;
    for (const struct unit *unit = units; unit->name; unit++)
        if (strcasecmp(name, unit->name) == 0)
            size = unit->size;
    SCOPED(string_free) char *number = string_format("%.*s", (int)digits, text);
    struct failure ignored;
    if (!number_parse_real(number, result, &ignored))
        return false;
    *result *= size;
    return size > 0;
}

static bool parse_clock(const char *text, double *seconds)
{
    double field[4] = {0};
    int count = 0;
    const bool has_days = text[strspn(text, "0123456789")] == '-';
    for (const char *at = text;; at++) {
        const size_t digits = strspn(at, "0123456789");
        if (digits == 0 || digits > 6 || count == 3 + has_days)
            return false;
        field[count++] = (double)strtol(at, NULL, 10);
        at += digits;
        if (*at == '\0')
            break;
        if (*at != (has_days && count == 1 ? '-' : ':'))
            return false;
    }
    static const double size[] = {86400, 3600, 60, 1};
    *seconds = 0;
    for (int i = 0; i < count; i++)
        *seconds += field[i] * size[has_days ? i : 4 - count + i];
    return true;
}

bool duration_parse(const char *text, double bare_unit, double *seconds, struct failure *why)
{
    if (strpbrk(text, ":-") ? parse_clock(text, seconds)
                            : parse_with_unit(text, time_units, bare_unit, seconds))
        return true;
    return fail(why, STATUS_USAGE, "'%.60s' is no duration: write 90 s, 10 min, 2 h or 02:00:00",
                text);
}

number_name duration_format(double seconds)
{
    number_name name;
    if (seconds < 100)
        snprintf(name.text, sizeof name.text, "%.*f s", seconds < 10, seconds);
    else if (seconds < 6000)
        snprintf(name.text, sizeof name.text, "%.0f min", seconds / 60);
    else
        snprintf(name.text, sizeof name.text, "%.1f h", seconds / 3600);
    return name;
}

bool bytes_parse(const char *text, double *bytes, struct failure *why)
{
    if (parse_with_unit(text, memory_units, 0, bytes) && *bytes > 0)
        return true;
    return fail(why, STATUS_USAGE, "'%.60s' is no amount of memory: give a unit, as in 256 GiB",
                text);
}
