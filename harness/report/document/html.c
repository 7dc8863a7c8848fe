/* A document as one page that needs no other file and no script. */
#include "harness/embedded.h"
#include "harness/report/document/document.h"

#include <string.h>

/* A section's tables start folded beyond so many rows. A very long one is cut: its file has all. */
enum { OPEN_ROWS = 24, MAX_ROWS = 500, OPEN_DETAILS = 6 };

/* The page so far. */
struct page {
    struct text text;
    const struct strings *names;
};

static void page_free(struct page *page)
{
    text_free(&page->text);
}

static void add_prose(struct page *out, const char *text)
{
    typeset(&out->text, text, MARKUP_HTML, out->names);
}

/* The tag may have attributes. */
static void add_element(struct page *out, const char *tag, const char *text)
{
    text_addf(&out->text, "<%s>", tag);
    add_prose(out, text);
    text_addf(&out->text, "</%.*s>\n", (int)strcspn(tag, " "), tag);
}

static void add_each(struct page *out, const char *tag, struct lines lines)
{
    for (size_t i = 0; i < lines.count; i++)
        add_element(out, tag, lines.item[i]);
}

/* A mode that all figures of a column share is marked once, in its heading. */
static enum mode mode_of_column(const struct table *table, size_t column)
{
    enum mode shared = MODE_MEASURED;
    for (size_t i = 1, figures = 0; i < table->count; i++) {
        const struct cell *cell = &table->item[i].item[column];
        if (strcmp(cell->text, "-") == 0)
            continue;
        if (figures++ && cell->mode != shared)
            return MODE_MEASURED;
        shared = cell->mode;
    }
    return shared;
}

static void add_cell(struct pool *pool, const struct cell *cell, const char *tag, bool numeric,
                     struct page *out)
{
    static const char *const verdicts[] = {"", "good", "bad"};
    enum { LONG_TEXT = 28 };
    const char *classes = numeric ? "n" : text_width(cell->text) > LONG_TEXT ? "long" : "";
    classes = pool_join(pool, classes, " ", verdicts[cell->verdict]);
    if (cell->mode != MODE_MEASURED)
        classes = pool_join(pool, classes, " ", schema_mode_name(cell->mode));
    if (*classes)
        text_addf(&out->text, "<%s class=\"%s\">", tag, classes);
    else
        text_addf(&out->text, "<%s>", tag);
    add_prose(out, cell->text);
    const char *mark = cell_mark(pool, cell);
    if (*mark)
        text_addf(&out->text, "<small>%s</small>", mark);
    text_addf(&out->text, "</%s>", tag);
}

static void add_table(const struct table *table, const char *file, bool open, struct page *out)
{
    const size_t rows = table->count - 1, columns = table->item[0].count;
    bool *numeric = pool_allocate(table->pool, columns, sizeof *numeric);
    enum mode *shared = pool_allocate(table->pool, columns, sizeof *shared);
    for (size_t j = 0; j < columns; j++) {
        numeric[j] = table_column_is_numeric(table, j);
        shared[j] = mode_of_column(table, j);
    }

    text_addf(&out->text, "<details%s>\n<summary>", open ? " open=\"\"" : "");
    add_prose(out, table->title);
    if (!open)
        text_addf(&out->text, " (%zu row%s)", rows, plural((int)rows));
    text_add(&out->text, "</summary>\n<div class=\"scroll\"><table>\n");
    for (size_t i = 0; i <= rows && i <= MAX_ROWS; i++) {
        text_add(&out->text, "<tr>");
        for (size_t j = 0; j < table->item[i].count; j++) {
            struct cell cell = table->item[i].item[j];
            if (shared[j] != MODE_MEASURED)
                cell.mode = i ? MODE_MEASURED : shared[j];
            add_cell(table->pool, &cell, i ? "td" : "th", numeric[j], out);
        }
        text_add(&out->text, "</tr>\n");
    }
    text_add(&out->text, "</table></div>\n<div class=\"notes\">\n");
    if (rows > MAX_ROWS)
        text_addf(&out->text, "<p>These are the first %d rows; %s has them all.</p>\n", MAX_ROWS,
                  file ? file : "records.csv");
    add_each(out, "p", table_all_notes(table));
    text_add(&out->text, "</div>\n</details>\n");
}

/* gnuplot gives every picture the same identifiers, which on one page must differ. */
static void add_svg(const struct figure *figure, struct page *out)
{
    static const char *const references[] = {" id=\"", " id='", "href='#", "href=\"#", "url(#"};
    bool in_tag = false;
    for (const char *c = strstr(figure->svg, "<svg"); c && *c; c++) {
        in_tag = *c == '<' || (in_tag && *c != '>');
        text_add_bytes(&out->text, c, 1);
        for (size_t i = 0; in_tag && i < COUNT_OF(references); i++)
            if (*c == references[i][0] && string_starts_with(c, references[i])) {
                text_addf(&out->text, "%s%s-", references[i] + 1, figure->name);
                c += strlen(references[i]) - 1;
                break;
            }
    }
}

static void add_figure(const struct figure *figure, struct page *out)
{
    text_addf(&out->text, "<figure id=\"%s\">\n", figure->name);
    if (figure->svg)
        add_svg(figure, out);
    else
        text_addf(&out->text,
                  "<p class=\"missing\">This figure was not drawn: it needs gnuplot. "
                  "Its numbers are in %s.dat.</p>\n",
                  figure->name);
    text_add(&out->text, "<figcaption>");
    figure_as_caption(figure, MARKUP_HTML, &out->text);
    text_add(&out->text, "</figcaption>\n</figure>\n");
}

static void add_findings(const struct finding *finding, size_t count, struct page *out)
{
    text_add(&out->text, "<ul class=\"findings\">\n");
    for (; count > 0; finding++, count--) {
        const struct lines details = finding->details;
        text_add(&out->text, "<li><b>");
        add_prose(out, finding->subject);
        text_add(&out->text, ":</b> ");
        add_prose(out, finding->text);
        for (size_t i = 0; i < details.count; i++) {
            if (i == OPEN_DETAILS)
                text_addf(&out->text, "<details><summary>%zu more</summary>", details.count - i);
            add_element(out, "p", details.item[i]);
        }
        text_add(&out->text, details.count > OPEN_DETAILS ? "</details></li>\n" : "</li>\n");
    }
    text_add(&out->text, "</ul>\n");
}

/* The first screen. */
static void add_opening(const struct document *document, struct page *out)
{
    const size_t count = document->findings.count;
    text_add(&out->text, "<header>\n");
    add_element(out, "h1", document->title);
    add_each(out, "p class=\"fact\"", document->facts);
    text_add(&out->text, "<div class=\"answers\"><div>\n");
    if (document->verdict)
        add_element(out, "p class=\"verdict\"", document->verdict);
    add_each(out, "aside", document->warnings);
    add_findings(document->findings.item, count < MAIN_FINDINGS ? count : MAIN_FINDINGS, out);
    if (count > MAIN_FINDINGS) {
        text_addf(&out->text, "<details><summary>%zu more</summary>\n", count - MAIN_FINDINGS);
        add_findings(document->findings.item + MAIN_FINDINGS, count - MAIN_FINDINGS, out);
        text_add(&out->text, "</details>\n");
    }
    text_add(&out->text, "</div>\n");
    if (document->main_figure)
        add_figure(document->main_figure, out);
    text_add(&out->text, "</div>\n</header>\n");
}

/* The parts from number `first` to the next heading, whose number it returns. */
static size_t add_parts(const struct document *document, size_t first, struct page *out)
{
    size_t i = first, open_rows = 0;
    for (; i < document->count && document->item[i].kind != PART_HEADING; i++) {
        const struct part *part = &document->item[i];
        if (part->kind == PART_TABLE) {
            const bool open = open_rows + part->table->count - 1 <= OPEN_ROWS;
            open_rows += open ? part->table->count + 1 : 0;
            add_table(part->table, part->text, open, out);
        } else if (part->kind == PART_PARAGRAPH) {
            add_element(out, "p", part->text);
        } else if (part->kind == PART_CODE) {
            text_add(&out->text, "<pre>");
            typeset_literal(&out->text, part->text, MARKUP_HTML);
            text_add(&out->text, "</pre>\n");
        } else if (part->figure != document->main_figure) {
            add_figure(part->figure, out);
        }
    }
    return i;
}

static void add_sections(const struct document *document, struct page *out)
{
    SCOPED(page_free) struct page sections = {.names = out->names};
    text_add(&out->text, "<nav>\n");
    for (size_t i = add_parts(document, 0, &sections), next; i < document->count; i = next) {
        const struct part *heading = &document->item[i];
        SCOPED(page_free) struct page parts = {.names = out->names};
        next = add_parts(document, i + 1, &parts);
        if (parts.text.length == 0)
            continue;
        SCOPED(string_free) char *link = string_format("a href=\"#part%zu\"", i);
        add_element(out, link, heading->text);
        text_addf(&sections.text, "<details class=\"section\" id=\"part%zu\"%s>\n<summary>", i,
                  heading->folded ? "" : " open=\"\"");
        add_element(&sections, "h2", heading->text);
        text_addf(&sections.text, "</summary>\n%s</details>\n", parts.text.data);
    }
    text_addf(&out->text, "</nav>\n%s", text_string(&sections.text));
}

void document_as_html(struct document *document, struct text *out)
{
    SCOPED(page_free) struct page body = {.names = &document->names};
    add_opening(document, &body);
    add_sections(document, &body);
    text_add(out,
             "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\"/>\n"
             "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>\n<title>");
    typeset_literal(out, document->title, MARKUP_HTML);
    text_addf(out, "</title>\n<style>\n%s</style>\n</head>\n<body>\n%s",
              embedded_text("harness/report/document/page.css"), body.text.data);
    text_add(out,
             "<footer>Written by schwarzbench, which times the solvers of M. Lüscher, “Solution "
             "of the Dirac equation in lattice QCD using a domain decomposition method” "
             "(hep-lat/0310048): “the paper”.</footer>\n</body>\n</html>\n");
}
