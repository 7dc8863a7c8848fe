#include "common/options.h"

#include "common/number.h"
#include "common/slip.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool is_operand(const struct option_row *row)
{
    return row->name[0] != '-';
}

/* What stands for the row's value: "N", or "packed|spread|none". */
struct placeholder {
    char text[128];
};

static struct placeholder placeholder(const struct option_row *row)
{
    struct placeholder p = {""};
    snprintf(p.text, sizeof p.text, "%s", row->value ? row->value : "");
    for (int i = 0; !row->value && row->choices && row->choices[i]; i++) {
        const size_t used = strlen(p.text);
        snprintf(p.text + used, sizeof p.text - used, "%s%s", i > 0 ? "|" : "", row->choices[i]);
    }
    return p;
}

static bool check_range(const struct option_row *row, double x, struct failure *why)
{
    if (x >= row->least && x <= row->most)
        return true;
    return fail(why, STATUS_USAGE, "%s is out of range; give a number from %s to %s",
                number_format(x).text, number_format(row->least).text,
                number_format(row->most).text);
}

static bool store_choice(const struct option_row *row, const char *text, struct failure *why)
{
    for (int i = 0; row->choices[i]; i++)
        if (strcasecmp(row->choices[i], text) == 0) {
            *row->choice = i;
            return true;
        }
    return fail(why, STATUS_USAGE, "'%.80s' is not one of %s", text, placeholder(row).text);
}

static bool store_reals(const struct option_row *row, const char *text, struct failure *why)
{
    struct real_list *list = row->reals;
    bool ok = number_parse_reals(text, list->values, MAX_LIST, &list->count, why);
    for (int i = 0; ok && i < list->count; i++)
        ok = check_range(row, list->values[i], why);
    return ok;
}

static bool store_word(struct word_list *list, const char *text, struct failure *why)
{
    const char **const words = reallocarray(list->words, (size_t)list->count + 1, sizeof *words);
    if (!words)
        return fail(why, STATUS_FAILED, "out of memory");
    words[list->count++] = text;
    list->words = words;
    return true;
}

void word_list_free(struct word_list *list)
{
    free(list->words);
    *list = (struct word_list){0};
}

static bool store_value(const struct option_row *row, const char *text, struct failure *why)
{
    if (text[0] == '\0')
        return fail(why, STATUS_USAGE, "the value is empty");
    if (row->words)
        return store_word(row->words, text, why);
    if (row->shape)
        return shape_parse(text, row->shape, why);
    if (row->seed)
        return number_parse_integer(text, 0, INT64_MAX, row->seed, why);
    if (row->choice)
        return store_choice(row, text, why);
    if (row->reals)
        return store_reals(row, text, why);
    if (row->real)
        return number_parse_real(text, row->real, why) && check_range(row, *row->real, why);
    if (row->text) {
        *row->text = text;
        return true;
    }
    int64_t value = 0;
    if (!number_parse_integer(text, (int64_t)row->least, (int64_t)row->most, &value, why))
        return false;
    *row->integer = (int)value;
    return true;
}

static bool store(const struct option_row *row, const char *text, struct failure *why)
{
    if (row->once && *row->text)
        return fail(why, STATUS_USAGE, "%s is given twice; keep one", row->name);
    return store_value(row, text, why) || fail(why, why->status, "%s: %s", row->name, why->message);
}

/* The row called name[0 .. length), or NULL. */
static const struct option_row *find_option(const struct option_row *const *tables,
                                            const char *name, size_t length)
{
    for (; *tables; tables++)
        for (const struct option_row *row = *tables; row->name; row++)
            if (strncmp(row->name, name, length) == 0 && row->name[length] == '\0')
                return row;
    return NULL;
}

static const struct option_row *find_operand(const struct option_row *const *tables, int index)
{
    for (; *tables; tables++)
        for (const struct option_row *row = *tables; row->name; row++)
            if (is_operand(row) && (index-- == 0 || row->words))
                return row;
    return NULL;
}

static bool refuse_unknown(const struct option_row *const *tables, const char *word,
                           struct failure *why)
{
    char name[80];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
    struct slip slip = {name};
    const char *setter = NULL;
    for (; *tables; tables++)
        for (const struct option_row *row = *tables; row->name; row++) {
            if (!is_operand(row))
                slip_consider(&slip, row->name);
            if (row->sets_keys)
                setter = row->name;
        }
    slip_consider(&slip, "--help");

    if (slip.meant && strcmp(slip.meant, name) != 0)
        return fail(why, STATUS_USAGE,
                    "unknown option '%s'; did you mean '%s'? --help lists them all", name,
                    slip.meant);
    if (setter)
        return fail(why, STATUS_USAGE,
                    "unknown option '%s'; to change a setting, write %s %s=VALUE", name, setter,
                    name + strspn(name, "-"));
    return fail(why, STATUS_USAGE, "unknown option '%s'; --help lists the options", name);
}

static bool refuse_bare(const struct option_row *row, struct failure *why)
{
    const struct placeholder value = placeholder(row);
    if (value.text[0] == '\0')
        return fail(why, STATUS_USAGE, "%s needs a value (see --help)", row->name);
    return fail(why, STATUS_USAGE, "%s needs a value: %s %s", row->name, row->name, value.text);
}

/* Reads the option in words[0], and returns how many words it took, or 0. `left` words remain. */
static int parse_option(const struct option_row *const *tables, char *const *words, int left,
                        struct failure *why)
{
    const size_t length = strcspn(words[0], "=");
    const char *const attached = words[0][length] == '=' ? words[0] + length + 1 : NULL;
    const struct option_row *row = find_option(tables, words[0], length);
    if (!row)
        return refuse_unknown(tables, words[0], why);
    if (row->flag && attached)
        return fail(why, STATUS_USAGE, "%s takes no value", row->name);
    if (row->flag) {
        *row->flag = true;
        return 1;
    }
    if (attached)
        return store(row, attached, why) ? 1 : 0;
    if (left < 2 || strncmp(words[1], "--", 2) == 0)
        return refuse_bare(row, why);
    return store(row, words[1], why) ? 2 : 0;
}

static bool parse_operand(const struct option_row *const *tables, int index, const char *word,
                          struct failure *why)
{
    const struct option_row *const row = find_operand(tables, index);
    if (row)
        return store(row, word, why);
    if (index > 0)
        return fail(why, STATUS_USAGE,
                    "unexpected argument '%.200s'; give only one %s (see --help)", word,
                    find_operand(tables, index - 1)->name);
    return fail(why, STATUS_USAGE,
                "unexpected argument '%.200s'; a value follows its option, and a list has commas "
                "without blanks (see --help)",
                word);
}

bool options_parse(const struct option_row *const *tables, int count, char *const *arguments,
                   struct failure *why)
{
    int operands = 0;
    bool options_ended = false;
    for (int i = 0, taken = 0; i < count; i += taken) {
        const char *const word = arguments[i];
        if (options_ended || word[0] != '-' || word[1] == '\0') {
            taken = parse_operand(tables, operands++, word, why) ? 1 : 0;
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
            taken = 1;
        } else {
            taken = parse_option(tables, arguments + i, count - i, why);
        }
        if (taken == 0)
            return false;
    }
    const struct option_row *missing = find_operand(tables, operands);
    return !missing || missing->words ||
           fail(why, STATUS_USAGE, "%s is missing (see --help)", missing->name);
}

bool options_include(const char *name, int count, char *const *arguments)
{
    for (int i = 0; i < count && strcmp(arguments[i], "--") != 0; i++)
        if (strcmp(arguments[i], name) == 0)
            return true;
    return false;
}

bool options_ask_help(int count, char *const *arguments)
{
    return options_include("--help", count, arguments) || options_include("-h", count, arguments);
}

/* Prints words from `column` on, with lines folded back to that column. */
static void print_folded(const char *text, int column, FILE *out)
{
    const int width = 80;
    for (int at = column; *text; text += strspn(text, " ")) {
        const int length = (int)strcspn(text, " ");
        if (at > column && at + 1 + length > width)
            at = fprintf(out, "\n%*s", column, "") - 1;
        at += fprintf(out, "%s%.*s", at > column ? " " : "", length, text);
        text += length;
    }
    fputc('\n', out);
}

void options_describe(const struct option_row *const *tables, FILE *out)
{
    const int column = 22;
    for (; *tables; tables++)
        for (const struct option_row *row = *tables; row->name; row++) {
            if (!row->help)
                continue;
            const struct placeholder value = placeholder(row);
            int at = fprintf(out, "  %s%s%s", row->name, value.text[0] ? " " : "", value.text);
            if (at + 2 > column)
                at = fprintf(out, "\n") - 1;
            fprintf(out, "%*s", column - at, "");
            print_folded(row->help, column, out);
        }
}
