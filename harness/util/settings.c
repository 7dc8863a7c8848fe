#include "harness/util/settings.h"

#include "harness/util/quantity.h"
#include "harness/util/suggest.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char flag_words[] = "no yes false true off on 0 1";

int key_find(const struct key *keys, const struct ini_entry *entry, struct failure *why)
{
    SCOPED(strings_free) struct strings spellings = {0}, names = {0};
    for (int k = 0; keys[k].names; k++) {
        const size_t first = spellings.count;
        strings_add_words(&spellings, keys[k].names);
        if (strings_contain(&spellings, entry->key))
            return k;
        strings_add(&names, spellings.item[first]);
    }
    const bool other_spelling =
        !suggest_nearest(entry->key, &names) && suggest_nearest(entry->key, &spellings);
    SCOPED(string_free) char *advice = suggest(entry->key, other_spelling ? &spellings : &names);
    failure_set(why, STATUS_USAGE, "%s: unknown key '%.60s'; %s", entry->origin, entry->key,
                advice);
    return -1;
}

/* ---- One value ---- */

static bool read_word(const char *text, const char *words, struct value *value)
{
    SCOPED(strings_free) struct strings list = {0};
    strings_add_words(&list, words);
    for (size_t i = 0; i < list.count; i++)
        if (strcasecmp(text, list.item[i]) == 0) {
            *value = (struct value){string_copy(list.item[i]), true, .number = (double)i};
            return true;
        }
    return false;
}

static bool refuse_word(const char *text, const char *words, struct failure *why)
{
    SCOPED(strings_free) struct strings list = {0};
    strings_add_words(&list, words);
    SCOPED(string_free) char *advice = suggest(text, &list);
    return fail(why, STATUS_USAGE, "'%.60s' is not known; %s", text, advice);
}

/* The text keeps every digit, where the number cannot. */
static bool read_integer(const char *text, const struct key *key, struct value *value,
                         struct failure *why)
{
    const int64_t most = key->most >= 0x1p63 ? INT64_MAX : (int64_t)key->most;
    int64_t n = 0;
    if (text[0] == '0' && strlen(text) == 3 && key->is_list)
        return fail(why, STATUS_USAGE, "'%s' looks like part of a number: write 1024, not 1,024",
                    text);
    if (!number_parse_integer(text, (int64_t)key->least, most, &n, why))
        return false;
    *value = (struct value){string_format("%" PRId64, n), .number = (double)n};
    return true;
}

static bool read_number(const char *text, const struct key *key, double *x, struct failure *why)
{
    if (key->type == VALUE_BYTES)
        return bytes_parse(text, x, why);
    if (key->type == VALUE_REAL
            ? !number_parse_real(text, x, why)
            : !duration_parse(text, key->type == VALUE_MINUTES ? 60 : 1, x, why))
        return false;
    if (*x < key->least || *x > key->most)
        return fail(why, STATUS_USAGE, "%.60s is out of range: give a value from %g to %g", text,
                    key->least, key->most);
    return true;
}

static bool read_value(const char *text, const struct key *key, struct value *value,
                       struct failure *why)
{
    if (read_word(text, key->words, value))
        return true;
    switch (key->type) {
    case VALUE_TEXT:
    case VALUE_SHELL:
    case VALUE_NAME:
        value->text = string_copy(text);
        return true;
    case VALUE_CHOICE:
        return refuse_word(text, key->words, why);
    case VALUE_FLAG:
        if (!read_word(text, flag_words, value))
            return refuse_word(text, "yes no", why);
        value->number = (int)value->number % 2;
        return true;
    case VALUE_INTEGER:
        return read_integer(text, key, value, why);
    case VALUE_SHAPE:
        if (!shape_parse(text, &value->shape, why))
            return false;
        value->text = string_copy(shape_format(value->shape).text);
        return true;
    default:
        if (!read_number(text, key, &value->number, why))
            return false;
        value->text = string_copy(number_format(value->number).text);
        return true;
    }
}

static bool add_value(struct setting *setting, const struct key *key, const char *text,
                      struct failure *why)
{
    if (setting->count == SETTING_MAX_VALUES)
        return fail(why, STATUS_USAGE, "a list holds at most %d values", SETTING_MAX_VALUES);
    struct value value = {0};
    if (!read_value(text, key, &value, why)) {
        if (key->words && key->type != VALUE_CHOICE)
            failure_set(why, STATUS_USAGE, "%s (or one of: %s)", why->message, key->words);
        return false;
    }
    setting->value = array_grow(setting->value, setting->count, sizeof value);
    setting->value[setting->count++] = value;
    for (size_t i = 0; i + 1 < setting->count && !key->may_repeat; i++)
        if (strcmp(setting->value[i].text, value.text) == 0)
            return fail(why, STATUS_USAGE, "duplicate value %.60s; list it once", value.text);
    return true;
}

/* ---- Comments, quotes and lists ---- */

/* In free text a comment follows a blank, so that "run#2" and "a; b" stay whole. */
static char *find_comment(char *line, const struct key *key)
{
    if (key->type != VALUE_TEXT && key->type != VALUE_SHELL)
        return line + strcspn(line, "#;");
    char *c = line;
    for (; *c; c++) {
        const bool starts_word = c == line || isspace((unsigned char)c[-1]);
        char *closing = *c == '"' || *c == '\'' ? strchr(c + 1, *c) : NULL;
        if (closing && (starts_word || c[-1] == '='))
            c = closing;
        else if (starts_word && (*c == '#' || *c == ';'))
            break;
    }
    return c;
}

static bool is_value(const char *word, const struct key *key)
{
    struct value value = {0};
    struct failure ignored;
    if (key->type == VALUE_NAME) /* any word would do, but few in a comment look like "node7" */
        return strpbrk(word, "0123456789_:") != NULL;
    const bool is_read = read_value(word, key, &value, &ignored);
    free(value.text);
    return is_read;
}

/* Whether what follows the semicolon in a line could be more of its list. */
static bool continues_list(const char *line, const char *semicolon, const struct key *key)
{
    if (strpbrk(semicolon, "0123456789") && !semicolon[strspn(semicolon, "0123456789.,;x^ \t")])
        return true;
    SCOPED(string_free)
    char *next = string_format("%.*s", (int)strcspn(semicolon + 1, ";#"), semicolon + 1);
    for (char *c = strpbrk(next, ",\"'"); c; c = strpbrk(c, ",\"'"))
        *c = ' ';
    SCOPED(strings_free) struct strings words = {0};
    strings_add_words(&words, next);
    const bool has_telling_names = line + strcspn(line, "0123456789_:") < semicolon;
    const bool has_commas = memchr(line, ',', (size_t)(semicolon - line)) != NULL;
    const bool stands_apart = semicolon > line && isblank((unsigned char)semicolon[-1]);
    if (key->type == VALUE_NAME && words.count == 1 && !has_commas &&
        !(has_telling_names && stands_apart))
        return true;
    size_t values = 0;
    while (values < words.count && is_value(words.item[values], key))
        values++;
    return values > 0 && values == words.count;
}

static bool cut_comment(char *line, const struct key *key, const char *origin, struct failure *why)
{
    char *comment = find_comment(line, key);
    if (*comment == ';' && key->type == VALUE_SHELL)
        fprintf(stderr,
                "schwarzbench: %s: '%s' is read as a comment; give each command its own line\n",
                origin, comment);
    if (*comment == ';' && key->is_list && continues_list(line, comment, key))
        return fail(
            why, STATUS_USAGE,
            "';' is ambiguous here: separate values with commas, or start a comment with #");
    *comment = '\0';
    return true;
}

static char *unquote(char *text)
{
    text = string_trim(text);
    char *closing = *text == '"' || *text == '\'' ? strchr(text + 1, *text) : NULL;
    if (!closing || closing[1] != '\0')
        return text;
    *closing = '\0';
    return text + 1;
}

/* Values are separated by commas or blanks, but "16 x 8^3" is one shape. */
static bool add_list(struct setting *setting, const struct key *key, char *text,
                     struct failure *why)
{
    double reals[SETTING_MAX_VALUES];
    int count = 0;
    if (key->type == VALUE_REAL &&
        !number_parse_reals(text, reals, SETTING_MAX_VALUES, &count, why))
        return false;
    for (char *rest = text; rest;) {
        const char *piece = unquote(strsep(&rest, ","));
        SCOPED(strings_free) struct strings words = {0};
        shape whole;
        if (key->type == VALUE_SHAPE && shape_parse(piece, &whole, why))
            strings_add(&words, piece);
        else
            strings_add_words(&words, piece);
        for (size_t i = 0; i < words.count; i++)
            if (!add_value(setting, key, words.item[i], why))
                return false;
    }
    return true;
}

static bool add_text(struct setting *setting, const struct key *key, char *text,
                     struct failure *why)
{
    return key->is_list ? add_list(setting, key, text, why) : add_value(setting, key, text, why);
}

static bool add_values(struct setting *setting, const struct key *key,
                       const struct ini_entry *entry, struct failure *why)
{
    SCOPED(string_free) char *lines = string_copy(entry->value);
    SCOPED(text_free) struct text joined = {0};
    const bool has_comments = !string_starts_with(entry->origin, "--set");
    for (char *rest = lines; rest;) {
        char *line = strsep(&rest, "\n");
        if (has_comments && !cut_comment(line, key, entry->origin, why))
            return false;
        text_addf(&joined, "%s%s", string_trim(line), key->type == VALUE_SHELL ? "\n" : " ");
    }
    char *text = unquote(joined.data);
    if (*text && !add_text(setting, key, text, why))
        return false;
    if (setting->count == 0 && (key->fallback || key->type > VALUE_NAME))
        return fail(why, STATUS_USAGE, "the value is missing; give one, or remove the line");
    return true;
}

bool setting_read(struct setting *setting, const struct key *key, const struct ini_entry *entry,
                  struct failure *why)
{
    if (setting->origin && key->type != VALUE_SHELL)
        return fail(why, STATUS_USAGE, "%s: duplicate key '%s', first at %s; %s", entry->origin,
                    entry->key, setting->origin,
                    key->is_list ? "list all values on one line" : "remove one of them");
    if (!setting->origin)
        setting->origin = string_copy(entry->origin);
    if (!add_values(setting, key, entry, why))
        return fail(why, STATUS_USAGE, "%s: %s: %s", entry->origin, entry->key, why->message);
    return true;
}

void setting_default(struct setting *setting, const struct key *key)
{
    if (setting->origin || setting->count > 0 || !key->fallback)
        return;
    SCOPED(string_free) char *text = string_copy(key->fallback);
    struct failure ignored;
    add_text(setting, key, text, &ignored);
}

const char *setting_text(const struct setting *setting)
{
    return setting->count ? setting->value[0].text : "";
}

double setting_number(const struct setting *setting)
{
    return setting->count ? setting->value[0].number : 0;
}

bool setting_is(const struct setting *setting, const char *word)
{
    return setting->count && setting->value[0].is_word && strcmp(setting->value[0].text, word) == 0;
}

void setting_free(struct setting *setting)
{
    for (size_t i = 0; i < setting->count; i++)
        free(setting->value[i].text);
    free(setting->value);
    free(setting->origin);
    *setting = (struct setting){0};
}
