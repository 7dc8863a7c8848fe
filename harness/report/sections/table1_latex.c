/* Table 1 in LaTeX, with no package. */
#include "harness/report/sections/table1.h"

static void add_table(const struct table1 *table1, const struct strings *names, struct text *out)
{
    const struct table *table = table1->table;
    text_add(out, "\n\\begin{table}[htbp]\n\\caption{Timings in $\\mu$s [speed in Gflop/s] per "
                  "lattice point and application of $\\hat{D}$:\n");
    typeset(out, table1->subject, MARKUP_LATEX, names);
    text_add(
        out,
        "}\n\\medskip\\centering\\small\n\\begin{tabular}{clcccc}\n\\hline\\noalign{\\smallskip}\n"
        "processes & local lattice & $(M_{\\mathrm{sap}}\\psi)_{32\\,\\mathrm{bit}}$ &\n"
        "$(\\hat{D}\\psi)_{64\\,\\mathrm{bit}}$ & SAP+GCR & BiCGstab \\\\\n"
        "\\noalign{\\smallskip}\\hline\\noalign{\\smallskip}\n");
    for (size_t i = 1; i < table->count; i++) {
        for (size_t j = 0; j < table->item[i].count; j++) {
            const struct cell *cell = &table->item[i].item[j];
            const char *mark = cell_mark(table->pool, cell);
            text_add(out, j ? " & " : "");
            typeset(out, cell->text, MARKUP_LATEX, names);
            if (*mark)
                text_addf(out, "\\textsuperscript{%s}", mark + 1);
        }
        text_add(out, " \\\\\n");
    }
    text_add(out, "\\hline\n\\end{tabular}\\par\\smallskip\n\\raggedright\\footnotesize\n");
    const struct lines notes = table_all_notes(table);
    for (size_t i = 0; i < notes.count; i++) {
        typeset(out, notes.item[i], MARKUP_LATEX, names);
        text_add(out, "\n");
    }
    text_add(out, "\\end{table}\n");
}

void table1_as_latex(const struct table1 *tables, size_t count, const struct strings *names,
                     struct text *out)
{
    text_add(out, "% Written by schwarzbench. \\input this file, or compile it alone.\n"
                  "\\expandafter\\ifx\\csname @nodocument\\endcsname\\relax\n"
                  "  \\def\\schwarzbenchstart{}\\def\\schwarzbenchfinish{}\n"
                  "\\else\n"
                  "  "
                  "\\def\\schwarzbenchstart{\\documentclass{article}"
                  "\\textwidth16cm\\oddsidemargin0cm\\begin{document}}\n"
                  "  \\def\\schwarzbenchfinish{\\end{document}}\n"
                  "\\fi\n\\schwarzbenchstart\n");
    for (size_t i = 0; i < count; i++)
        add_table(&tables[i], names, out);
    text_add(out, "\n\\schwarzbenchfinish\n");
}
