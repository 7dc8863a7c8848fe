#include "harness/check/finding.h"

#include "harness/util/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const char *const grade_names[GRADES] = {"ok       ", "skipped  ", "warning  ", "FAILED   "};

void finding(struct findings *findings, enum grade grade, const char *subject, const char *format,
             ...)
{
    char line[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    for (char *c = strchr(line, '\n'); c; c = strchr(c, '\n'))
        *c = ' ';
    printf("%s%-15s%s\n", grade_names[grade], subject, line);
    findings->count[grade]++;
}

void findings_take_over(struct findings *findings, const char *lines)
{
    SCOPED(string_free) char *copy = string_copy(lines);
    for (char *rest = copy; rest;) {
        const char *line = strsep(&rest, "\n");
        for (int grade = 0; grade < GRADES; grade++)
            if (string_starts_with(line, grade_names[grade])) {
                puts(line);
                findings->count[grade]++;
            }
    }
}
