#include "harness/util/ini.h"

#include "harness/util/encoding.h"
#include "harness/util/files.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static char *lower_case(char *name)
{
    char *copy = string_copy(string_trim(name));
    for (char *c = copy; *c; c++)
        *c = (char)tolower((unsigned char)*c);
    return copy;
}

static char *key_name(char *name)
{
    char *key = lower_case(name);
    for (char *c = strpbrk(key, "- "); c; c = strpbrk(c, "- "))
        *c = '_';
    return key;
}

static void add_entry(struct ini *ini, const char *origin, char *section, char *key, char *value)
{
    ini->entry = array_grow(ini->entry, ini->count, sizeof *ini->entry);
    ini->entry[ini->count++] = (struct ini_entry){
        .origin = string_copy(origin),
        .section = lower_case(section),
        .key = key ? key_name(key) : NULL,
        .value = string_copy(value ? string_trim(value) : ""),
    };
}

static bool is_comment(const char *line)
{
    return line[0] == '\0' || line[0] == '#' || line[0] == ';';
}

static bool add_heading(struct ini *ini, const char *origin, char *line, struct failure *why)
{
    char *end = strchr(line, ']');
    if (!end || !is_comment(string_trim(end + 1)) || end == line + 1 + strspn(line + 1, " \t"))
        return fail(why, STATUS_USAGE, "%s: write a heading as [name], on a line of its own",
                    origin);
    *end = '\0';
    add_entry(ini, origin, line + 1, NULL, NULL);
    for (size_t i = 0; i + 1 < ini->count; i++)
        if (!ini->entry[i].key &&
            strcmp(ini->entry[i].section, ini->entry[ini->count - 1].section) == 0)
            return fail(why, STATUS_USAGE, "%s: duplicate section [%s], first at %s; rename one",
                        origin, ini->entry[i].section, ini->entry[i].origin);
    return true;
}

static bool add_assignment(struct ini *ini, const char *origin, char *line, struct failure *why)
{
    char *sign = line + strcspn(line, "=:");
    if (*sign == '\0' || sign == line)
        return fail(why, STATUS_USAGE,
                    "%s: cannot read '%.60s': write KEY = VALUE, or start a comment with #", origin,
                    line);
    *sign = '\0';
    char no_section[] = "";
    add_entry(ini, origin, ini->count ? ini->entry[ini->count - 1].section : no_section, line,
              sign + 1);
    return true;
}

static bool starts_with_key(const char *line)
{
    const char *after = line + strcspn(line, " \t=:");
    after += strspn(after, " \t");
    return *after == '=' || *after == ':';
}

/* A value goes on after a backslash, and on lines that follow a comma or are indented further. */
static bool continue_value(struct ini *ini, const char *line, bool indented)
{
    if (ini->count == 0 || !ini->entry[ini->count - 1].key)
        return false;
    char **value = &ini->entry[ini->count - 1].value;
    const bool backslash = string_ends_with(*value, "\\");
    if (!backslash && (starts_with_key(line) || !(indented || string_ends_with(*value, ","))))
        return false;
    char *longer = string_format("%.*s%s%s", (int)strlen(*value) - backslash, *value,
                                 backslash ? " " : "\n", line);
    free(*value);
    *value = longer;
    return true;
}

bool ini_parse(const char *name, const char *text, struct ini *ini, struct failure *why)
{
    ini->text = string_copy(text);
    SCOPED(string_free) char *lines = string_copy(text);
    size_t number = 0, key_indent = 0;
    for (char *rest = lines; rest;) {
        char *line = strsep(&rest, "\n");
        const size_t indent = strspn(line, " \t");
        line = string_trim(line);
        number++;
        if (is_comment(line) || (line[0] != '[' && continue_value(ini, line, indent > key_indent)))
            continue;
        key_indent = indent;
        SCOPED(string_free) char *origin = string_format("%s:%zu", name, number);
        if (!(line[0] == '[' ? add_heading : add_assignment)(ini, origin, line, why))
            return false;
    }
    return true;
}

bool ini_read(const char *path, struct ini *ini, struct failure *why)
{
    struct stat status;
    if (stat(path, &status) == 0 && (status.st_size > INI_MAX_BYTES || S_ISCHR(status.st_mode)))
        return fail(why, STATUS_USAGE, "%s is no study or machine file: those have at most 1 MiB",
                    path);
    SCOPED(text_free) struct text bytes = {0};
    if (!file_read(path, &bytes, why))
        return false;
    const char *assumed = NULL;
    SCOPED(string_free) char *utf8 = encoding_to_utf8(text_string(&bytes), bytes.length, &assumed);
    if (!utf8)
        return fail(why, STATUS_USAGE, "%s is not text: save it as plain UTF-8", path);
    if (assumed)
        fprintf(stderr,
                "schwarzbench: warning: %s is not UTF-8, and is read as %s; if a name looks wrong, "
                "save the file as UTF-8\n",
                path, assumed);
    SCOPED(string_free) char *text = encoding_decode(utf8, strlen(utf8));
    return ini_parse(path, text, ini, why);
}

bool ini_add_override(struct ini *ini, const char *assignment, struct failure *why)
{
    SCOPED(string_free) char *origin = string_format("--set %.80s", assignment);
    SCOPED(string_free) char *name = string_copy(assignment);
    char *sign = strchr(name, '=');
    if (!sign)
        return fail(why, STATUS_USAGE, "%s: write KEY=VALUE, as in --set configurations=10",
                    origin);
    *sign = '\0';
    char *dot = strrchr(name, '.');
    if (dot)
        *dot = '\0';
    add_entry(ini, origin, dot ? name : sign, dot ? dot + 1 : name, sign + 1);
    return true;
}

void ini_free(struct ini *ini)
{
    for (size_t i = 0; i < ini->count; i++) {
        free(ini->entry[i].origin);
        free(ini->entry[i].section);
        free(ini->entry[i].key);
        free(ini->entry[i].value);
    }
    free(ini->entry);
    free(ini->text);
    *ini = (struct ini){0};
}
