/* A picture has no title. What it shows and what it rests on is in its caption. */
#include "harness/report/document/figure.h"

static void add_modes(const struct figure *figure, struct text *out)
{
    static const char *const sentences[MODES] = {
        [MODE_MEASURED] = "",
        [MODE_OVERSUBSCRIBED] = "\nIn the oversubscribed runs, processes had to share cores.",
        [MODE_SIMULATED] = "\nThe simulated values come from a model, and are no measurements.",
        [MODE_PUBLISHED] = "\nThe published values are quoted, and were not measured here."};
    bool is_drawn[MODES] = {false};
    for (size_t i = 0; i < figure_drawn_count(figure); i++)
        is_drawn[figure->item[i].mode] = true;
    for (int mode = 0; mode < MODES; mode++)
        text_add(out, is_drawn[mode] ? sentences[mode] : "");
}

void figure_as_caption(const struct figure *figure, enum markup markup, struct text *out)
{
    const bool is_html = markup == MARKUP_HTML;
    text_add(out, is_html ? "<b>" : "");
    typeset(out, figure->title, markup, figure->names);
    text_add(out, is_html ? ".</b>" : ".");
    if (*figure->subtitle) {
        text_add(out, "\nSetting: ");
        typeset(out, figure->subtitle, markup, figure->names);
        text_add(out, ".");
    }
    text_add(out, *figure->caption ? "\n" : "");
    typeset(out, figure->caption, markup, figure->names);
    add_modes(figure, out);
}

void figure_as_latex(const struct figure *figure, struct text *out)
{
    text_addf(out,
              "%% Needs \\usepackage{graphicx}. The picture is 86 mm wide, with letters of 8 pt.\n"
              "\\begin{figure}[htbp]\n\\centering\n\\includegraphics{%s.pdf}\n\\caption{",
              figure->name);
    figure_as_caption(figure, MARKUP_LATEX, out);
    text_addf(out, "}\n\\label{fig:%s}\n\\end{figure}\n", figure->name);
}
