/* A finished document's way into its folder and onto the terminal. */
#include "harness/report/document/document.h"
#include "harness/util/files.h"
#include "harness/util/process.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static bool write_files(const struct document *document, const char *folder, struct failure *why)
{
    for (size_t i = 0; i < document->files.count; i++) {
        const struct attachment *file = document->files.item[i];
        SCOPED(string_free) char *path = path_join(folder, file->name);
        if (file->content.length == 0)
            unlink(path);
        else if (!file_write(path, file->content.data, file->content.length, why))
            return false;
    }
    return true;
}

static bool write_figures(struct document *document, const char *folder, struct failure *why)
{
    const bool can_draw = program_exists("gnuplot");
    SCOPED(strings_free) struct strings kept = {0};
    bool undrawn = false, lacks_pdf = false;
    for (size_t i = 0; i < document->count; i++) {
        struct figure *figure = document->item[i].figure;
        struct failure trouble;
        if (!figure)
            continue;
        strings_add(&kept, figure->name);
        if (!figure_write(figure, folder, why))
            return false;
        if (!can_draw)
            undrawn = true;
        else if (!figure_draw(figure, folder, &trouble))
            fprintf(stderr, "warning: %s\n", trouble.message);
        lacks_pdf |= figure->lacks_pdf;
    }
    figures_remove_others(folder, &kept);
    if (lacks_pdf)
        fputs("warning: this gnuplot has no pdfcairo terminal, so the figures are drawn as SVG "
              "only. For PDFs, repeat this command with a gnuplot built with cairo and pango (on "
              "Debian, gnuplot-nox), here or on a copy of the folder.\n",
              stderr);
    if (undrawn)
        fputs(
            "warning: gnuplot is not installed, so no figure was drawn or redrawn. The tables, and "
            "each figure's data and script, are written. Install gnuplot (on Debian, gnuplot-nox) "
            "and repeat this command, here or on a copy of the folder.\n",
            stderr);
    return true;
}

bool document_write(struct document *document, const char *folder, struct failure *why)
{
    if (!folder_make(folder, why) || !write_files(document, folder, why) ||
        !write_figures(document, folder, why))
        return false;
    SCOPED(text_free) struct text page = {0};
    SCOPED(string_free) char *path = path_join(folder, "report.html");
    document_as_html(document, &page);
    return file_write(path, page.data, page.length, why);
}

const char *document_summary(struct document *document, size_t most)
{
    enum { WIDTH = 80, INDENT = 4 };
    struct pool *pool = &document->pool;
    SCOPED(text_free) struct text out = {0};
    for (size_t i = 0; i < document->warnings.count; i++)
        text_add_wrapped(&out, document->warnings.item[i], WIDTH, INDENT);
    for (size_t i = 0; i < document->facts.count; i++)
        text_add_wrapped(&out, document->facts.item[i], WIDTH, INDENT);
    for (size_t i = 0; i < document->findings.count && i < most; i++) {
        const struct finding *finding = &document->findings.item[i];
        text_add_wrapped(&out, pool_format(pool, "%s: %s", finding->subject, finding->text), WIDTH,
                         INDENT);
        for (size_t j = 0; j < finding->details.count; j++)
            text_add_wrapped(&out, pool_format(pool, "- %s", finding->details.item[j]), WIDTH,
                             INDENT);
    }
    return pool_copy(pool, text_string(&out));
}

void document_print(struct document *document, const char *name, const char *folder)
{
    enum { MAX_LINES = 120 };
    const char *text = text_string(document_file(document, name)), *end = text;
    for (int line = 0; line < MAX_LINES && strchr(end, '\n'); line++)
        end = strchr(end, '\n') + 1;
    printf("%.*s", (int)(end - text), text);
    SCOPED(string_free) char *path = path_join(folder, name);
    if (*end)
        printf("... continued in %s\n", path);
    if (*text)
        putchar('\n');
}
