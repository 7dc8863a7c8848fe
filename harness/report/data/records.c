#include "harness/report/data/records.h"

#include "harness/embedded.h"
#include "harness/report/data/flatten.h"
#include "harness/report/data/splitter.h"
#include "harness/study/plan.h"
#include "harness/util/encoding.h"
#include "harness/util/files.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

enum { MAX_WARNINGS = 50 };

struct reader {
    struct pool *pool;
    struct records *records;
    const char *folder;
    const char *suffix;  /* of the files that are read */
    json_t *visited;     /* by device and inode: links neither loop nor count a folder twice */
    const char *guessed; /* the last file whose code page was guessed */
    struct flattener flattener;
};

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
    flatten(&reader->flattener, object, record);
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

/* JSON is UTF-8, but an editor may have saved a name in its own code page. */
static json_t *parse(struct reader *reader, const struct text *text, const char *file,
                     json_error_t *error)
{
    json_t *object = json_loadb(text->data, text->length, 0, error);
    if (object || encoding_is_utf8(text->data))
        return object;
    const char *assumed = NULL;
    SCOPED(string_free) char *utf8 = encoding_to_utf8(text->data, text->length, &assumed);
    object = utf8 ? json_loads(utf8, 0, error) : NULL;
    if (object && assumed && reader->guessed != file) {
        SCOPED(string_free) char *path = path_join(reader->folder, file);
        fprintf(stderr, "warning: %s is not UTF-8, and is read as %s\n", path, assumed);
        reader->guessed = file;
    }
    return object;
}

static void read_record(struct reader *reader, const struct text *text, const char *file, long line)
{
    json_error_t error;
    struct failure why;
    json_t *object = parse(reader, text, file, &error);
    if (!object) {
        /* The parser goes on to quote the line, which need not be text. */
        char *quotation = strstr(error.text, " near '");
        if (quotation)
            *quotation = '\0';
        add_damage(reader, file, line,
                   pool_format(reader->pool, "not JSON (%s)",
                               encoding_is_utf8(text->data) ? error.text : "save it as UTF-8"));
    } else if (!schema_validate(object, &why)) {
        add_damage(reader, file, line, why.message);
    } else {
        add_record(reader, object, file, line);
    }
    json_decref(object);
}

/* Closes the stream. */
static void read_stream(struct reader *reader, FILE *stream, const char *file)
{
    if (stream) {
        SCOPED(splitter_destroy) struct splitter *splitter = splitter_create(stream);
        for (const struct piece *piece; (piece = splitter_next(splitter));)
            if (piece->damage)
                add_damage(reader, file, piece->line, piece->damage);
            else
                read_record(reader, &piece->text, file, piece->line);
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

static bool holds_records(const struct reader *reader, const char *name)
{
    const char *suffix = strrchr(name, '.');
    return suffix && !strcasecmp(suffix, reader->suffix) && strcmp(name, PLAN_FILE) != 0;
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
        else if (holds_records(reader, names.item[i]))
            read_stream(reader, is_file(entry) ? fopen(entry, "r") : NULL,
                        text_printable(pool_copy(reader->pool, name)));
    }
}

static struct reader reader_of(struct pool *pool, const char *folder, struct records *records)
{
    return (struct reader){.pool = pool,
                           .records = records,
                           .folder = folder,
                           .suffix = ".jsonl",
                           .visited = json_object(),
                           .flattener = flattener_of(pool, &records->names)};
}

static void reader_free(struct reader *reader)
{
    json_decref(reader->visited);
    flattener_free(&reader->flattener);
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
    /* Beside *.jsonl, a *.json is a copy of those records, or something else. */
    if (records->count == 0 && records->damage.count == 0) {
        reader.suffix = ".json";
        json_object_clear(reader.visited);
        read_folder(&reader, folder, "");
    }
    if (records->count == 0 && records->damage.count > 0)
        return fail(why, STATUS_USAGE,
                    "there are no records below '%s', only damaged lines, such as %s:%ld: %s",
                    folder, records->damage.item->file, records->damage.item->line,
                    records->damage.item->reason);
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
    read_stream(&reader, fmemopen(pool_copy(pool, text), strlen(text), "r"), "table1.jsonl");
}
