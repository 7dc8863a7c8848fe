/* A figure's files: writing them, running gnuplot on them, and removing them. */
#include "harness/report/document/svg.h"
#include "harness/util/files.h"
#include "harness/util/process.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

enum { GNUPLOT_SECONDS = 120 };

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

bool figure_write(const struct figure *figure, const char *folder, struct failure *why)
{
    SCOPED(text_free) struct text data = {0};
    SCOPED(text_free) struct text script = {0};
    SCOPED(text_free) struct text caption = {0};
    add_data(figure, &data);
    figure_as_script(figure, &script);
    figure_as_latex(figure, &caption);
    return file_write_string(figure_path(figure, folder, "dat"), text_string(&data), why) &&
           file_write_string(figure_path(figure, folder, "gp"), text_string(&script), why) &&
           file_write_string(figure_path(figure, folder, "caption.tex"), text_string(&caption),
                             why);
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
    struct svg_forms forms = {0};
    if (file_read(figure_path(figure, folder, "svg"), &svg, why) &&
        strstr(text_string(&svg), "</svg>"))
        forms = svg_forms(figure, text_string(&svg));
    figure->svg = forms.on_page;
    figure->lacks_pdf = figure->svg && strstr(text_string(&errors), "terminal type");
    if (figure->lacks_pdf)
        unlink(figure_path(figure, folder, "pdf"));
    else if (!process_succeeded(&result) || !figure->svg)
        return fail(why, STATUS_FAILED, "gnuplot failed on %s (it needs version 5.2 or later): %s",
                    figure_path(figure, folder, "gp"),
                    string_trim(pool_copy(figure->pool, text_string(&errors))));
    return file_write_string(figure_path(figure, folder, "svg"), forms.file, why);
}

static void remove_if_ours(const char *folder, const char *name)
{
    static const char *const suffixes[] = {"svg", "pdf", "caption.tex", "dat", "gp"};
    SCOPED(string_free) char *path = string_format("%s/%s.gp", folder, name);
    SCOPED(text_free) struct text script = {0};
    SCOPED(text_free) struct text signature = {0};
    struct failure why;
    script_add_signature(&signature, name);
    if (!is_file(path) || !file_read(path, &script, &why) ||
        !string_starts_with(text_string(&script), signature.data))
        return;
    for (size_t i = 0; i < COUNT_OF(suffixes); i++) {
        SCOPED(string_free) char *file = string_format("%s/%s.%s", folder, name, suffixes[i]);
        unlink(file);
    }
}

void figures_remove_others(const char *folder, const struct strings *kept)
{
    SCOPED(strings_free) struct strings files = {0};
    struct failure why;
    if (!folder_list(folder, &files, &why))
        return;
    for (size_t i = 0; i < files.count; i++) {
        SCOPED(string_free) char *name = path_stem(files.item[i]);
        if (string_ends_with(files.item[i], ".gp") && !strings_contain(kept, name))
            remove_if_ours(folder, name);
    }
}
