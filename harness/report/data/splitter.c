#include "harness/report/data/splitter.h"

#include "harness/util/encoding.h"

#include <stdlib.h>

enum { END = -1, BYTE_ORDER_MARK = 0xFEFF, END_OF_DOS_FILE = 0x1A };

struct splitter {
    FILE *stream;
    unsigned char buffer[1 << 16];
    size_t at, filled;
    struct code_units units;

    int64_t unit; /* the one in hand, or END. Every end of line is one '\n'. */
    bool after_return;
    long line, indent; /* of that unit's line */
    bool in_indent;

    bool in_array;   /* of records: one has been seen since the '[' */
    long array_line; /* of that '[', or 0 */
    struct piece piece;
    char reason[96];
};

static bool fill(struct splitter *s)
{
    s->at = 0;
    s->filled = fread(s->buffer, 1, sizeof s->buffer, s->stream);
    return s->filled > 0;
}

static int64_t read_unit(struct splitter *s)
{
    int64_t unit = 0;
    for (int i = 0; i < s->units.width; i++) {
        if (s->at == s->filled && !fill(s))
            return END;
        unit |= (int64_t)s->buffer[s->at++]
                << 8 * (s->units.big_endian ? s->units.width - 1 - i : i);
    }
    return unit;
}

static bool is_blank(int64_t unit)
{
    return unit == ' ' || unit == '\t';
}

static void advance(struct splitter *s)
{
    if (s->unit == '\n') {
        s->line++;
        s->indent = 0;
        s->in_indent = true;
    }
    s->unit = read_unit(s);
    if (s->after_return && s->unit == '\n')
        s->unit = read_unit(s);
    s->after_return = s->unit == '\r';
    if (s->after_return)
        s->unit = '\n';
    s->in_indent = s->in_indent && is_blank(s->unit);
    s->indent += s->in_indent;
}

struct splitter *splitter_create(FILE *stream)
{
    struct splitter *s = allocate(1, sizeof *s);
    s->stream = stream;
    fill(s);
    s->units = encoding_units((const char *)s->buffer, s->filled);
    s->unit = '\n';
    advance(s);
    return s;
}

void splitter_destroy(struct splitter **splitter)
{
    text_free(&(*splitter)->piece.text);
    free(*splitter);
}

/* A wide unit becomes JSON's escape for it, which leaves surrogate pairs to the parser. */
static void keep_unit(struct splitter *s)
{
    struct text *text = &s->piece.text;
    const unsigned unit = (unsigned)s->unit;
    if (unit < 0x80 || s->units.width == 1)
        text_add_bytes(text, &(char){(char)unit}, 1);
    else if (unit < 0x10000)
        text_addf(text, "\\u%04x", unit);
    else
        text_addf(text, "\\u%04x\\u%04x", 0xD7C0 + (unit >> 10), 0xDC00 + (unit & 0x3FF));
}

struct scan {
    long depth, values, string_length;
    bool in_string, escaped;
};

static void scan_unit(struct scan *scan, int64_t unit)
{
    if (scan->in_string) {
        scan->in_string = (scan->escaped || unit != '"') && unit != '\n';
        scan->escaped = !scan->escaped && unit == '\\';
        scan->string_length += scan->in_string;
    } else if (unit == '"') {
        *scan = (struct scan){scan->depth, scan->values, .in_string = true};
    } else {
        scan->depth += (unit == '{' || unit == '[') - (unit == '}' || unit == ']');
        scan->values += unit == ',' || unit == '[';
    }
}

static const char *excess(struct splitter *s, const struct scan *scan)
{
    if (scan->string_length > RECORD_MAX_TEXT_KIB << 10)
        snprintf(s->reason, sizeof s->reason, "a text in it exceeds the limit of %d KiB",
                 RECORD_MAX_TEXT_KIB);
    else if (scan->values > RECORD_MAX_VALUES)
        snprintf(s->reason, sizeof s->reason, "it exceeds the limit of %d values in a record",
                 RECORD_MAX_VALUES);
    else if (s->piece.text.length > RECORD_MAX_MIB << 20)
        snprintf(s->reason, sizeof s->reason, "it exceeds the limit of %d MiB for a record",
                 RECORD_MAX_MIB);
    else
        return NULL;
    return s->reason;
}

/* In a record that is given up, only the bytes that could end it matter. */
static void skip_plain_bytes(struct splitter *s)
{
    static const bool matters[256] = {['"'] = true, ['\\'] = true, ['{'] = true,  ['}'] = true,
                                      ['['] = true, [']'] = true,  ['\r'] = true, ['\n'] = true};
    size_t at = s->at;
    while (at < s->filled && !matters[s->buffer[at]])
        at++;
    s->at = at;
}

/* A record ends with its line, unless its brace stands last there, as a pretty-printer leaves it.
 * If one of those was cut short, the next begins at a brace that is indented no further. */
static void take_record(struct splitter *s)
{
    const long indent = s->indent;
    struct scan scan = {0};
    bool pretty = true, line_is_blank = false;
    for (; s->unit != END; advance(s)) {
        if (s->unit == '\n' ? !pretty : s->unit == '{' && line_is_blank && s->indent <= indent)
            return;
        if (s->line == s->piece.line && scan.depth > 0 && s->unit != '\n' && !is_blank(s->unit))
            pretty = false;
        line_is_blank = s->unit == '\n' || (line_is_blank && is_blank(s->unit));
        scan_unit(&scan, s->unit);
        if (!s->piece.damage) {
            keep_unit(s);
            s->piece.damage = excess(s, &scan);
        } else if (s->units.width == 1 && scan.depth > 0 && !scan.escaped && !line_is_blank) {
            skip_plain_bytes(s);
        }
        if (scan.depth == 0) {
            advance(s);
            return;
        }
    }
}

/* Files joined with cat have their byte-order marks inside. */
static bool is_filler(const struct splitter *s)
{
    const int64_t unit = s->unit;
    const bool mark =
        s->units.width > 1 ? unit == BYTE_ORDER_MARK : unit == 0xEF || unit == 0xBB || unit == 0xBF;
    return mark || is_blank(unit) || unit == '\n' || unit == ',' || unit == END_OF_DOS_FILE;
}

const struct piece *splitter_next(struct splitter *s)
{
    for (; is_filler(s) || s->unit == '[' || s->unit == ']'; advance(s))
        if (s->unit == '[' || s->unit == ']') {
            s->array_line = s->unit == '[' ? s->line : 0;
            s->in_array = false;
        }
    s->piece.line = s->line;
    s->piece.damage = NULL;
    s->piece.text.length = 0;

    if (s->unit == '{') {
        s->in_array = s->array_line > 0;
        take_record(s);
    } else if (s->unit != END) {
        s->piece.damage = "not a record: it must begin with '{'";
        for (; s->unit != END && s->unit != '\n' && !(s->in_array && s->unit == '{'); advance(s))
            if (s->unit == ']')
                s->array_line = 0;
    } else if (s->in_array && s->array_line) {
        s->piece.line = s->array_line;
        s->piece.damage = "the array that begins here has no end, so records may be missing";
        s->in_array = false;
    } else {
        return NULL;
    }
    return &s->piece;
}
