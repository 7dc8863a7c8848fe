#include "harness/util/files.h"

#include "common/draft.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

char *path_join(const char *folder, const char *name)
{
    if (name[0] == '/' || folder[0] == '\0')
        return string_copy(name);
    return string_format("%s%s%s", folder, string_ends_with(folder, "/") ? "" : "/", name);
}

char *path_expand(const char *path)
{
    struct text result = {0};
    for (const char *c = path; *c;) {
        const bool is_home = c == path && c[0] == '~' && (c[1] == '/' || c[1] == '\0');
        const size_t brace = c[0] == '$' && c[1] == '{';
        size_t length = 0;
        while (c[0] == '$' &&
               (isalnum((unsigned char)c[1 + brace + length]) || c[1 + brace + length] == '_'))
            length++;
        SCOPED(string_free) char *name = string_format("%.*s", (int)length, c + 1 + brace);
        const char *value = getenv(is_home ? "HOME" : name);
        if (value && (!brace || c[2 + length] == '}')) {
            text_add(&result, value);
            c += 1 + length + 2 * brace;
        } else {
            text_add_bytes(&result, c++, 1);
        }
    }
    return text_take(&result);
}

char *path_absolute(const char *path)
{
    char *resolved = realpath(path, NULL);
    if (resolved)
        return resolved;
    SCOPED(string_free) char *here = getcwd(NULL, 0);
    return path_join(here ? here : "", path);
}

/* Cuts `prefix` from the start of each word. Where a bare name would be left, it keeps its "./". */
static char *without_prefix(const char *text, const char *prefix, const char *word_ends)
{
    struct text result = {0};
    for (const char *c = text; *c;) {
        if ((c == text || strchr(word_ends, c[-1])) && string_starts_with(c, prefix)) {
            c += strlen(prefix);
            const size_t word = strcspn(c, word_ends);
            text_add(&result, isalnum((unsigned char)*c) && memchr(c, '/', word) ? "" : "./");
        } else {
            text_add_bytes(&result, c++, 1);
        }
    }
    return text_take(&result);
}

char *path_as_typed(const char *path)
{
    SCOPED(string_free) char *here = path_absolute(".");
    SCOPED(string_free) char *prefix = string_format("%s/", here);
    return without_prefix(path, prefix, "");
}

char *command_as_typed(const char *line)
{
    SCOPED(string_free) char *here = path_absolute(".");
    SCOPED(text_free) struct text prefix = {0};
    for (const char *c = here; *c; c++) /* as text_add_shell_word has it between its quotes */
        text_addf(&prefix, *c == '\'' ? "%c\\''" : "%c", *c);
    text_add(&prefix, "/");
    return without_prefix(line, text_string(&prefix), " '");
}

char *path_parent(const char *path)
{
    const char *slash = strrchr(path, '/');
    if (!slash)
        return string_copy(".");
    return string_format("%.*s", slash == path ? 1 : (int)(slash - path), path);
}

const char *path_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *path_stem(const char *path)
{
    char *stem = string_copy(path_name(path));
    char *dot = strrchr(stem, '.');
    if (dot && dot != stem)
        *dot = '\0';
    return stem;
}

char *path_component(const char *name)
{
    char *component = string_copy(*name ? name : "_");
    for (char *c = component; *c; c++)
        if (*c == '/' || (*c == '.' && c == component))
            *c = '_';
    return component;
}

bool is_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool folder_list(const char *path, struct strings *names, struct failure *why)
{
    DIR *folder = opendir(path);
    if (!folder)
        return fail(why, STATUS_USAGE, "cannot read the folder %s: %s", path, strerror(errno));
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder))
        if (entry->d_name[0] != '.')
            strings_add(names, entry->d_name);
    closedir(folder);
    strings_sort(names);
    return true;
}

bool file_read(const char *path, struct text *content, struct failure *why)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return fail(why, STATUS_USAGE, "cannot read %s: %s", path, strerror(errno));
    char chunk[1 << 16];
    size_t length = 0;
    do {
        length = fread(chunk, 1, sizeof chunk, file);
        text_add_bytes(content, chunk, length);
    } while (length == sizeof chunk);
    const int error = ferror(file) ? errno : 0;
    fclose(file);
    if (error)
        return fail(why, STATUS_USAGE, "cannot read %s: %s", path, strerror(error));
    return true;
}

bool file_write(const char *path, const char *bytes, size_t length, struct failure *why)
{
    return draft_save(path, bytes, length, why) || fail(why, STATUS_FAILED, "%s", why->message);
}

bool file_write_string(const char *path, const char *string, struct failure *why)
{
    return file_write(path, string, strlen(string), why);
}
