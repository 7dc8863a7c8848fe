#include "harness/report/document/figure.h"

#include "harness/util/files.h"
#include "harness/util/process.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

enum { GNUPLOT_SECONDS = 120 };

struct figure *figure_create(struct pool *pool, const char *name, const char *title)
{
    struct figure *figure = pool_allocate(pool, 1, sizeof *figure);
    *figure = (struct figure){.pool = pool,
                              .name = name,
                              .title = title,
                              .script = name,
                              .variables = "",
                              .subtitle = "",
                              .caption = ""};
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

void figure_state(struct figure *figure, const char *fact)
{
    figure->subtitle = pool_join(figure->pool, figure->subtitle, ", ", fact);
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

bool figure_write(const struct figure *figure, const char *folder, struct failure *why)
{
    SCOPED(text_free) struct text data = {0};
    SCOPED(text_free) struct text script = {0};
    add_data(figure, &data);
    figure_as_script(figure, &script);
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
    figure->lacks_pdf = figure->svg && strstr(text_string(&errors), "terminal type");
    if (figure->lacks_pdf)
        unlink(figure_path(figure, folder, "pdf"));
    else if (!process_succeeded(&result) || !figure->svg)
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
        string_starts_with(text_string(&script), FIGURE_SIGNATURE))
        for (size_t i = 0; i < COUNT_OF(suffixes); i++)
            unlink(figure_path(figure, folder, suffixes[i]));
}
