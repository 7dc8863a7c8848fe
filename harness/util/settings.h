/* The values in a study or machine file, checked against a table of keys. */
#ifndef HARNESS_UTIL_SETTINGS_H
#define HARNESS_UTIL_SETTINGS_H

#include "common/shape.h"
#include "harness/util/ini.h"

enum { SETTING_MAX_VALUES = 4096 };

enum value_type {
    VALUE_TEXT,    /* a comment starts at " #" or " ;", except inside quotes */
    VALUE_SHELL,   /* lines for the shell; the key may be repeated */
    VALUE_NAME,    /* one word */
    VALUE_CHOICE,  /* one of the key's words */
    VALUE_FLAG,    /* yes or no */
    VALUE_INTEGER, /* from `least` to `most`, like the next three */
    VALUE_REAL,
    VALUE_SECONDS, /* a duration, in seconds if it has no unit */
    VALUE_MINUTES, /* a duration, in minutes if it has no unit */
    VALUE_BYTES,
    VALUE_SHAPE,
};

/* A table of these ends with an empty row. */
struct key {
    const char *names; /* the name, then other spellings, separated by spaces */
    enum value_type type;
    const char *fallback; /* the default, as a user would write it; NULL: none */
    double least, most;
    const char *words; /* accepted in place of a value, separated by spaces */
    bool is_list;
    bool may_repeat; /* a value in its list */
};

struct value {
    char *text;    /* in one spelling: "16^4" for "16X16x16x16" */
    bool is_word;  /* one of the key's words */
    double number; /* durations in seconds, flags as 0 or 1, choices as their index */
    shape shape;
};

struct setting {
    char *origin; /* NULL if the user has not given it */
    struct value *value;
    size_t count;
};

/* The entry's row in the table, or -1 and a suggestion. */
int key_find(const struct key *keys, const struct ini_entry *entry, struct failure *why);

/* Reads an entry into `setting`, which starts as {0}. A second entry for it is a duplicate. */
bool setting_read(struct setting *setting, const struct key *key, const struct ini_entry *entry,
                  struct failure *why);

/* Gives an empty setting the key's default. */
void setting_default(struct setting *setting, const struct key *key);

/* Of the first value: "", 0 and false if there is none. */
const char *setting_text(const struct setting *setting);
double setting_number(const struct setting *setting);
bool setting_is(const struct setting *setting, const char *word);

void setting_free(struct setting *setting);

#endif
