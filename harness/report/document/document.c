#include "harness/report/document/document.h"

#include <string.h>

static void add_part(struct document *document, struct part part)
{
    if (document->pending_heading.text)
        *POOL_APPEND(&document->pool, document) = document->pending_heading;
    document->pending_heading.text = NULL;
    *POOL_APPEND(&document->pool, document) = part;
}

void document_heading(struct document *document, const char *heading)
{
    document->pending_heading = (struct part){PART_HEADING, heading};
}

void document_folded_heading(struct document *document, const char *heading)
{
    document->pending_heading = (struct part){PART_HEADING, heading, .folded = true};
}

void document_paragraph(struct document *document, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = pool_format_list(&document->pool, format, arguments);
    va_end(arguments);
    add_part(document, (struct part){.kind = PART_PARAGRAPH, .text = text});
}

struct lines *document_finding(struct document *document, enum topic topic, const char *subject,
                               const char *text)
{
    struct finding *place = POOL_APPEND(&document->pool, &document->findings);
    for (; place > document->findings.item && place[-1].topic > topic; place--)
        place[0] = place[-1];
    *place = (struct finding){topic, subject, text};
    return &place->details;
}

void document_code(struct document *document, const char *code)
{
    add_part(document, (struct part){.kind = PART_CODE, .text = code});
}

void document_table_in_file(struct document *document, const struct table *table, const char *file)
{
    struct text *content = document_file(document, file);
    if (table_is_empty(table))
        return;
    text_add(content, content->length ? "\n" : "");
    table_as_text(table, content);
}

void document_table(struct document *document, const struct table *table, const char *file)
{
    if (!table_is_empty(table))
        add_part(document, (struct part){.kind = PART_TABLE, .table = table, .text = file});
    if (file)
        document_table_in_file(document, table, file);
}

void document_figure(struct document *document, struct figure *figure)
{
    figure->names = &document->names;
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
        add_part(document, (struct part){.kind = PART_FIGURE, .figure = figure});
}

const struct figure *document_figure_named(const struct document *document, const char *name)
{
    for (size_t i = 0; i < document->count; i++) {
        const struct figure *figure = document->item[i].figure;
        if (figure && !strcmp(figure->name, name))
            return figure;
    }
    return NULL;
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
    strings_free(&document->names);
    pool_free(&document->pool);
}
