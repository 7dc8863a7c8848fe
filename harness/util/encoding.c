#include "harness/util/encoding.h"

#include "harness/util/code_page.h"

#include <stdint.h>
#include <string.h>

enum { BYTE_ORDER_MARK = 0xFEFF, END_OF_DOS_FILE = 0x1A, NOT_A_CHARACTER = 0x110000 };

struct reader {
    const unsigned char *at, *end;
    int width; /* bytes per code unit */
    bool big_endian;
};

static uint32_t next_unit(struct reader *r)
{
    uint32_t unit = 0;
    for (int i = 0; i < r->width && r->at < r->end; i++)
        unit |= (uint32_t)*r->at++ << 8 * (r->big_endian ? r->width - 1 - i : i);
    return unit;
}

static bool is_character(uint32_t c)
{
    return c < NOT_A_CHARACTER && (c < 0xD800 || c > 0xDFFF);
}

/* Leaves the reader where it was, if no valid sequence starts there. */
static uint32_t next_utf8(struct reader *r)
{
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    const uint32_t lead = *r->at;
    const int tail = (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
    if ((lead >= 0x80 && tail == 0) || lead >= 0xF8 || r->end - r->at <= tail)
        return NOT_A_CHARACTER;
    uint32_t c = tail ? lead & (0x3FU >> tail) : lead;
    for (int i = 1; i <= tail; i++) {
        if ((r->at[i] & 0xC0) != 0x80)
            return NOT_A_CHARACTER;
        c = c << 6 | (r->at[i] & 0x3FU);
    }
    if (c < smallest[tail] || !is_character(c))
        return NOT_A_CHARACTER;
    r->at += tail + 1;
    return c;
}

static uint32_t next_character(struct reader *r)
{
    if (r->width == 1)
        return next_utf8(r);
    const uint32_t unit = next_unit(r);
    if (r->width == 2 && unit >= 0xD800 && unit < 0xDC00)
        return 0x10000 + ((unit & 0x3FF) << 10) + (next_unit(r) & 0x3FF);
    return unit;
}

static struct reader reader_for(const char *bytes, size_t length, struct code_units units)
{
    const unsigned char *start = (const unsigned char *)bytes;
    return (struct reader){start, start + length, units.width, units.big_endian};
}

/* Only the right width and order show the mark, or the ASCII. */
struct code_units encoding_units(const char *bytes, size_t length)
{
    for (int width = 4; width >= 2; width -= 2)
        for (int big = 0; big <= 1 && length >= (size_t)width; big++) {
            const struct code_units units = {width, big};
            struct reader trial = reader_for(bytes, length, units);
            const uint32_t first = next_unit(&trial);
            if (first == BYTE_ORDER_MARK || (first > 0 && first < 0x80))
                return units;
        }
    return (struct code_units){1, false};
}

static bool is_utf8(const char *bytes, size_t length)
{
    for (struct reader r = reader_for(bytes, length, (struct code_units){1, false}); r.at < r.end;)
        if (next_utf8(&r) == NOT_A_CHARACTER)
            return false;
    return true;
}

static void add_utf8(struct text *text, uint32_t c)
{
    static const unsigned char lead[] = {0, 0xC0, 0xE0, 0xF0};
    const int tail = (c >= 0x80) + (c >= 0x800) + (c >= 0x10000);
    char bytes[4] = {(char)(lead[tail] | c >> 6 * tail)};
    for (int i = 1; i <= tail; i++)
        bytes[i] = (char)(0x80 | (c >> 6 * (tail - i) & 0x3F));
    text_add_bytes(text, bytes, (size_t)tail + 1);
}

/* What word processors and web pages put in place of plain characters. */
static uint32_t plain_form(uint32_t c)
{
    switch (c) {
    case '\r':
        return '\n';
    case 0x00A0:
    case 0x2009:
    case 0x202F:
    case 0x3000:
        return ' ';
    case 0x201C:
    case 0x201D:
        return '"';
    case 0x2212:
        return '-';
    default:
        return c;
    }
}

static size_t line_length(const char *bytes, size_t length)
{
    const char *newline = memchr(bytes, '\n', length);
    return newline ? (size_t)(newline - bytes) + 1 : length;
}

/* Line by line, since a line may have been added to a UTF-8 file in another editor. */
static const char *mend_lines(const char *bytes, size_t length, struct text *utf8)
{
    SCOPED(text_free) struct text foreign = {0};
    for (size_t at = 0, n = 0; at < length; at += n) {
        n = line_length(bytes + at, length - at);
        if (!is_utf8(bytes + at, n))
            text_add_bytes(&foreign, bytes + at, n);
    }
    const char *code_page = code_page_guess(foreign.data, foreign.length);
    for (size_t at = 0, n = 0; at < length; at += n) {
        n = line_length(bytes + at, length - at);
        if (is_utf8(bytes + at, n))
            text_add_bytes(utf8, bytes + at, n);
        else
            code_page_convert(code_page, bytes + at, n, utf8);
    }
    return code_page;
}

char *encoding_to_utf8(const char *bytes, size_t length, const char **assumed)
{
    const struct code_units units = encoding_units(bytes, length);
    SCOPED(text_free) struct text mended = {0}, text = {0};
    const size_t mark = length >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    const bool is_legacy = units.width == 1 && !is_utf8(bytes, length);
    *assumed = is_legacy ? mend_lines(bytes + mark, length - mark, &mended) : NULL;
    struct reader reader = is_legacy ? reader_for(mended.data, mended.length, units)
                                     : reader_for(bytes, length, units);
    while (reader.at < reader.end) {
        const uint32_t c = next_character(&reader);
        if (c == 0 || !is_character(c))
            return NULL;
        if (c != BYTE_ORDER_MARK)
            add_utf8(&text, c);
    }
    return text_take(&text);
}

char *encoding_decode(const char *bytes, size_t length)
{
    const char *assumed = NULL;
    SCOPED(string_free) char *utf8 = encoding_to_utf8(bytes, length, &assumed);
    if (!utf8)
        return NULL;
    struct reader reader = reader_for(utf8, strlen(utf8), (struct code_units){1, false});
    struct text text = {0};
    for (uint32_t previous = 0; reader.at < reader.end;) {
        const uint32_t c = next_utf8(&reader);
        const bool invisible = c == 0x200B || c == END_OF_DOS_FILE;
        if (!invisible && !(c == '\n' && previous == '\r'))
            add_utf8(&text, plain_form(c));
        previous = c;
    }
    return text_take(&text);
}

bool encoding_is_utf8(const char *string)
{
    return is_utf8(string, strlen(string));
}
