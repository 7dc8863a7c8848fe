#include "harness/util/code_page.h"

#include <iconv.h>

static bool is_letter(unsigned char c)
{
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

/* Western accents stand among plain letters, while Cyrillic and Chinese words are whole runs of
 * high bytes. Chinese takes them in pairs, whose first is below 0xD8 for all common characters;
 * the small Cyrillic letters lie above that. */
static const char *likeliest(const unsigned char *bytes, size_t length)
{
    size_t accents = 0, in_words = 0, pairs = 0, common_pairs = 0;
    for (size_t start = 0, end = 0; start < length; start = ++end) {
        while (end < length && bytes[end] >= 0x80)
            end++;
        const size_t run = end - start;
        const bool touches_letter =
            (start > 0 && is_letter(bytes[start - 1])) || (end < length && is_letter(bytes[end]));
        if (run < (touches_letter ? 4U : 2U)) {
            accents += run;
            continue;
        }
        in_words += run;
        for (size_t i = start; i < end; i += 2, pairs++)
            common_pairs += run % 2 == 0 && bytes[i] < 0xD8;
    }
    if (in_words <= accents)
        return "Windows-1252";
    return 3 * common_pairs > 2 * pairs ? "GBK" : "Windows-1251";
}

static bool is_open(iconv_t converter)
{
    return (intptr_t)converter != -1;
}

const char *code_page_guess(const char *bytes, size_t length)
{
    const char *name = likeliest((const unsigned char *)bytes, length);
    iconv_t converter = iconv_open("UTF-8", name);
    if (!is_open(converter))
        return "Latin-1";
    iconv_close(converter);
    return name;
}

void code_page_convert(const char *code_page, const char *bytes, size_t length, struct text *utf8)
{
    iconv_t converter = iconv_open("UTF-8", code_page);
    for (char *in = (char *)bytes; length > 0;) {
        char chunk[256], *out = chunk;
        size_t room = sizeof chunk;
        if (is_open(converter))
            iconv(converter, &in, &length, &out, &room);
        if (out == chunk) {
            const unsigned char c = (unsigned char)*in++;
            length--;
            if (c >= 0x80)
                *out++ = (char)(0xC0 | c >> 6);
            *out++ = (char)(c >= 0x80 ? 0x80 | (c & 0x3F) : c);
        }
        text_add_bytes(utf8, chunk, (size_t)(out - chunk));
    }
    if (is_open(converter))
        iconv_close(converter);
}
