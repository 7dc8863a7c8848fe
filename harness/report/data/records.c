#include "harness/report/data/records.h"

#include "harness/embedded.h"
#include "harness/util/files.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_WARNINGS = 50 };

struct reader {
    struct pool *pool;
    struct records *records;
    const char *folder;
    json_t *name_index;  /* from a field's name to its place in records->names */
    json_t *visited;     /* by device and inode: links neither loop nor count a folder twice */
    struct field *field; /* of the record in hand */
    size_t field_count, field_room;
    struct text name, value; /* of the field in hand */
};

char *text_printable(char *text)
{
    for (char *c = text; *c; c++)
        if ((unsigned char)*c < ' ' || *c == 0x7f)
            *c = ' ';
    return text;
}

static size_t column_of(struct reader *reader, const char *name)
{
    const json_t *known = json_object_get(reader->name_index, name);
    if (known)
        return (size_t)json_integer_value(known);
    const size_t column = reader->records->names.count;
    json_object_set_new_nocheck(reader->name_index, name, json_integer((json_int_t)column));
    *POOL_APPEND(reader->pool, &reader->records->names) =
        text_printable(pool_copy(reader->pool, name));
    return column;
}

static void add_scalar(struct text *text, const json_t *value)
{
    if (json_is_string(value))
        text_add(text, json_string_value(value));
    else if (json_is_integer(value))
        text_addf(text, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else if (json_is_real(value))
        text_addf(text, "%.15g", json_real_value(value));
    else
        text_add(text, json_is_null(value) ? "nan" : json_is_true(value) ? "true" : "false");
}

static void cut(struct text *text, size_t length)
{
    text->length = length;
    if (text->data)
        text->data[length] = '\0';
}

static bool is_shape(const char *name)
{
    static const char *const shapes[] = {"lattice", "grid", "block", "aggregate", "replicated"};
    for (size_t i = 0; i < COUNT_OF(shapes); i++)
        if (!strcmp(name, shapes[i]))
            return true;
    return false;
}

/* A scalar, or a list of them. */
static void add_field(struct reader *reader, const json_t *value)
{
    const char *name = text_string(&reader->name);
    cut(&reader->value, 0);
    if (!json_is_array(value))
        add_scalar(&reader->value, value);
    for (size_t i = 0; i < json_array_size(value); i++) {
        text_add(&reader->value, i == 0 ? "" : is_shape(name) ? "x" : " ");
        add_scalar(&reader->value, json_array_get(value, i));
    }
    if (reader->value.length == 0)
        return;

    if (reader->field_count == reader->field_room)
        reader->field = array_grow(reader->field, reader->field_room++, sizeof *reader->field);
    const size_t column = column_of(reader, name);
    const char *text = pool_share(reader->pool, text_printable(reader->value.data));
    reader->field[reader->field_count++] =
        (struct field){reader->records->names.item[column], text, column};
}

static void flatten(struct reader *reader, json_t *value)
{
    const size_t length = reader->name.length;
    const json_t *first = json_array_get(value, 0);
    const char *key;
    json_t *member;
    if (json_is_object(value)) {
        json_object_foreach(value, key, member)
        {
            text_add(&reader->name, length ? "." : "");
            text_add(&reader->name, key);
            flatten(reader, member);
            cut(&reader->name, length);
        }
    } else if (json_is_object(first) || json_is_array(first)) {
        for (size_t i = 0; i < json_array_size(value); i++) {
            text_addf(&reader->name, ".%zu", i);
            flatten(reader, json_array_get(value, i));
            cut(&reader->name, length);
        }
    } else if (!json_is_null(value)) {
        add_field(reader, value);
    }
}

static void add_record(struct reader *reader, json_t *object, const char *file, long line)
{
    struct record *record = POOL_APPEND(reader->pool, reader->records);
    record->file = file;
    record->line = line;
    record->valid = json_is_true(json_object_get(object, "valid"));
    kernel_find(json_string_value(json_object_get(object, "kernel")), &record->kernel);
    schema_find_mode(json_string_value(json_object_get(object, "mode")), &record->mode);
    schema_shape_from_json(json_object_get(object, "lattice"), &record->lattice);
    schema_shape_from_json(json_object_get(object, "grid"), &record->grid);
    schema_shape_from_json(json_object_get(object, "block"), &record->block);
    schema_shape_from_json(json_object_get(object, "aggregate"), &record->aggregate);
    schema_shape_from_json(json_object_get(object, "replicated"), &record->replicated);

    reader->field_count = 0;
    flatten(reader, object);
    struct field *field = pool_allocate(reader->pool, reader->field_count, sizeof *field);
    for (size_t i = 0; i < reader->field_count; i++)
        field[i] = reader->field[i];
    record->field = field;
    record->field_count = reader->field_count;
}

static void add_damage(struct reader *reader, const char *file, long line, const char *reason)
{
    reason = text_printable(pool_copy(reader->pool, reason));
    *POOL_APPEND(reader->pool, &reader->records->damage) = (struct damage){file, line, reason};
    const size_t count = reader->records->damage.count;
    if (count <= MAX_WARNINGS) {
        SCOPED(string_free) char *path = path_join(reader->folder, file);
        fprintf(stderr, "warning: %s:%ld: %s; skipped\n", path, line, reason);
    } else if (count == MAX_WARNINGS + 1) {
        fputs("warning: more lines are damaged; problems.txt lists them all\n", stderr);
    }
}

static void read_line(struct reader *reader, const char *text, size_t length, const char *file,
                      long line)
{
    /* Files joined with cat have their byte-order marks inside. */
    if (length >= 3 && !memcmp(text, "\xef\xbb\xbf", 3))
        text += 3, length -= 3;
    if (strspn(text, " \t\r\n") >= length)
        return;

    json_error_t error;
    struct failure why;
    json_t *object = json_loadb(text, length, 0, &error);
    if (!object) {
        /* The parser goes on to quote the line, which need not be text. */
        char *quotation = strstr(error.text, " near '");
        if (quotation)
            *quotation = '\0';
        add_damage(reader, file, line, pool_format(reader->pool, "not JSON (%s)", error.text));
    } else if (!schema_validate(object, &why)) {
        add_damage(reader, file, line, why.message);
    } else {
        add_record(reader, object, file, line);
    }
    json_decref(object);
}

/* Closes the stream. */
static void read_lines(struct reader *reader, FILE *stream, const char *file)
{
    SCOPED(string_free) char *text = NULL;
    size_t room = 0;
    ssize_t length;
    for (long line = 1; stream && (length = getline(&text, &room, stream)) >= 0; line++) {
        if (line == 1 &&
            (string_starts_with(text, "\xff\xfe") || string_starts_with(text, "\xfe\xff"))) {
            add_damage(reader, file, line, "the file is UTF-16; save it as UTF-8");
            break;
        }
        read_line(reader, text, (size_t)length, file, line);
    }
    if (!stream || ferror(stream))
        add_damage(reader, file, 0, "the file cannot be read");
    if (stream)
        fclose(stream);
}

static bool first_visit(struct reader *reader, const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return false;
    const char *identity = pool_format(reader->pool, "%llu:%llu", (unsigned long long)status.st_dev,
                                       (unsigned long long)status.st_ino);
    if (json_object_get(reader->visited, identity))
        return false;
    json_object_set_new(reader->visited, identity, json_true());
    return true;
}

static void read_folder(struct reader *reader, const char *path, const char *below)
{
    SCOPED(strings_free) struct strings names = {0};
    struct failure why;
    if (!first_visit(reader, path))
        return;
    if (!folder_list(path, &names, &why))
        add_damage(reader, *below ? below : ".", 0, "the folder cannot be read");
    for (size_t i = 0; i < names.count; i++) {
        SCOPED(string_free) char *entry = path_join(path, names.item[i]);
        const char *name =
            pool_join(reader->pool, below, "/", pool_copy(reader->pool, names.item[i]));
        if (is_folder(entry))
            read_folder(reader, entry, name);
        else if (string_ends_with(entry, ".jsonl"))
            read_lines(reader, is_file(entry) ? fopen(entry, "r") : NULL,
                       text_printable(pool_copy(reader->pool, name)));
    }
}

static struct reader reader_of(struct pool *pool, const char *folder, struct records *records)
{
    return (struct reader){.pool = pool,
                           .records = records,
                           .folder = folder,
                           .name_index = json_object(),
                           .visited = json_object()};
}

static void reader_free(struct reader *reader)
{
    json_decref(reader->name_index);
    json_decref(reader->visited);
    free(reader->field);
    text_free(&reader->name);
    text_free(&reader->value);
}

bool records_read(struct pool *pool, const char *folder, struct records *records,
                  struct failure *why)
{
    if (!is_folder(folder))
        return fail(why, STATUS_USAGE,
                    "'%s' is not a folder: name the folder that holds the "
                    "records (*.jsonl)",
                    folder);
    SCOPED(reader_free) struct reader reader = reader_of(pool, folder, records);
    read_folder(&reader, folder, "");
    if (records->count == 0)
        return fail(why, STATUS_USAGE,
                    "there are no records below '%s': run a study into it, or "
                    "save a benchmark's --json output there as NAME.jsonl",
                    folder);
    return true;
}

void records_read_published(struct pool *pool, struct records *records)
{
    SCOPED(reader_free) struct reader reader = reader_of(pool, "built-in", records);
    const char *text = embedded_text("results/bern-2003/paper/table1.jsonl");
    read_lines(&reader, fmemopen(pool_copy(pool, text), strlen(text), "r"), "table1.jsonl");
}

const char *record_text(const struct record *record, const char *name)
{
    for (size_t i = 0; i < record->field_count; i++)
        if (record->field[i].name[0] == name[0] && !strcmp(record->field[i].name, name))
            return record->field[i].text;
    return NULL;
}

double record_number(const struct record *record, const char *name)
{
    return text_as_number(record_text(record, name));
}

double text_as_number(const char *text)
{
    char *end = NULL;
    const double number = text ? strtod(text, &end) : NAN;
    return end != text && !*end && isfinite(number) ? number : NAN;
}

void record_add_numbers(struct pool *pool, const struct record *record, const char *name,
                        struct numbers *numbers)
{
    const char *text = record_text(record, name);
    for (char *end; text; text = end) {
        const double number = strtod(text, &end);
        if (end == text)
            break;
        *POOL_APPEND(pool, numbers) = number;
    }
}
