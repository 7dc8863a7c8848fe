#include "harness/report/document/lettering.h"

#include <math.h>
#include <string.h>

/* As plots/legend.gp draws an entry. */
enum { MARGIN = 4, SAMPLE_WIDTH = 23, COLUMN_GAP = 6, MAX_COLUMNS = 4 };
enum { LINE_WIDTH = FIGURE_WIDTH - 2 * MARGIN, MAX_LINES = 4, DESCENT = 3 };

/* Helvetica at 7.5 pt, roughly. Mathematics is about as wide as its plain text, but a word before a
 * number may gain an equals sign. */
static double byte_width(const char *c)
{
    static const struct {
        const char *letters;
        double em;
    } kinds[] = {{"^", 0},          {"ijl'", 0.23},  {" ,.:;/[]ftI", 0.28},         {"()-r", 0.34},
                 {"cksvxyz", 0.52}, {"mMW@%", 0.95}, {"w&ABCDEGHKNOPQRSUVXY", 0.72}};
    const unsigned char byte = (unsigned char)*c;
    double em = byte >= 0xe0 ? 1 : byte >= 0xc0 ? 0.7 : byte >= 0x80 ? 0 : 0.57;
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        em = strchr(kinds[i].letters, *c) ? kinds[i].em : em;
    const bool has_value = *c >= 'a' && *c <= 'z' && c[1] == ' ' && c[2] >= '0' && c[2] <= '9';
    return 7.5 * (em + 0.55 * has_value);
}

static double width_of(const char *text)
{
    double width = 0;
    while (*text)
        width += byte_width(text++);
    return width;
}

/* The bytes at the start of the text that fit. They end with a whole character. */
static size_t bytes_within(const char *text, double width)
{
    size_t length = 0;
    while (text[length] && (width -= byte_width(text + length)) >= 0)
        length++;
    return length;
}

/* The end is kept: it says whether a curve was measured. */
static const char *shortened(struct pool *pool, const char *text, double width)
{
    double rest = width_of(text);
    if (rest <= width)
        return text;
    const char *tail = text;
    while (rest > width / 2 || (*tail & 0xc0) == 0x80)
        rest -= byte_width(tail++);
    return pool_format(pool, "%.*s...%s", (int)bytes_within(text, width / 2 - width_of("...")),
                       text, tail);
}

static const char *naming_mode(struct pool *pool, const char *text, enum mode mode)
{
    const char *name = schema_mode_name(mode);
    return mode == MODE_MEASURED || strstr(text, name) ? text
                                                       : pool_format(pool, "%s (%s)", text, name);
}

const char *tic_text(const struct figure *figure, const struct curve *curve,
                     const struct mark *mark)
{
    const enum mode mode = curve->kind == CURVE_BARS ? curve->mode : MODE_MEASURED;
    return shortened(figure->pool, naming_mode(figure->pool, mark->tic, mode), LINE_WIDTH);
}

/* A line ends at a comma if one is near, or else at a space. */
static void add_wrapped(struct pool *pool, struct lines *lines, const char *text, double width)
{
    for (int line = 1; *text; line++) {
        size_t length = bytes_within(text, width);
        if (!text[length] || line == MAX_LINES) {
            *POOL_APPEND(pool, lines) = shortened(pool, text, width);
            return;
        }
        const char *comma = memrchr(text, ',', length), *space = memrchr(text, ' ', length + 1);
        if (comma && comma > text + length / 2)
            length = (size_t)(comma + 1 - text);
        else if (space && space > text)
            length = (size_t)(space - text);
        *POOL_APPEND(pool, lines) = pool_format(pool, "%.*s", (int)length, text);
        text += length + strspn(text + length, " ");
    }
}

static bool names_other_mode(struct pool *pool, const char *text)
{
    for (int mode = 0; mode < MODES; mode++)
        if (mode != MODE_MEASURED &&
            strstr(text, pool_format(pool, "(%s)", schema_mode_name(mode))))
            return true;
    return false;
}

struct heading heading_of(const struct figure *figure)
{
    const double bold = 1.07;
    struct pool *pool = figure->pool;
    struct heading heading = {0};
    const char *subtitle = "";
    for (const char *rest = figure->subtitle; *rest; rest += strspn(rest, ", ")) {
        const char *end = strstr(rest, ", ") ? strstr(rest, ", ") : rest + strlen(rest);
        const char *part = pool_format(pool, "%.*s", (int)(end - rest), rest);
        if (names_other_mode(pool, part))
            *POOL_APPEND(pool, &heading.caveats) = shortened(pool, part, LINE_WIDTH);
        else
            subtitle = pool_join(pool, subtitle, ", ", part);
        rest = end;
    }
    add_wrapped(pool, &heading.lines, figure->title, LINE_WIDTH / bold);
    heading.title_lines = heading.lines.count;
    add_wrapped(pool, &heading.lines, subtitle, LINE_WIDTH);
    heading.height = (long)heading.lines.count * LINE_PITCH + DESCENT;
    return heading;
}

/* plots/style.gp has four kinds of dashes, and two fills for what was measured. */
static size_t distinct_shades(const struct curve *curve)
{
    const bool has_line = curve->kind != CURVE_POINTS && curve->count > 1;
    return has_line ? 4 : curve->mode == MODE_MEASURED ? 2 : 1;
}

size_t curve_tag(const struct figure *figure, const struct curve *curve)
{
    for (size_t i = 0; curve->kind != CURVE_GUIDE && i < figure_drawn_count(figure); i++) {
        const struct curve *other = &figure->item[i];
        if (other->pen.colour == curve->pen.colour && other->pen.symbol == curve->pen.symbol &&
            other->pen.shade >= distinct_shades(other))
            return curve->pen.shade + 1;
    }
    return 0;
}

static const char *entry_text(const struct figure *figure, const struct curve *curve)
{
    const char *text = naming_mode(figure->pool, curve->label, curve->mode);
    const size_t tag = curve_tag(figure, curve);
    return tag ? pool_format(figure->pool, "%zu: %s", tag, text) : text;
}

static void add_entry(struct pool *pool, struct legend *legend, const char *text, int sample)
{
    struct lines lines = {0};
    add_wrapped(pool, &lines, text, LINE_WIDTH - SAMPLE_WIDTH);
    for (size_t i = 0; i < lines.count; i++)
        *POOL_APPEND(pool, legend) =
            (struct legend_line){.text = lines.item[i], .sample = i ? SAMPLE_NONE : sample};
}

/* Fills one column after the other, and returns the width that they take. */
static double arrange(struct legend *legend, size_t columns)
{
    legend->rows = (legend->count + columns - 1) / columns;
    double left = 0, right = -COLUMN_GAP;
    for (size_t i = 0; i < legend->count; i++) {
        struct legend_line *line = &legend->item[i];
        line->row = i % legend->rows;
        left = line->row ? left : right + COLUMN_GAP;
        line->x = MARGIN + left;
        right = fmax(right, left + SAMPLE_WIDTH + width_of(line->text));
    }
    return right;
}

struct legend legend_of(const struct figure *figure)
{
    struct legend legend = {0};
    bool noisy = false;
    for (size_t i = 0; i < figure_drawn_count(figure); i++) {
        const struct curve *curve = &figure->item[i];
        if (*curve->label)
            add_entry(figure->pool, &legend, entry_text(figure, curve), (int)i + 1);
        for (size_t j = 0; j < curve->count; j++)
            noisy |= curve->item[j].noisy;
    }
    if (noisy)
        add_entry(figure->pool, &legend, "noisy timings", SAMPLE_NOISY);
    size_t columns = MAX_COLUMNS;
    double width = arrange(&legend, columns);
    while (width > LINE_WIDTH && columns > 1)
        width = arrange(&legend, --columns);
    /* A narrow legend stands under the middle of the plot, which is right of the picture's. */
    const double spare = fmax(LINE_WIDTH - width, 0), indent = fmin(spare / 2 + 17, spare);
    for (size_t i = 0; i < legend.count; i++)
        legend.item[i].x += indent;
    return legend;
}
