#include "harness/report/document/svg.h"

#include "harness/report/document/lettering.h"

#include <stdlib.h>
#include <string.h>

static const char *replaced(struct pool *pool, const char *svg, const char *old, const char *new)
{
    SCOPED(text_free) struct text out = {0};
    for (const char *found; (found = strstr(svg, old)); svg = found + strlen(old)) {
        text_add_bytes(&out, svg, (size_t)(found - svg));
        text_add(&out, new);
    }
    return pool_format(pool, "%s%s", text_string(&out), svg);
}

/* Nearly half of what gnuplot writes is indentation and groups with nothing in them. */
static const char *lean(struct pool *pool, const char *svg)
{
    char *kept = pool_allocate(pool, strlen(svg) + 1, 1), *end = kept;
    while (*svg) {
        svg += strspn(svg, "\t\n");
        const size_t length = strcspn(svg, "\n");
        const bool one_tag = length > 0 && strchr(svg, '>') == svg + length - 1;
        if (one_tag && string_starts_with(svg, "<g ") &&
            string_starts_with(svg + length, "\n</g>\n")) {
            svg += length + strlen("\n</g>\n");
        } else {
            end = stpncpy(end, svg, length + 1);
            svg += length + (svg[length] != '\0');
        }
    }
    return kept;
}

/* Smaller, and with fonts that every system has. */
static const char *tidied(const struct figure *figure, const char *svg)
{
    static const char *const changes[][2] = {
        {"<tspan font-family=\"Helvetica\" ", "<tspan"},
        {"<tspan font-family=\"DejaVu Sans\" ", "<tspan font-family=\"DejaVu Sans,Arial\""},
        {"font-family=\"Helvetica\"", "font-family=\"Helvetica,Arial,sans-serif\""},
        /* Or librsvg drops the spaces beside mathematics. */
        {"<text>", "<text xml:space=\"preserve\">"},
    };
    struct pool *pool = figure->pool;
    svg = lean(pool, svg);
    for (size_t i = 0; i < COUNT_OF(changes); i++)
        svg = replaced(pool, svg, changes[i][0], changes[i][1]);
    SCOPED(text_free) struct text title = {0};
    typeset_literal(&title, figure->title, MARKUP_HTML);
    return replaced(pool, svg, "<title>Gnuplot<",
                    pool_format(pool, "<title>%s<", text_string(&title)));
}

struct svg_forms svg_forms(const struct figure *figure, const char *drawn)
{
    /* Letters of 8 pt become 16 pixels high, unless the window is narrower. */
    enum { ZOOM = 2 };
    static const char box[] = "viewBox=\"0 0 ";
    const char *svg = tidied(figure, drawn), *size = strstr(svg, box);
    if (!size)
        return (struct svg_forms){svg, svg};
    char *rest;
    const long width = strtol(size + strlen(box), &rest, 10), height = strtol(rest, &rest, 10);
    const long cut = heading_of(figure).height;
    return (struct svg_forms){pool_format(figure->pool, "%.*swidth=\"%ld\" height=\"%ld\" %s",
                                          (int)(size - svg), svg, ZOOM * width, ZOOM * height,
                                          size),
                              pool_format(figure->pool, "<svg viewBox=\"0 %ld %ld %ld%s", cut,
                                          width, height - cut, rest)};
}
