#include "harness/report/document/document.h"

#include <string.h>

static void add_part(struct document *document, struct part part)
{
    if (document->pending_heading)
        *POOL_APPEND(&document->pool, document) =
            (struct part){.kind = PART_HEADING, .text = document->pending_heading};
    document->pending_heading = NULL;
    *POOL_APPEND(&document->pool, document) = part;
}

void document_heading(struct document *document, const char *heading)
{
    document->pending_heading = heading;
}

void document_paragraph(struct document *document, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = pool_format_list(&document->pool, format, arguments);
    va_end(arguments);
    add_part(document, (struct part){.kind = PART_PARAGRAPH, .text = text});
}

void document_finding(struct document *document, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = pool_format_list(&document->pool, format, arguments);
    va_end(arguments);
    add_part(document, (struct part){.kind = PART_PARAGRAPH, .text = text, .is_finding = true});
}

const char *document_findings(struct document *document, size_t first)
{
    enum { TERMINAL_WIDTH = 80 };
    SCOPED(text_free) struct text lines = {0};
    for (size_t i = first; i < document->count; i++)
        if (document->item[i].is_finding)
            text_add_wrapped(&lines, document->item[i].text, TERMINAL_WIDTH, 4);
    return pool_copy(&document->pool, text_string(&lines));
}

void document_code(struct document *document, const char *code)
{
    add_part(document, (struct part){.kind = PART_CODE, .text = code});
}

void document_table(struct document *document, const struct table *table, const char *file)
{
    struct text *content = file ? document_file(document, file) : NULL;
    if (table_is_empty(table))
        return;
    add_part(document, (struct part){.kind = PART_TABLE, .table = table, .text = file});
    if (content) {
        text_add(content, content->length ? "\n" : "");
        table_as_text(table, content);
    }
}

void document_figure(struct document *document, struct figure *figure)
{
    const struct part part = {.kind = PART_FIGURE, .figure = figure};
    if (figure->count > FIGURE_MAX_CURVES)
        figure_caption(figure, "Only the first %d of %zu curves are drawn; %s.dat has them all.",
                       FIGURE_MAX_CURVES, figure->count, figure->name);
    for (size_t i = 0; i < figure->count; i++)
        if (curve_stride(&figure->item[i]) > 1) {
            figure_caption(figure, "Long curves are thinned; %s.dat has every point.",
                           figure->name);
            break;
        }
    if (figure->count)
        add_part(document, part);
    else
        *POOL_APPEND(&document->pool, document) = part;
}

bool document_has_figure(const struct document *document, const char *name)
{
    for (size_t i = 0; i < document->count; i++)
        if (document->item[i].figure && !strcmp(document->item[i].figure->name, name))
            return true;
    return false;
}

struct text *document_file(struct document *document, const char *name)
{
    for (size_t i = 0; i < document->files.count; i++)
        if (!strcmp(document->files.item[i]->name, name))
            return &document->files.item[i]->content;
    struct attachment *file = pool_allocate(&document->pool, 1, sizeof *file);
    file->name = name;
    *POOL_APPEND(&document->pool, &document->files) = file;
    return &file->content;
}

void document_free(struct document *document)
{
    for (size_t i = 0; i < document->files.count; i++)
        text_free(&document->files.item[i]->content);
    pool_free(&document->pool);
}
