/* A figure's gnuplot script: its headings and curves as variables, then the files of plots/. */
#include "harness/embedded.h"
#include "harness/report/document/figure.h"

#include <math.h>
#include <string.h>

enum { LINE_WIDTH = 88, TIC_WIDTH = 36, MAX_SUBTITLE_LINES = 4 };

/* Between single quotes gnuplot substitutes nothing. Its SVG driver would pass "&#" through as the
 * start of an entity, so a word joiner keeps the two apart. */
static void add_string(struct text *out, const char *text, size_t length)
{
    text_add(out, "'");
    for (size_t i = 0; i < length; i++) {
        text_add_bytes(out, &text[i], 1);
        if (text[i] == '\'')
            text_add(out, "'");
        if (text[i] == '&' && text[i + 1] == '#')
            text_add(out, "\xe2\x81\xa0");
    }
    text_add(out, "'");
}

/* The bytes of `text` that fit on a line: up to a comma if there is one, or else to a space. */
static size_t line_length(const char *text)
{
    if (strlen(text) <= LINE_WIDTH)
        return strlen(text);
    const char *comma = memrchr(text, ',', LINE_WIDTH), *space = memrchr(text, ' ', LINE_WIDTH);
    size_t length = comma && comma > text + LINE_WIDTH / 2 ? (size_t)(comma + 1 - text)
                    : space && space > text                ? (size_t)(space - text)
                                                           : LINE_WIDTH;
    while ((text[length] & 0xc0) == 0x80)
        length--;
    return length;
}

static void add_heading(const struct figure *figure, struct text *out)
{
    text_add(out, "heading = ");
    add_string(out, figure->title, strlen(figure->title));
    text_add(out, "\nsubheading = ''");
    int lines = 0;
    for (const char *rest = figure->subtitle; *rest && lines < MAX_SUBTITLE_LINES; lines++) {
        const size_t length = line_length(rest);
        text_add(out, lines ? " . \"\\n\" . " : " . ");
        add_string(out, rest, length);
        rest += length + strspn(rest + length, " ");
    }
    text_addf(out, "\nsubheading_lines = %d\n", lines);
}

/* A label that is too long loses its middle: its end says whether the curve was measured. */
static const char *shortened(struct pool *pool, const char *label, size_t width)
{
    const size_t length = strlen(label);
    if (length <= width)
        return label;
    size_t head = width / 2, tail = length - width / 2 + 3;
    while ((label[head] & 0xc0) == 0x80)
        head--;
    while ((label[tail] & 0xc0) == 0x80)
        tail++;
    return pool_format(pool, "%.*s...%s", (int)head, label, label + tail);
}

static void add_curves(const struct figure *figure, size_t count, struct text *out)
{
    static const char *const kinds[] = {"joined", "points", "trace", "guide", "bars"};
    text_addf(out, "curves = %zu\n", count);
    text_add(out,
             "array kind[curves]; array mode[curves]; array colour[curves]; array shape[curves]\n"
             "array stride[curves]; array legend[curves]\n");
    for (size_t i = 1; i <= count; i++) {
        const struct curve *curve = &figure->item[i - 1];
        const char *label = shortened(figure->pool, curve->label, LINE_WIDTH);
        text_addf(out, "kind[%zu] = '%s'; mode[%zu] = '%s'; ", i, kinds[curve->kind], i,
                  schema_mode_name(curve->mode));
        text_addf(out, "colour[%zu] = '#%06x'; shape[%zu] = %d; ", i, curve->pen.colour, i,
                  curve->pen.symbol);
        text_addf(out, "stride[%zu] = %zu; legend[%zu] = ", i, curve_stride(curve), i);
        add_string(out, label, strlen(label));
        text_add(out, "\n");
    }
}

/* What the scripts need to know of the data before they set the axes. */
static void add_extent(const struct figure *figure, size_t count, struct text *out)
{
    double x_min = INFINITY, x_max = -INFINITY, y_min = INFINITY, y_max = -INFINITY;
    bool noisy = false;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < figure->item[i].count; j++) {
            const struct mark *mark = &figure->item[i].item[j];
            const double error = fmax(mark->error, 0);
            x_min = fmin(x_min, mark->x);
            x_max = fmax(x_max, mark->x);
            y_min = fmin(y_min, fmax(mark->y - error, fmin(mark->y, mark->y / 4)));
            y_max = fmax(y_max, mark->y + error);
            noisy |= mark->noisy;
        }
    text_addf(out, "x_min = %#.7g; x_max = %#.7g; y_min = %#.7g; y_max = %#.7g; noisy = %d\n",
              x_min, x_max, y_min, y_max, noisy);
}

/* An axis of names. Bars have theirs to the left. */
static void add_tics(const struct figure *figure, size_t count, struct text *out)
{
    SCOPED(strings_free) struct strings tics = {0};
    size_t widest = 0;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < figure->item[i].count; j++) {
            const struct mark *mark = &figure->item[i].item[j];
            if (!mark->tic)
                continue;
            SCOPED(text_free) struct text tic = {0};
            const char *name = shortened(figure->pool, mark->tic, TIC_WIDTH);
            add_string(&tic, name, strlen(name));
            text_addf(&tic, " %g", mark->x);
            if (!strings_contain(&tics, tic.data))
                strings_add(&tics, tic.data);
            widest = text_width(name) > widest ? text_width(name) : widest;
        }
    SCOPED(string_free) char *list = strings_join(&tics, ", ");
    if (tics.count)
        text_addf(out, "set %ctics noenhanced (%s)\nwidest_tic = %zu\n",
                  figure->item[0].kind == CURVE_BARS ? 'y' : 'x', list, widest);
}

void figure_as_script(const struct figure *figure, struct text *out)
{
    const size_t count = figure->count < FIGURE_MAX_CURVES ? figure->count : FIGURE_MAX_CURVES;
    const char *name = figure->name;
    text_addf(out,
              "%s, and again by each report: restyle a copy.\n"
              "# Run in this folder, it makes %s.svg and %s.pdf from %s.dat.\n\n"
              "set encoding utf8\nname = '%s'\n",
              FIGURE_SIGNATURE, name, name, name, name);
    add_heading(figure, out);
    add_curves(figure, count, out);
    add_extent(figure, count, out);
    add_tics(figure, count, out);
    text_addf(out, "%s\n%s\n%s\n%s\n%s", figure->variables, embedded_text("plots/style.gp"),
              embedded_text(pool_format(figure->pool, "plots/%s.gp", figure->script)),
              figure->item[0].kind == CURVE_BARS ? "" : embedded_text("plots/draw.gp"),
              embedded_text("plots/output.gp"));
}
