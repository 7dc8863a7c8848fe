#include "harness/report/document/figure.h"

#include "harness/embedded.h"
#include "harness/util/files.h"
#include "harness/util/process.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

static const char signature[] = "# Written by schwarzbench";

enum { LINE_WIDTH = 88, MAX_SUBTITLE_LINES = 4, GNUPLOT_SECONDS = 120 };

struct figure *figure_create(struct pool *pool, const char *name, const char *title)
{
    struct figure *figure = pool_allocate(pool, 1, sizeof *figure);
    *figure =
        (struct figure){.pool = pool, .name = name, .title = title, .subtitle = "", .caption = ""};
    return figure;
}

void figure_add(struct figure *figure, struct curve curve)
{
    if (curve.count)
        *POOL_APPEND(figure->pool, figure) = curve;
}

void curve_add(struct pool *pool, struct curve *curve, struct mark mark)
{
    if (isfinite(mark.x) && isfinite(mark.y))
        *POOL_APPEND(pool, curve) = mark;
}

void figure_caption(struct figure *figure, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *sentence = pool_format_list(figure->pool, format, arguments);
    va_end(arguments);
    figure->caption = pool_join(figure->pool, figure->caption, " ", sentence);
}

static const char *figure_path(const struct figure *figure, const char *folder, const char *suffix)
{
    return pool_format(figure->pool, "%s/%s.%s", folder, figure->name, suffix);
}

static void add_data(const struct figure *figure, struct text *out)
{
    text_addf(out,
              "# %s\n# %s\n# One block for each curve. An error of 0 means that there is none.\n",
              figure->title, figure->subtitle);
    for (size_t i = 0; i < figure->count; i++) {
        const struct curve *curve = &figure->item[i];
        text_addf(out, "%s# curve %zu: %s\n# x y error noisy\n", i ? "\n\n" : "\n", i + 1,
                  *curve->label ? curve->label : "a guide to the curve above");
        for (size_t j = 0; j < curve->count; j++) {
            const struct mark *mark = &curve->item[j];
            text_addf(out, "%.7g %.7g %.4g %d", mark->x, mark->y,
                      isfinite(mark->error) ? mark->error : 0, mark->noisy);
            if (mark->remark && *mark->remark)
                text_addf(out, " # %s", mark->remark);
            text_add(out, "\n");
        }
    }
}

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
static const char *legend_text(struct pool *pool, const char *label)
{
    const size_t length = strlen(label);
    if (length <= LINE_WIDTH)
        return label;
    size_t head = LINE_WIDTH / 2, tail = length - LINE_WIDTH / 2 + 3;
    while ((label[head] & 0xc0) == 0x80)
        head--;
    while ((label[tail] & 0xc0) == 0x80)
        tail++;
    return pool_format(pool, "%.*s...%s", (int)head, label, label + tail);
}

static void add_curves(const struct figure *figure, size_t count, struct text *out)
{
    static const char *const kinds[] = {"joined", "points", "trace", "guide"};
    text_addf(out, "curves = %zu\n", count);
    text_add(out, "array kind[curves]; array mode[curves]; array hue[curves]; array shape[curves]\n"
                  "array stride[curves]; array legend[curves]\n");
    for (size_t i = 1; i <= count; i++) {
        const struct curve *curve = &figure->item[i - 1];
        const char *label = legend_text(figure->pool, curve->label);
        text_addf(out, "kind[%zu] = '%s'; mode[%zu] = '%s'; ", i, kinds[curve->kind], i,
                  schema_mode_name(curve->mode));
        text_addf(out, "hue[%zu] = %d; shape[%zu] = %d; ", i, curve->colour, i, curve->symbol);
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
    SCOPED(strings_free) struct strings tics = {0};
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < figure->item[i].count; j++) {
            const struct mark *mark = &figure->item[i].item[j];
            const double error = fmax(mark->error, 0);
            x_min = fmin(x_min, mark->x);
            x_max = fmax(x_max, mark->x);
            y_min = fmin(y_min, fmax(mark->y - error, fmin(mark->y, mark->y / 4)));
            y_max = fmax(y_max, mark->y + error);
            noisy |= mark->noisy;
            const char *tic =
                mark->tic ? pool_format(figure->pool, "'%s' %g", mark->tic, mark->x) : NULL;
            if (tic && !strings_contain(&tics, tic))
                strings_add(&tics, tic);
        }
    text_addf(out, "x_min = %#.7g; x_max = %#.7g; y_min = %#.7g; y_max = %#.7g; noisy = %d\n",
              x_min, x_max, y_min, y_max, noisy);
    SCOPED(string_free) char *list = strings_join(&tics, ", ");
    if (tics.count)
        text_addf(out, "set xtics noenhanced (%s)\n", list);
}

static void add_script(const struct figure *figure, struct text *out)
{
    const size_t count = figure->count < FIGURE_MAX_CURVES ? figure->count : FIGURE_MAX_CURVES;
    const char *name = figure->name;
    text_addf(out,
              "%s, and again by each report: restyle a copy.\n"
              "# Run in this folder, it makes %s.svg and %s.pdf from %s.dat.\n\n"
              "set encoding utf8\nname = '%s'\n",
              signature, name, name, name, name);
    add_heading(figure, out);
    add_curves(figure, count, out);
    add_extent(figure, count, out);
    text_addf(out, "\n%s\n%s\n%s", embedded_text("plots/style.gp"),
              embedded_text(pool_format(figure->pool, "plots/%s.gp", name)),
              embedded_text("plots/draw.gp"));
}

bool figure_write(const struct figure *figure, const char *folder, struct failure *why)
{
    SCOPED(text_free) struct text data = {0};
    SCOPED(text_free) struct text script = {0};
    add_data(figure, &data);
    add_script(figure, &script);
    return file_write_string(figure_path(figure, folder, "dat"), text_string(&data), why) &&
           file_write_string(figure_path(figure, folder, "gp"), text_string(&script), why);
}

/* Nearly half of what gnuplot writes is indentation and groups with nothing in them. */
static const char *lean_svg(struct pool *pool, const char *svg)
{
    char *lean = pool_allocate(pool, strlen(svg) + 1, 1), *end = lean;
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
    return lean;
}

bool figure_draw(struct figure *figure, const char *folder, struct failure *why)
{
    SCOPED(text_free) struct text errors = {0};
    SCOPED(text_free) struct text svg = {0};
    const char *script = pool_format(figure->pool, "%s.gp", figure->name);
    /* -d: without the user's ~/.gnuplot, so that the same records give the same picture. */
    const struct process gnuplot = {.argv = (const char *const[]){"gnuplot", "-d", script, NULL},
                                    .folder = folder,
                                    .errors = &errors,
                                    .time_limit = GNUPLOT_SECONDS};
    struct process_result result;
    unlink(figure_path(figure, folder, "svg"));
    unlink(figure_path(figure, folder, "pdf"));
    if (!process_run(&gnuplot, &result, why))
        return false;
    if (file_read(figure_path(figure, folder, "svg"), &svg, why) &&
        strstr(text_string(&svg), "</svg>"))
        figure->svg = lean_svg(figure->pool, text_string(&svg));
    if (!process_succeeded(&result) || !figure->svg)
        return fail(why, STATUS_FAILED, "gnuplot failed on %s (it needs version 5.2 or later): %s",
                    figure_path(figure, folder, "gp"),
                    string_trim(pool_copy(figure->pool, text_string(&errors))));
    return file_write_string(figure_path(figure, folder, "svg"), figure->svg, why);
}

void figure_remove(const struct figure *figure, const char *folder)
{
    static const char *const suffixes[] = {"svg", "pdf", "dat", "gp"};
    SCOPED(text_free) struct text script = {0};
    struct failure why;
    if (file_read(figure_path(figure, folder, "gp"), &script, &why) &&
        string_starts_with(text_string(&script), signature))
        for (size_t i = 0; i < COUNT_OF(suffixes); i++)
            unlink(figure_path(figure, folder, suffixes[i]));
}
