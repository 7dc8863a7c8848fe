/* A picture has no title. What it shows and what it rests on is in its caption. */
#include "harness/report/document/figure.h"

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
