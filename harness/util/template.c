#include "harness/util/template.h"

#include <string.h>

static bool stands_at(const char *template, const char *at, const char *name)
{
    const size_t length = strlen(name);
    return *at == '{' && (at == template || at[-1] != '$') &&
           strncasecmp(at + 1, name, length) == 0 && at[1 + length] == '}';
}

/* Its place among the names, or -1. */
static int placeholder_at(const char *template, const char *at, const char *const names[])
{
    for (int i = 0; names[i]; i++)
        if (stands_at(template, at, names[i]))
            return i;
    return -1;
}

bool template_check(const char *template, const char *const names[], const char *origin,
                    struct failure *why)
{
    for (const char *c = strchr(template, '{'); c; c = strchr(c + 1, '{')) {
        const bool is_for_shell = c[1] == ' ' || (c > template && c[-1] == '$');
        if (is_for_shell || placeholder_at(template, c, names) >= 0)
            continue;
        SCOPED(text_free) struct text known = {0};
        for (int i = 0; names[i]; i++)
            text_addf(&known, "%s{%s}", i == 0 ? "" : names[i + 1] ? ", " : " or ", names[i]);
        return fail(why, STATUS_USAGE, "%s: unknown placeholder %.*s; use %s", origin,
                    (int)strcspn(c, "} ") + 1, c, text_string(&known));
    }
    return true;
}

bool template_uses(const char *template, const char *name)
{
    const char *c = template;
    while (*c && !stands_at(template, c, name))
        c++;
    return *c != '\0';
}

char *template_fill(const char *template, const char *const names[], const struct strings *values)
{
    struct text line = {0};
    for (const char *c = template; *c;) {
        const int i = placeholder_at(template, c, names);
        if (i < 0)
            text_add_bytes(&line, c, 1);
        else
            text_add(&line, values->item[i]);
        c += i < 0 ? 1 : strlen(names[i]) + 2;
    }
    return text_take(&line);
}
