#include "common/slip.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

enum { LONGEST_WORD = 40 };

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Letters to insert, delete, change or swap, in any letter case. */
static size_t edit_distance(const char *a, const char *b)
{
    const size_t m = strnlen(a, LONGEST_WORD), n = strnlen(b, LONGEST_WORD);
    size_t d[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= m; i++)
        for (size_t j = 0; j <= n; j++) {
            if (i == 0 || j == 0) {
                d[i][j] = i + j;
                continue;
            }
            const bool differ =
                tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            d[i][j] = least(d[i - 1][j - 1] + differ, least(d[i - 1][j], d[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                d[i][j] = least(d[i][j], d[i - 2][j - 2] + 1);
        }
    return d[m][n];
}

void slip_consider(struct slip *slip, const char *name)
{
    const size_t length = strlen(slip->word), tolerance = 1 + length / 4;
    size_t distance = edit_distance(slip->word, name);
    if (length >= 3 && strcasestr(name, slip->word))
        distance = least(distance, tolerance);
    if (slip->meant ? distance < slip->distance : distance <= tolerance)
        *slip = (struct slip){slip->word, name, distance};
}
