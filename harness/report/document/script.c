/* A figure's gnuplot script: its words and curves as variables, then the files of plots/. */
#include "harness/embedded.h"
#include "harness/report/document/lettering.h"

#include <math.h>
#include <string.h>

/* Between single quotes gnuplot substitutes nothing, and the scripts never `eval` these strings.
 * It only reads the escapes of a text that has some markup, such as an empty pair of braces. */
static void add_string(const struct figure *figure, const char *plain, struct text *out)
{
    SCOPED(text_free) struct text set = {0};
    typeset(&set, plain, MARKUP_GNUPLOT, figure->names);
    text_addf(out, "'%s%s'\n", strchr(text_string(&set), '\\') ? "{}" : "", text_string(&set));
}

/* Declares NAMEs = count and the array NAME, which gnuplot does not allow to be empty. */
static void add_lines(const struct figure *figure, const char *name, struct lines lines,
                      struct text *out)
{
    text_addf(out, "%ss = %zu; array %s[%ss + 1]\n", name, lines.count, name, name);
    for (size_t i = 0; i < lines.count; i++) {
        text_addf(out, "%s[%zu] = ", name, i + 1);
        add_string(figure, lines.item[i], out);
    }
}

static void add_curves(const struct figure *figure, struct text *out)
{
    static const char *const kinds[] = {"joined", "points", "trace", "guide", "bars"};
    text_addf(out, "\ncurves = %zu\n", figure_drawn_count(figure));
    text_add(out,
             "array kind[curves]; array mode[curves]; array colour[curves]; array shape[curves]\n"
             "array shade[curves]; array tag[curves]; array marks[curves]; array stride[curves]\n");
    for (size_t i = 1; i <= figure_drawn_count(figure); i++) {
        const struct curve *curve = &figure->item[i - 1];
        text_addf(out, "kind[%zu] = '%s'; mode[%zu] = '%s'; ", i, kinds[curve->kind], i,
                  schema_mode_name(curve->mode));
        text_addf(out, "colour[%zu] = 0x%06x; shape[%zu] = %d; ", i, curve->pen.colour, i,
                  curve->pen.symbol);
        text_addf(out, "shade[%zu] = %zu; tag[%zu] = %zu; ", i, curve->pen.shade, i,
                  curve_tag(figure, curve));
        text_addf(out, "marks[%zu] = %zu; stride[%zu] = %zu\n", i, curve->count, i,
                  curve_stride(curve));
    }
}

static void add_legend(const struct figure *figure, struct text *out)
{
    const struct legend legend = legend_of(figure);
    text_addf(out, "\nlegend_rows = %zu; entries = %zu\n", legend.rows, legend.count);
    text_add(out, "array sample[entries + 1]; array indent[entries + 1]; array row[entries + 1]\n"
                  "array legend[entries + 1]\n");
    for (size_t i = 1; i <= legend.count; i++) {
        const struct legend_line *line = &legend.item[i - 1];
        text_addf(out, "sample[%zu] = %d; indent[%zu] = %.0f; row[%zu] = %zu; legend[%zu] = ", i,
                  line->sample, i, line->x, i, line->row, i);
        add_string(figure, line->text, out);
    }
}

/* What the scripts need to know of the data before they set the axes. */
static void add_extent(const struct figure *figure, struct text *out)
{
    double x_min = INFINITY, x_max = -INFINITY, y_min = INFINITY, y_max = -INFINITY;
    for (size_t i = 0; i < figure_drawn_count(figure); i++)
        for (size_t j = 0; j < figure->item[i].count; j++) {
            const struct mark *mark = &figure->item[i].item[j];
            const double error = fmax(mark->error, 0);
            x_min = fmin(x_min, mark->x);
            x_max = fmax(x_max, mark->x);
            y_min = fmin(y_min, fmax(mark->y - error, fmin(mark->y, mark->y / 4)));
            y_max = fmax(y_max, mark->y + error);
        }
    text_addf(out, "x_min = %#.7g; x_max = %#.7g; y_min = %#.7g; y_max = %#.7g\n", x_min, x_max,
              y_min, y_max);
}

/* An axis of names, which stand at x = 0, 1, ... */
static void add_tics(const struct figure *figure, struct text *out)
{
    struct lines tics = {0};
    for (size_t i = 0; i < figure_drawn_count(figure); i++)
        for (size_t j = 0; j < figure->item[i].count; j++) {
            const struct mark *mark = &figure->item[i].item[j];
            if (!mark->tic)
                continue;
            while (tics.count <= (size_t)mark->x)
                *POOL_APPEND(figure->pool, &tics) = "";
            tics.item[(size_t)mark->x] = tic_text(figure, &figure->item[i], mark);
        }
    if (tics.count)
        add_lines(figure, "tic", tics, out);
}

void script_add_signature(struct text *out, const char *name)
{
    text_addf(out,
              "# Written by schwarzbench, and again by each report: restyle a copy.\n"
              "# Run in this folder, it makes %s.svg and %s.pdf from %s.dat.\n",
              name, name, name);
}

void figure_as_script(const struct figure *figure, struct text *out)
{
    const struct heading heading = heading_of(figure);
    const bool has_bars = figure->item[0].kind == CURVE_BARS;
    script_add_signature(out, figure->name);
    text_addf(out, "\nset encoding utf8\nname = '%s'\nwidth = %d.0; pitch = %d.0\n", figure->name,
              FIGURE_WIDTH, LINE_PITCH);
    text_addf(out, "\nheading_height = %ld; title_lines = %zu; ", heading.height,
              heading.title_lines);
    add_lines(figure, "heading", heading.lines, out);
    add_lines(figure, "caveat", heading.caveats, out);
    add_curves(figure, out);
    if (!has_bars)
        add_legend(figure, out);
    add_extent(figure, out);
    add_tics(figure, out);
    text_add(out, figure->variables);

    const char *const parts[] = {"style",
                                 "axes",
                                 figure->script,
                                 has_bars ? "draw_bars" : "draw",
                                 has_bars ? NULL : "legend",
                                 "output"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (parts[i])
            text_addf(out, "\n%s",
                      embedded_text(pool_format(figure->pool, "plots/%s.gp", parts[i])));
}
